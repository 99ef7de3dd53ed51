"""Compiled logic, gathered in blocks that the model int_logic evaluates."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from studymart.fields import checkbox_column
from studymart.logic import sides
from studymart.logic.codes import stray_codes
from studymart.logic.compiler import Compiled, compile_logic
from studymart.logic.parser import parse
from studymart.logic.scope import Reference, Scope
from studymart.logic.sql import bind, case, chain
from studymart.sources.landing import Landing

# A row's inputs are searched one by one, so a block stays small.
INPUTS_PER_BLOCK = 100
PURPOSES = {
    "branching": sides.BRANCHING,
    "calculation": sides.CALCULATION,
    "form_display": sides.FORM_DISPLAY,
    "rule": sides.RULE,
}
# No cell holds this character.
BETWEEN_RESULTS = "|| chr(31) ||"


class _Input(NamedTuple):
    name: str
    event_choice: str
    instance_choice: str
    # REDCap reads a field from a form that the event lacks as blank. A rule's author hardly means that.
    needs_form_in_event: bool
    spelling: str


@dataclass
class _Block:
    block_id: int
    input_ids: dict[_Input, int] = field(default_factory=dict)


class Expressions:
    """Each distinct expression of a form is compiled and landed once, however many fields use it."""

    def __init__(self, scope: Scope, exported: Collection[str], record_field: str, landing: Landing) -> None:
        self.scope = scope
        self._exported = exported
        self._record_field = record_field
        self._landing = landing
        self._input_ids: dict[_Input, int] = {}
        self._compiled: dict[tuple[str, str], tuple[Compiled, dict[Reference, _Input]]] = {}
        self._expression_ids: dict[tuple[str, str], int] = {}
        self._open_blocks: dict[str, _Block] = {}
        self._block_ids = count(1)

    def compile(self, logic: str, purpose: str) -> Compiled:
        """Raises LogicError."""
        if (logic, purpose) not in self._compiled:
            inputs: dict[Reference, _Input] = {}
            read = self._reader(inputs, is_rule=purpose == "rule")
            compiled = compile_logic(logic, self.scope, read, PURPOSES.get(purpose, sides.ANY_VALUE))
            self._compiled[logic, purpose] = compiled, inputs
        return self._compiled[logic, purpose][0]

    def use(self, logic: str, purpose: str, subject: str, form: str) -> None:
        """Have compiled logic evaluated on every row of a form."""
        if purpose == "calculation":
            self.use_calculation([logic], subject, form)
        else:
            self._use([logic], _result_sql(self._compiled[logic, purpose][0], purpose), purpose, subject, form)

    def use_calculation(self, formulas: Sequence[str], subject: str, form: str, cut_at: int | None = None) -> None:
        """The result lists every value that REDCap may have stored: by any formula, on any side, cut or whole."""
        results = [sql for formula in formulas for sql in self._compiled[formula, "calculation"][0].readings]
        if cut_at:
            results = [bind(lambda text: f"({text} {BETWEEN_RESULTS} left({text}, {cut_at}))", sql) for sql in results]
        self._use(formulas, chain(BETWEEN_RESULTS, results), "calculation", subject, form)

    def _use(self, logics: Sequence[str], sql: str, purpose: str, subject: str, form: str) -> None:
        parts = [self._compiled[logic, purpose] for logic in logics]
        inputs = {reference: each for _, own in parts for reference, each in own.items()}
        reasons = [reason for compiled, _ in parts for reason in compiled.undecidable]
        reasons += [f"[{name}] is not in the export" for compiled, _ in parts for name in self.absent_fields(compiled)]
        if (form, sql) not in self._expression_ids:
            self._expression_ids[form, sql] = len(self._expression_ids) + 1
            distinct = list(dict.fromkeys(inputs.values()))
            needed = [inputs[each] for compiled, _ in parts for each in compiled.undecided_if_blank if each in inputs]
            self._landing.add(
                "expressions",
                expression_id=len(self._expression_ids),
                block_id=self._block_with(distinct, form).block_id,
                form=form,
                sql=f"cast({sql} as varchar)",
                input_ids=[self._input_ids[each] for each in distinct],
                needed_input_ids=[self._input_ids[each] for each in needed],
            )
        self._landing.add(
            "expression_uses",
            expression_id=self._expression_ids[form, sql],
            purpose=purpose,
            subject=subject,
            unevaluated_part="; ".join(dict.fromkeys(reasons)) or None,
        )
        for reason in reasons:
            self._landing.notice(
                "logic_not_evaluated", subject, f"Part of its {NOUNS[purpose]} is not evaluated: {reason}."
            )
        for logic in logics:
            self._notice_stray_codes(logic, purpose, subject)

    def _notice_stray_codes(self, logic: str, purpose: str, subject: str) -> None:
        owner = f"The rule '{subject}'" if purpose == "rule" else f"The {NOUNS[purpose]} of '{subject}'"
        for stray in stray_codes(parse(logic), self.scope):
            # A dictionary's logic often outlives a choice; `dictionary check` lists those cases.
            if stray.is_label or purpose == "rule":
                self._landing.notice("not_a_code", subject, f"{owner} {stray.words}")

    def absent_fields(self, compiled: Compiled) -> list[str]:
        return list(dict.fromkeys(each.field for each in compiled.references if self._input_name(each) is None))

    def _reader(self, inputs: dict[Reference, _Input], *, is_rule: bool) -> Callable[[Reference], str]:
        def read(reference: Reference) -> str:
            name = self._input_name(reference)
            if name is None:
                return "cast(null as varchar)"
            each = _Input(name, reference.event or "", reference.instance or "", is_rule, _spelling(reference))
            inputs[reference] = each
            return f"input_{self._input_ids.setdefault(each, len(self._input_ids) + 1)}"

        return read

    def _input_name(self, reference: Reference) -> str | None:
        is_here = reference.event is None and reference.instance is None
        if reference.field == self._record_field:
            return "record-name"
        if "-" in reference.field:
            return reference.field if is_here else None
        name = reference.field if reference.code is None else checkbox_column(reference.field, reference.code)
        return name if name in self._exported else None

    def _block_with(self, inputs: list[_Input], form: str) -> _Block:
        block = self._open_blocks.get(form)
        if block is None or len(block.input_ids.keys() | inputs) > INPUTS_PER_BLOCK:
            block = self._open_blocks[form] = _Block(next(self._block_ids))
        for each in inputs:
            if each not in block.input_ids:
                block.input_ids[each] = self._input_ids[each]
                self._landing.add(
                    "expression_inputs", block_id=block.block_id, input_id=self._input_ids[each], **each._asdict()
                )
        return block


NOUNS: Mapping[str, str] = {
    "branching": "branching logic",
    "calculation": "calculation",
    "minimum": "minimum",
    "maximum": "maximum",
    "rule": "logic",
    "form_display": "form display logic",
}


def _result_sql(compiled: Compiled, purpose: str) -> str:
    if purpose == "form_display":
        # Unless a form is known to be open, nobody is asked to fill it in.
        return f"coalesce({compiled.sql}::varchar, 'undecided')"
    if len(compiled.readings) == 1:
        return compiled.sql
    return bind(
        lambda one, other: case((f"{one} = {other}", f"{one}::varchar"), (f"{one} <> {other}", "'sides differ'")),
        *compiled.readings,
    )


def _spelling(reference: Reference) -> str:
    name = reference.field if reference.code is None else f"{reference.field}({reference.code})"
    return "".join(f"[{part}]" for part in (reference.event, name, reference.instance) if part)
