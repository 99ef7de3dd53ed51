"""Field types that stand for several REDCap fields."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from studymart.dictionary.expand.conditions import is_chosen, joined
from studymart.dictionary.expand.errors import RowError
from studymart.dictionary.expand.names import snake_case
from studymart.fields import LISTED_CHOICE_TYPES, Choice, Field

PLACEHOLDER = re.compile(r"\$placeholder\b|\$\{placeholder\}")
HTML_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
LONGEST_LABEL_IN_NAME = 30


def _own_label(field: Field) -> str:
    return re.sub(rf" ?(?:{PLACEHOLDER.pattern})", "", field.label.partition("|")[0]).strip()


def _generated_label(field: Field, word: str, default: str = "{label} {word}") -> str:
    """What follows a `|` is the wording; without one, a label with `$placeholder` is."""
    own, _, stated = (part.strip() for part in field.label.partition("|"))
    if stated or PLACEHOLDER.search(own):
        return PLACEHOLDER.sub(lambda _: word, stated or own)
    return default.format(label=own, word=word).strip()


def _as_text(field: Field, validation: str) -> Field:
    return replace(field, field_type="text", validation=field.validation or validation)


def _companion(field: Field, suffix: str, label: str, logic: str) -> Field:
    """A text field that asks something else, so the row's validation, note and action tags do not apply."""
    return Field(
        f"{field.name}_{suffix}",
        field.form,
        label=label,
        branching_logic=logic,
        identifier=field.identifier,
        required=field.required,
        row=field.row,
    )


def _minimum_and_maximum(field: Field) -> list[Field]:
    lowest, highest = (
        replace(_as_text(field, "number"), name=f"{field.name}_{word}", label=_generated_label(field, word))
        for word in ("minimum", "maximum")
    )
    return [lowest, replace(highest, section_header="")]


def _age(field: Field, large: tuple[str, str], small: tuple[str, str]) -> list[Field]:
    """`large` and `small` are each a unit and its maximum."""
    whole, rest = (
        replace(
            _as_text(field, "integer"),
            name=f"{field.name}_{unit}",
            label=_generated_label(field, f"in {unit}"),
            minimum="0",
            maximum=maximum,
        )
        for unit, maximum in (large, small)
    )
    whole = replace(whole, minimum=field.minimum or whole.minimum, maximum=field.maximum or whole.maximum)
    return [whole, replace(rest, section_header="")]


def _value_with_units(field: Field, choices: str = "") -> list[Field]:
    choices = field.choices_or_calculation or choices
    value = replace(_as_text(field, "number"), label=_own_label(field), choices_or_calculation="")
    units = _companion(field, "units", _generated_label(field, "units"), field.branching_logic)
    return [value, replace(units, field_type="dropdown", choices_or_calculation=choices) if choices else units]


def _question(field: Field) -> Field:
    question = replace(field, field_type=field.field_type.partition("_")[0], label=_own_label(field))
    if not question.choices:
        raise RowError(field, f"a {field.field_type} field needs choices. Write them like '1, Yes | 2, Other'.")
    return question


def _follow_up(question: Field, choice: Choice, suffix: str, label: str) -> Field:
    return _companion(question, suffix, label, joined(is_chosen(question, choice.code), question.branching_logic))


def _in_name(choice: Choice) -> str:
    return snake_case(HTML_TAG.sub("", choice.label))


def _with_other(field: Field) -> list[Field]:
    question = _question(field)
    starting_so = [choice for choice in question.choices if _in_name(choice).split("_")[0] in ("other", "others")]
    others = [choice for choice in starting_so if _in_name(choice) == "other"] or starting_so
    if len(others) != 1:
        raise RowError(
            field,
            f"a {field.field_type} field needs one choice labelled Other, and this has {len(others) or 'none'}. "
            f"Label exactly one choice 'Other', or use the type {question.field_type}_details.",
        )
    return [question, _follow_up(question, others[0], "other", _generated_label(field, "other", "Other {label}"))]


def _with_details(field: Field) -> list[Field]:
    question = _question(field)
    suffixes = [_in_name(choice) for choice in question.choices]
    if len(set(suffixes)) < len(suffixes) or not all(0 < len(end) <= LONGEST_LABEL_IN_NAME for end in suffixes):
        suffixes = [f"{snake_case(code.replace('-', 'minus_'))}_details" for code, _ in question.choices]
    return [question] + [
        _follow_up(question, choice, suffix, _generated_label(field, choice.label, "{label}: details for {word}"))
        for choice, suffix in zip(question.choices, suffixes, strict=True)
    ]


CUSTOM_TYPES: dict[str, Callable[[Field], list[Field]]] = {
    "minmax": _minimum_and_maximum,
    "age_weeks_days": partial(_age, large=("weeks", "52"), small=("days", "6")),
    "age_years_months": partial(_age, large=("years", "120"), small=("months", "11")),
    "value_with_units": _value_with_units,
    "weight_value_with_units": partial(_value_with_units, choices="1, kg | 2, lb"),
    "height_value_with_units": partial(_value_with_units, choices="1, cm | 2, in"),
    **{f"{kind}_other": _with_other for kind in LISTED_CHOICE_TYPES},
    **{f"{kind}_details": _with_details for kind in LISTED_CHOICE_TYPES},
}
