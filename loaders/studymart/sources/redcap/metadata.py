"""Landing what the dictionary says of the exported fields."""

from collections.abc import Iterable

from studymart.fields import Field
from studymart.logic import tags
from studymart.sources.landing import Landing
from studymart.sources.redcap.label_context import telling_labels
from studymart.sources.redcap.labels import plain_text, title_case
from studymart.sources.redcap.project import Project


def land_metadata(project: Project, exported: Iterable[Field], landing: Landing) -> None:
    names = {field.name for field in project.fields}
    for position, form in enumerate(project.forms, start=1):
        label = plain_text(project.form_labels.get(form, ""), ())
        landing.add("forms", form=form, label=label if label not in ("", form) else title_case(form), position=position)
    for code, label in project.missing_codes:
        landing.add("missing_codes", code=code, label=label)
    for event, form in project.repeats:
        landing.add("repeats", event=event if project.events else "", form=form)
    telling = telling_labels(project.fields)
    for field in exported:
        _land_field(field, telling.get(field.name), names, landing)


def _land_field(field: Field, telling_label: str | None, names: set[str], landing: Landing) -> None:
    landing.add(
        "fields",
        field=field.name,
        form=field.form,
        field_type=field.field_type,
        label=plain_text(field.label, names) or field.name,
        telling_label=telling_label,
        original_label=field.label,
        note=plain_text(field.note, names),
        validation=field.validation.lower(),
        branching_logic=field.branching_logic,
        calculation=tags.calculation(field),
        max_checked=tags.max_checked(field),
        is_identifier=field.is_identifier,
        is_required=field.is_required,
        is_hidden=tags.is_hidden(field),
        takes_missing_codes=field.name in names and tags.takes_missing_codes(field),
    )
    exclusive = tags.exclusive_codes(field)
    labels: dict[str, str] = {}
    for code, label in field.choices:
        if labels.setdefault(code, label) != label:
            landing.notice("repeated_code", field.name, f"The code {code} has two labels; the first is used.")
    whole_labels, stray_codes = field.whole_labels, field.stray_codes
    for code, whole in whole_labels.items():
        message = (
            f"Its choice '{code}, {plain_text(whole, names)}' is split at each |, as REDCap splits it. Give each "
            "part a code in the dictionary, or take the | out of the label."
        )
        landing.notice("choice_without_code", field.name, message)
    for position, (code, label) in enumerate(labels.items(), start=1):
        landing.add(
            "choices",
            field=field.name,
            position=position,
            code=code,
            label=plain_text(label, names) or code,
            original_label=None if code == label and code in stray_codes else whole_labels.get(code, label),
            is_exclusive=code in exclusive,
        )
