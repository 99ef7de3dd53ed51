"""The commented study.yml that `init` writes. It changes nothing until a line is uncommented.

A setting for which the study has no fitting field is left out.
"""

import json
import re
from collections.abc import Iterable, Sequence

from studymart.config import suggestions
from studymart.config.suggestions import Row

KEYS = {"record": "patient", "event": "visit", "visit_date": "visit_date", "site": "site"}

INTRODUCTION = """\
# Settings for studymart. Every key is optional: remove the "# " before one to use it.

# name: My study

# How to read 03/04/2025: dmy or mdy. Left out, the data decides.
# date_order: dmy
"""

SHEETS = """
# The sheets that are read as one table. Without this line, only the largest is read.
{}
"""

KEY_COLUMNS = """
# The titles of the key columns.
keys:
{}
"""

VISIT_NUMBERS = """
# Any other visit number raises a query. These are the ones in the export, so remove any that is a slip.
# visit_numbers: [{}]
"""

DOMAINS = """
# Patterns for titles, which come before the built-in ones. The dictionary's names come before both.
# domains:
#   {domain}: [{pattern}]
"""

TIME_INVARIANT = """
# Fields that are filled in from the patient's first value.
# time_invariant: [{}]
"""

ADVERSE_EVENTS = """
# Forms that go to adverse_events.
# adverse_events: [{}]
"""

MISSING_CODES = """
# The project's missing-data codes, which a CSV export does not list.
# missing_codes: {UNK: Unknown, NASK: Not asked}
"""

REQUIRED = """
# A blank in these raises a query, as in any field that the dictionary marks required.
# required:
#   fields: [{}]
"""

SCHEDULE = """
# Visits are planned in days from the start date. Give an event 'day' and 'window', such as 7 or [-3, 7].
# schedule:
#   start: {start}
#   visit_date: [{visits}]
#   exit: [{exits}]
"""

EVENTS = """
# An event that every record must have takes 'expected: true'.
# events:
{}
"""

LIMITS = """
# Limits, with 'min' and 'max', that come before the dictionary's and the instrument's.
# limits:
#   {number}: {{{sides}}}
"""

CHECKS = """
# A check is turned off with false, or narrowed with 'fields', 'forms' and 'message'.
# checks:
#   outlier: {}
"""

RULES = """
# Rules in REDCap's logic language. A query is raised where 'when' is true. Compare a choice by its code.
# rules:
#   - id: negative_value
#     when: "[{}] < 0"
#     message: This value cannot be negative
"""


def audit_template(
    variables: list[Row], key_lines: Iterable[str] = (), visits: Sequence[str] = (), sheets_line: str = ""
) -> str:
    keys = list(key_lines) or [
        f"  {KEYS[row['role']]}: {_quoted(row['original_name'])}" for row in variables if row["role"] in KEYS
    ]
    plain = [row for row in variables if not row["role"] and row["name"].isidentifier()]
    varying = [row for row in plain if row.get("category") not in ("time_invariant", "adverse_event")]
    titled = next((row for row in plain if row.get("domain") in ("cognitive", "physical", "medical")), None)
    pattern = titled and _quoted(re.escape(titled["original_name"].lower()).replace("\\ ", " "))
    return "".join(
        [
            INTRODUCTION,
            SHEETS.format(sheets_line) if sheets_line else "",
            _listing(KEY_COLUMNS, keys, "\n"),
            _listing(VISIT_NUMBERS, visits if all(re.fullmatch(r"\d{1,3}", visit) for visit in visits) else []),
            DOMAINS.format(domain=titled["domain"], pattern=pattern) if titled else "",
            _listing(TIME_INVARIANT, suggestions.unchanging(row["name"] for row in varying)),
            _listing(
                REQUIRED,
                [
                    row["name"]
                    for row in plain
                    if row.get("category") != "adverse_event" and not row.get("is_identifier")
                ][:1],
            ),
            _checks([row["name"] for row in plain if row["data_type"] == "numeric"], []),
        ]
    )


def redcap_template(fields: list[Row], events: list[Row], limits: Sequence[Row] = ()) -> str:
    asked = suggestions.answerable(fields[1:])
    start, visits, exits = suggestions.schedule_fields(asked)
    listed = [f"#   - {{name: {_quoted(row['event'])}, label: {_quoted(row['label'])}}}" for row in events]
    optional = [row["field"] for row in asked if not row.get("is_required") and row.get("field_type") != "notes"]
    return "".join(
        [
            INTRODUCTION,
            _listing(TIME_INVARIANT, suggestions.unchanging(row["field"] for row in asked) if events else []),
            _listing(ADVERSE_EVENTS, suggestions.named_like(suggestions.HARMS, (row["form"] for row in asked))),
            MISSING_CODES,
            _listing(REQUIRED, optional[:1]),
            SCHEDULE.format(start=start, visits=", ".join(visits), exits=", ".join(exits)) if events and start else "",
            _listing(EVENTS, listed, "\n"),
            _checks([row["field"] for row in asked if row["validation"].startswith(("number", "integer"))], limits),
        ]
    )


def _checks(numbers: list[str], limits: Sequence[Row]) -> str:
    signed = {row["field"] for row in limits if (row["minimum"] or "").startswith("-")}
    number = suggestions.never_negative(name for name in numbers if name not in signed)
    checks = CHECKS.format("true" if numbers else "false")
    if number is None:
        return checks
    known = next((row for row in limits if row["field"] == number), {})
    ends = {"min": known.get("minimum") or "0", "max": known.get("maximum")}
    sides = ", ".join(f"{side}: {end}" for side, end in ends.items() if re.fullmatch(r"-?[\d.]+", end or ""))
    return LIMITS.format(number=number, sides=sides or "min: 0") + checks + RULES.format(number)


def _listing(section: str, items: Sequence[str], between: str = ", ") -> str:
    return section.format(between.join(items)) if items else ""


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
