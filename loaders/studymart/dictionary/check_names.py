"""Field names that REDCap refuses, or that clash in an export."""

import re
from collections.abc import Iterator, Sequence

from studymart.dictionary.findings import Finding, error
from studymart.fields import Field, checkbox_column

VALID_NAME = re.compile(r"[a-z][a-z0-9_]*")
NAME_RULE = "Use lower-case letters, digits and underscores, starting with a letter."
LONGEST_NAME = 100
SYSTEM_COLUMNS = (
    "redcap_event_name",
    "redcap_repeat_instrument",
    "redcap_repeat_instance",
    "redcap_data_access_group",
    "redcap_survey_identifier",
)


def check_names(fields: Sequence[Field]) -> Iterator[Finding]:
    taken = _export_columns(fields)
    first_rows: dict[str, int] = {}
    for field in fields:
        name = field.name
        if not name:
            yield error(field, "The field has no name. Name it, or delete the row.")
        elif name in first_rows:
            yield error(field, f"The name '{name}' is repeated from row {first_rows[name]}. Rename one of the two.")
        elif not VALID_NAME.fullmatch(name):
            yield error(field, f"'{name}' is not a valid field name. {NAME_RULE}")
        elif len(name) > LONGEST_NAME:
            yield error(field, f"The name is longer than {LONGEST_NAME} characters. Shorten it.")
        elif name in taken:
            yield error(field, f"An export uses the name '{name}' for {taken[name]}. Rename the field.")
        first_rows.setdefault(name, field.row)


def _export_columns(fields: Sequence[Field]) -> dict[str, str]:
    """The columns that REDCap adds to an export, each with what it holds."""
    columns = dict.fromkeys(SYSTEM_COLUMNS, "a column of its own")
    for field in fields:
        columns[f"{field.form}_complete"] = f"the status of the form '{field.form}'"
        if field.field_type == "checkbox":
            for choice in field.choices:
                columns[checkbox_column(field.name, choice.code)] = f"a box of the checkbox '{field.name}'"
    return columns
