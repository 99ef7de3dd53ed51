"""Compiled logic, gathered in blocks that the model int_logic_results evaluates."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from studymart.logic.compiler import Compiled, compile_condition, compile_value
from studymart.logic.scope import Reference, Scope
from studymart.shared.fields import checkbox_column
from studymart.shared.landing import Landing

# A row's inputs are searched one by one, so a block stays small.
INPUTS_PER_BLOCK = 100
CONDITIONS = ("branching", "rule", "form_display")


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
        self._compiled: dict[tuple[str, str], tuple[Compiled, list[_Input]]] = {}
        self._expression_ids: dict[tuple[str, str], int] = {}
        self._open_blocks: dict[str, _Block] = {}
        self._block_ids = count(1)

    def compile(self, logic: str, purpose: str) -> Compiled:
        """Raises LogicError."""
        if (logic, purpose) not in self._compiled:
            inputs: dict[_Input, None] = {}
            compiler = compile_condition if purpose in CONDITIONS else compile_value
            compiled = compiler(logic, self.scope, self._reader(inputs, is_rule=purpose == "rule"))
            self._compiled[logic, purpose] = compiled, list(inputs)
        return self._compiled[logic, purpose][0]

    def use(self, logic: str, purpose: str, subject: str, form: str) -> None:
        """Have compiled logic evaluated on every row of a form."""
        compiled, inputs = self._compiled[logic, purpose]
        if (form, compiled.sql) not in self._expression_ids:
            self._expression_ids[form, compiled.sql] = len(self._expression_ids) + 1
            self._landing.add(
                "expressions",
                expression_id=len(self._expression_ids),
                block_id=self._block_with(inputs, form).block_id,
                form=form,
                sql=f"cast({compiled.sql} as varchar)",
                input_ids=[self._input_ids[each] for each in inputs],
            )
        expression_id = self._expression_ids[form, compiled.sql]
        self._landing.add("expression_uses", expression_id=expression_id, purpose=purpose, subject=subject)
        absent = (f"[{name}] is not in the export" for name in self.absent_fields(compiled))
        for reason in (*compiled.undecidable, *absent):
            self._landing.notice(
                "logic_not_evaluated", subject, f"Part of its {NOUNS[purpose]} is not evaluated: {reason}."
            )

    def absent_fields(self, compiled: Compiled) -> list[str]:
        return list(dict.fromkeys(each.field for each in compiled.references if self._input_name(each) is None))

    def _reader(self, inputs: dict[_Input, None], *, is_rule: bool) -> Callable[[Reference], str]:
        def read(reference: Reference) -> str:
            name = self._input_name(reference)
            if name is None:
                return "cast(null as varchar)"
            each = _Input(name, reference.event or "", reference.instance or "", is_rule, _spelling(reference))
            inputs[each] = None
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


def _spelling(reference: Reference) -> str:
    name = reference.field if reference.code is None else f"{reference.field}({reference.code})"
    return "".join(f"[{part}]" for part in (reference.event, name, reference.instance) if part)
