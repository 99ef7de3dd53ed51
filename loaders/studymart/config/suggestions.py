"""Which of a study's fields and forms fit each setting that `init` suggests, going by their types, names and labels."""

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
OTHER_TIMES = "next|last|previous|prior|planned|scheduled|due"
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
    labels = {row["field"]: row.get("label") or "" for row in dates if row["field"] in others}
    visits = named_like(VISITS, others) or _labelled_like(VISITS, labels)
    return next(iter(named_like(STARTS, others) + _labelled_like(STARTS, labels) + visits), None), visits, exits


def _labelled_like(words: str, labels: dict[str, str]) -> list[str]:
    """A label such as "Date of next visit" or "Consent withdrawn on" has the word, but not its meaning."""
    fitting = [name for name, label in labels.items() if _holds(words, label)]
    return [name for name in fitting if not _holds(f"{OTHER_TIMES}|{EXITS}", labels[name])][:MOST_SUGGESTED]


def _holds(words: str, name: str) -> bool:
    return any(re.fullmatch(words, word) for word in re.findall("[a-z]+", name.lower()))
