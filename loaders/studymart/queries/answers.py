"""Sites' answers, from a filled-in workbook or the export of a REDCap documentation project."""

import hashlib
import json
import re
from datetime import date

from studymart.inputs.kinds import ANSWER_TITLES
from studymart.inputs.table import Table, without_formula_guard
from studymart.shared.landing import Landing

CORRECTED_LABELS = ("No", "Yes", "Value confirmed correct")
CONCLUSION_LABELS = ("Permanently unfixable", "Not closed", "Programming corrected")
# The words that tell each code, in the order in which they are tried.
CODES = {
    "corrected": {2: r"2(\.0)?$|(value )?confirmed", 0: r"0(\.0)?$|no\b", 1: r"1(\.0)?$|yes\b"},
    "cc_conclusion": {
        2: r"2(\.0)?$|not closed|no\b(?!.*programm)",
        3: r"3(\.0)?$|.*programm",
        1: r"1(\.0)?$|(yes\W+(it is )?)?(permanently )?unfixable",
    },
}


def land_answers(table: Table, landing: Landing) -> None:
    for line, record in table.records():
        cells = {column: _cell(record, titles) for column, titles in ANSWER_TITLES.items()}
        codes = {column: _code(cells[column], column) for column in CODES}
        for column in (column for column, code in codes.items() if cells[column] and code is None):
            message = (
                f"Line {line} has an answer under '{column}' that is not one of its choices, so the query stays open."
            )
            landing.notice("answer_not_understood", table.path.name, message)
        answer = cells | codes | {"round": _whole(cells["round"]), "date_query": _day(cells["date_query"])}
        # Sending a query again moves its date in the documentation project, but does not renew its old answer.
        identity = json.dumps({**answer, "date_query": None if answer["query_id"] else cells["date_query"]})
        answer_id = hashlib.sha256(identity.encode()).hexdigest()[:24]
        landing.add(
            "answers",
            answer_id=answer_id,
            file_name=table.path.name,
            line=line,
            answered_on=_day(cells["site_date"]),
            **answer,
        )


def _cell(record: dict[str, str], titles: tuple[str, ...]) -> str | None:
    text = next((record[title] for title in titles if title in record), "")
    return None if text in ("", "NA") else without_formula_guard(text)


def _code(text: str | None, column: str) -> int | None:
    return next((code for code, words in CODES[column].items() if re.match(words, (text or "").lower())), None)


def _whole(text: str | None) -> int | None:
    return int(text) if text and re.fullmatch(r"[0-9]{1,6}", text) else None


def _day(text: str | None) -> date | None:
    try:
        return date.fromisoformat((text or "")[:10])
    except ValueError:
        return None
