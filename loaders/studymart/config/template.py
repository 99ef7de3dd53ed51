"""The commented study.yml that `init` writes. It changes nothing until a line is uncommented."""

import json
from collections.abc import Iterable
from typing import Any

Row = dict[str, Any]
KEYS = {"record": "patient", "event": "visit", "visit_date": "visit_date", "site": "site"}

INTRODUCTION = """\
# Settings for studymart. Every key is optional: remove the "# " before one to use it.

# name: My study

# How to read 03/04/2025: dmy or mdy. Left out, the data decides.
# date_order: dmy
"""

AUDIT = """
# The titles of the key columns.
keys:
{keys}

# Any other visit number raises a query.
# visit_numbers: [0, 1, 2, 3]

# Patterns for titles, which come before the built-in ones. The dictionary's names come before both.
# domains:
#   cognitive: [trail making]

# Variables that are filled in from the patient's first value, besides those that the dictionary marks.
# time_invariant: [{field}]

# A blank in these raises a query.
# required:
#   fields: [{field}]
"""

REDCAP = """
# Fields that are filled in from the patient's first value, and forms that go to adverse_events.
# time_invariant: [{field}]
# adverse_events: [{form}]

# The project's missing-data codes, which a CSV export does not list.
# missing_codes: {{UNK: Unknown, NASK: Not asked}}

# A blank in these raises a query, as in the fields that the dictionary marks required.
# required:
#   fields: [{field}]
#   forms: [{form}]
"""

SCHEDULE = """
# Visits are planned in days from the start date. Give an event 'day' and 'window', or 'expected: true'.
# schedule:
#   start: {date}
#   visit_date: [{date}]
#   exit: []
# events:
{events}
"""

CHECKS = """
# Limits that come before the dictionary's and the instrument's.
# limits:
#   {number}: {{min: 0, max: 100}}

# A check is turned off with false, or narrowed with 'fields', 'forms' and 'message'.
# checks:
#   outlier: true

# Rules in REDCap's logic language. A query is raised where 'when' is true.
# rules:
#   - id: negative_value
#     when: "[{number}] < 0"
#     message: This value cannot be negative
"""


def audit_template(variables: list[Row], key_lines: Iterable[str] = ()) -> str:
    keys = list(key_lines) or [
        f"  {KEYS[row['role']]}: {_quoted(row['original_name'])}" for row in variables if row["role"] in KEYS
    ]
    plain = [row for row in variables if not row["role"] and row["name"].isidentifier()]
    number = _first(row["name"] for row in plain if row["data_type"] == "numeric")
    own = AUDIT.format(keys="\n".join(keys), field=_first(row["name"] for row in plain))
    return INTRODUCTION + own + CHECKS.format(number=number)


def redcap_template(fields: list[Row], events: list[Row]) -> str:
    own = REDCAP.format(
        field=_first(row["field"] for row in fields[1:]), form=_first(row["form"] for row in fields[::-1])
    )
    if events:
        listed = "\n".join(f"#   - {{name: {_quoted(row['event'])}, label: {_quoted(row['label'])}}}" for row in events)
        date = _first(row["field"] for row in fields if row["validation"].startswith("date_"))
        own += SCHEDULE.format(date=date, events=listed)
    number = _first(row["field"] for row in fields if row["validation"].startswith(("number", "integer")))
    return INTRODUCTION + own + CHECKS.format(number=number)


def _first(names: Iterable[str]) -> str:
    return next(iter(names), "a_field")


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
