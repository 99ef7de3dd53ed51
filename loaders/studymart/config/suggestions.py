"""Which of a study's fields and forms fit each setting that `init` suggests, going by their types and names."""

import re
from collections.abc import Iterable
from typing import Any

Row = dict[str, Any]

MOST_SUGGESTED = 4
BIRTH = "dob|birth|birthdate|born"
UNCHANGING = f"sex|gender|race|ethnicity|allocation|{BIRTH}"
HARMS = "s?aes?|adverse"
STARTS = r"randomi[sz]\w*|enrol\w*|consent\w*|baseline|inclusion"
VISITS = "visit|assessment|exam|examination|interview"
EXITS = r"exit|withdraw\w*|death|died|discontinu\w*|dropout"
SIGNED = "change|diff|difference|delta|z|zscore|t|temp|temperature|balance|excess|offset|latitude|longitude"
NOT_ANSWERED = ("calc", "descriptive", "file")


def named_like(words: str, names: Iterable[str]) -> list[str]:
    """The first few names that hold one of the words."""
    return [name for name in dict.fromkeys(names) if _holds(words, name)][:MOST_SUGGESTED]


def unchanging(names: Iterable[str]) -> list[str]:
    return [name for name in named_like(UNCHANGING, names) if not _holds("control|other|child|baby|partner", name)]


def never_negative(names: Iterable[str]) -> str | None:
    return next((name for name in names if not _holds(SIGNED, name)), None)


def answerable(fields: Iterable[Row]) -> list[Row]:
    """The REDCap fields that someone fills in."""
    return [
        row
        for row in fields
        if row.get("field_type") not in NOT_ANSWERED
        and not (row.get("calculation") or row.get("is_hidden"))
        and row["field"] not in (f"{row['form']}_complete", f"{row['form']}_timestamp")
    ]


def schedule_fields(fields: Iterable[Row]) -> tuple[str | None, list[str], list[str]]:
    """The start date, the visit dates and the exit dates."""
    dates = [row for row in fields if row["validation"].startswith("date") and not _holds(HARMS, row["form"])]
    names = [row["field"] for row in dates if not _holds(BIRTH, f"{row['field']} {row.get('label', '')}")]
    exits = named_like(EXITS, names)
    others = [name for name in names if not _holds(EXITS, name)]
    visits = named_like(VISITS, others)
    return next(iter(named_like(STARTS, others) + visits), None), visits, exits


def _holds(words: str, name: str) -> bool:
    return any(re.fullmatch(words, word) for word in re.findall("[a-z]+", name.lower()))
