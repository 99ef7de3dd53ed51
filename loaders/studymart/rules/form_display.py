"""Form display logic, which closes a form in an event unless one of its conditions holds."""

from collections import defaultdict
from collections.abc import Iterable

from studymart.logic.embedding import join_logic
from studymart.rules.expressions import Expressions
from studymart.rules.field_logic import compile_or_notice
from studymart.sources.landing import Landing
from studymart.sources.redcap.project import FormCondition

PURPOSE = "form_display"


def land_form_display(conditions: Iterable[FormCondition], expressions: Expressions, landing: Landing) -> None:
    by_form: dict[str, list[FormCondition]] = defaultdict(list)
    for condition in conditions:
        by_form[condition.form].append(condition)
    for form, own in by_form.items():
        # A condition that cannot be read may open the form or not, so only another one can say that it is open.
        readable = [each for each in own if compile_or_notice(each.logic, PURPOSE, form, expressions, landing)]
        ways = [
            join_logic("and", [_is_event(each.event), each.logic]) if each.event else each.logic for each in readable
        ]
        if all(each.event for each in own):
            ways.append(f"!({join_logic('or', [_is_event(each.event) for each in own])})")
        logic = join_logic("or", ways) if ways else "false"
        if compile_or_notice(logic, PURPOSE, form, expressions, landing):
            expressions.use(logic, PURPOSE, form, form)


def _is_event(name: str) -> str:
    return "[event-name] = '{}'".format(name.replace("'", ""))
