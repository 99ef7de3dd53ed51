"""The dictionary's own logic. What cannot be compiled is a notice, since the user may not be free to change it."""

from collections.abc import Iterable

from studymart.fields import Field
from studymart.logic import tags
from studymart.logic.compiler import Compiled
from studymart.logic.errors import LogicError
from studymart.rules.expressions import NOUNS, Expressions
from studymart.sources.landing import Landing


def land_field_logic(fields: Iterable[Field], expressions: Expressions, landing: Landing) -> None:
    for field in fields:
        if field.branching_logic and compile_or_notice(
            field.branching_logic, "branching", field.name, expressions, landing
        ):
            expressions.use(field.branching_logic, "branching", field.name, field.form)
        _land_calculation(field, expressions, landing)


def _land_calculation(field: Field, expressions: Expressions, landing: Landing) -> None:
    formulas = tags.calculations(field)
    compiled = [compile_or_notice(formula, "calculation", field.name, expressions, landing) for formula in formulas]
    if any(each and each.uses_clock for each in compiled):
        message = "Its calculation uses today or now, so the stored result is not compared with a fresh one."
        landing.notice("logic_not_evaluated", field.name, message)
    elif formulas and all(compiled):
        expressions.use_calculation(formulas, field.name, field.form, tags.stored_length(field))


def compile_or_notice(
    logic: str, purpose: str, subject: str, expressions: Expressions, landing: Landing
) -> Compiled | None:
    try:
        return expressions.compile(logic, purpose)
    except LogicError as error:
        landing.notice(
            "logic_not_evaluated", subject, f"Its {NOUNS[purpose]} cannot be compiled, and raises nothing: {error}"
        )
        return None
