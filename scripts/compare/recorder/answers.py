"""The sites' answers, which are the same on both sides."""

from collections.abc import Iterable
from itertools import cycle
from pathlib import Path

import openpyxl

ANSWERS: list[dict[str, str]] = [
    {"Corrected?": "Value confirmed correct", "Site comment": "As in the source"},
    {"Corrected?": "Yes"},
    {},
    {"Corrected?": "No", "Site comment": "The source is lost", "CC conclusion": "Permanently unfixable"},
    {"Corrected?": "Will look next week"},
    {"Corrected?": "confirmed", "CC conclusion": "Not closed", "CC note": "Please look again"},
]
MAX_ANSWERS = 60


def answer(workbooks: Iterable[Path]) -> None:
    answers = cycle(ANSWERS)
    for path in workbooks:
        workbook = openpyxl.load_workbook(path)
        sheet = workbook.worksheets[0]
        titles: list[object] = []
        for row in sheet.iter_rows(max_row=min(sheet.max_row, MAX_ANSWERS)):
            if "Corrected?" not in titles:
                titles = [cell.value for cell in row]
                continue
            for title, text in next(answers).items():
                if title in titles:
                    row[titles.index(title)].value = text
        workbook.save(path)
