"""The study's own rules. A mistake in one stops the run, unless the rule came with the project XML."""

from collections.abc import Collection, Iterator, Mapping
from itertools import count

from studymart.config.file import ConfigFile
from studymart.errors import InputError
from studymart.fields import Field
from studymart.logic.compiler import Compiled
from studymart.logic.errors import LogicError
from studymart.rules.expressions import Expressions
from studymart.rules.field_logic import compile_or_notice
from studymart.rules.quality_rules import read_quality_rules
from studymart.rules.rule import Rule
from studymart.sources.files.discover import Inputs
from studymart.sources.landing import Landing


def study_rules(inputs: Inputs, settings: ConfigFile) -> Iterator[Rule]:
    for index, rule in enumerate(settings.config.rules):
        yield Rule(rule.id, rule.when, rule.message, settings.where(("rules", index, "when")), rule.form, rule.field)
    for table in inputs.quality_rules:
        yield from read_quality_rules(table)


def land_rules(
    rules: list[Rule],
    fields: Mapping[str, Field],
    repeating_forms: Collection[str],
    taken_ids: Collection[str],
    expressions: Expressions,
    landing: Landing,
) -> None:
    field_forms = {name: field.form for name, field in fields.items()}
    ids = set(taken_ids)
    for rule in rules:
        if rule.rule_id in ids and not rule.may_share_id:
            raise InputError(f"{rule.where}: another rule or SQL check has the id '{rule.rule_id}'. Rename one.")
        numbered = (rule.rule_id if number == 1 else f"{rule.rule_id}_{number}" for number in count(1))
        rule_id = next(each for each in numbered if each not in ids)
        ids.add(rule_id)
        if rule.is_from_server and not compile_or_notice(rule.logic, "rule", rule_id, expressions, landing):
            continue
        try:
            compiled = expressions.compile(rule.logic, "rule")
        except LogicError as error:
            place = f"line {error.line}, character {error.column}" if error.line > 1 else f"character {error.column}"
            name = rule.message if rule.may_share_id else rule_id
            raise InputError(f"{rule.where}: rule '{name}', at {place} of its logic: {error.reason}") from None
        form, event = _home(rule, compiled, field_forms, repeating_forms)
        landing.add(
            "rules",
            rule_id=rule_id,
            form=form,
            event=event,
            field=rule.field,
            message=rule.message,
            logic=rule.logic,
            reads_only_exported_fields=not expressions.absent_fields(compiled),
        )
        expressions.use(rule.logic, "rule", rule_id, form)


def _home(
    rule: Rule, compiled: Compiled, field_forms: Mapping[str, str], repeating_forms: Collection[str]
) -> tuple[str, str | None]:
    """The form that a rule is about, and its event if the logic names one for every field."""
    read = [reference for reference in compiled.references if reference.field in field_forms]
    here = [field_forms[reference.field] for reference in read if reference.event is None]
    forms = [
        *([field_forms[rule.field]] if rule.field else []),
        # A repeating form can read the rest of its event, but not the other way round.
        *(form for form in here if form in repeating_forms),
        *here,
        *(field_forms[reference.field] for reference in read),
        next(iter(field_forms.values())),
    ]
    form = rule.form or forms[0]
    if here or any("-" in f"{reference.field}{reference.event}" for reference in compiled.references):
        return form, None
    return form, next((reference.event for reference in read if field_forms[reference.field] == form), None)
