"""Sites' answers, from a filled-in workbook or the export of a REDCap documentation project."""

import hashlib
import json
import re
from datetime import date

from studymart.sources.files.kinds import ANSWER_TITLES
from studymart.sources.files.table import Table, without_formula_guard
from studymart.sources.landing import Landing

CORRECTED_LABELS = ("No", "Yes", "Value confirmed correct")
CONCLUSION_LABELS = ("Permanently unfixable", "Not closed", "Programming corrected")
# The whole texts that mean each code, in lower case, after the code itself.
WORDS = {
    "corrected": {
        0: "no|n|false|not corrected",
        1: "yes|y|true|corrected|fixed",
        2: r"(value )?confirmed( correct)?|value confirmed correct \(for accuracy queries only\)",
    },
    "cc_conclusion": {
        1: r"(permanently )?unfixable|yes \(it is permanently unfixable\)",
        2: r"not closed|no|n|no \(not closed\)",
        3: r"programming corrected|(yes|no) \(programming corrected\)",
    },
}
# A choice may also be written as REDCap lists it, with its code before the label.
CODES = {
    column: {code: rf"{code}(\.0)?$|({code} ?[,:=-]? ?)?({words})$" for code, words in codes.items()}
    for column, codes in WORDS.items()
}
OTHER_TEXT = {"corrected": "other_answer", "cc_conclusion": "other_conclusion"}
SIGNATURES = {"site_signature": ("sitesignature",), "cc_signature": ("ccsignature",)}
SAID = ("corrected", "cc_conclusion", "site_note", "cc_note")


def land_answers(table: Table, landing: Landing, found_as: str | None = None) -> None:
    """`found_as` is the path of a file that nobody passed. Its unanswered rows say nothing, and are left out."""
    for line, record in table.records():
        cells = {column: _cell(record, titles) for column, titles in ANSWER_TITLES.items()}
        if found_as and not any(cells[column] for column in SAID):
            continue
        codes = {column: read_choice(cells[column], column) for column in CODES}
        others = {OTHER_TEXT[column]: cells[column] for column in CODES if cells[column] and codes[column] is None}
        answer = cells | codes | {"round": _whole(cells["round"]), "date_query": _day(cells["date_query"])} | others
        # Sending a query again moves its date in the documentation project, but does not renew its old answer.
        identity = json.dumps({**answer, "date_query": None if answer["query_id"] else cells["date_query"]})
        landing.add(
            "answers",
            answer_id=hashlib.sha256(identity.encode()).hexdigest()[:24],
            file_name=found_as or table.path.name,
            line=line,
            answered_on=_day(cells["site_date"]),
            concluded_on=_day(cells["cc_date"]),
            **{column: _cell(record, titles) for column, titles in SIGNATURES.items()},
            **answer,
        )


def read_choice(text: str | None, column: str) -> int | None:
    """The code that the whole text stands for. Any further word may turn its meaning, so then there is none."""
    plain = " ".join((text or "").lower().split()).removesuffix(".")
    return next((code for code, words in CODES[column].items() if re.match(words, plain)), None)


def _cell(record: dict[str, str], titles: tuple[str, ...]) -> str | None:
    text = next((record[title] for title in titles if title in record), "")
    return None if text in ("", "NA") else without_formula_guard(text)


def _whole(text: str | None) -> int | None:
    return int(text) if text and re.fullmatch(r"[0-9]{1,6}", text) else None


def _day(text: str | None) -> date | None:
    try:
        return date.fromisoformat((text or "")[:10])
    except ValueError:
        return None
