"""The further header rows that Qualtrics and OpenClinica write."""

import re
from dataclasses import replace
from itertools import islice

from studymart.errors import Notice
from studymart.sources.files.encodings import named_lines
from studymart.sources.files.other_rows import without_other_rows
from studymart.sources.files.table import Table, header_key

IMPORT_ID = re.compile(r"""\{["']ImportId["']""")
OPENCLINICA_IDS = ("studysubjectid", "participantid")
MAX_PREAMBLE_ROWS = 1000


def without_further_headers(table: Table) -> Table:
    """The table with only its data as rows."""
    if table.declarations:
        return table
    return _below_qualtrics_headers(_below_openclinica_preamble(table))


def question_wordings(table: Table) -> dict[int, str]:
    """What Qualtrics writes under each title, by place."""
    questions = [cells for _, cells in _qualtrics_headers(table) if not any(map(IMPORT_ID.match, cells))]
    return {place: " ".join(text.split()) for cells in questions for place, text in enumerate(cells) if text.strip()}


def _below_openclinica_preamble(table: Table) -> Table:
    """An extract starts with a table about itself: the dataset's name, then its events and forms."""
    rows = table.source.rows()
    if not any(header_key(cell) == "datasetname" for cell in next(rows)[1][:1]):
        return table
    for line, cells in islice(rows, MAX_PREAMBLE_ROWS):
        if header_key(cells[0]) in OPENCLINICA_IDS and line != table.header_line:
            header = [title.strip() for title in cells]
            while not header[-1]:
                header.pop()
            said = f"The header is on line {line}; the text above it describes the OpenClinica extract."
            notices = [Notice("title_skipped", table.path.name, said)]
            data = replace(table, header=header, header_line=line, margin=0, notices=notices, set_aside=frozenset())
            return without_other_rows(data)
    return table


def _below_qualtrics_headers(table: Table) -> Table:
    lines = sorted({line for line, _ in _qualtrics_headers(table)} - table.set_aside)
    if not lines:
        return table
    said = f"Set aside as no patient's data: {named_lines(lines)}, with Qualtrics' further headers."
    notices = [*table.notices, Notice("row_set_aside", table.path.name, said)]
    return replace(table, set_aside=table.set_aside | set(lines), notices=notices)


def _qualtrics_headers(table: Table) -> list[tuple[int, list[str]]]:
    """Under the titles come the questions, and in a CSV file also a row of import ids."""
    if not {"responseid", "v1", "startdate"} & set(table.keys):
        return []
    below = ((line, cells[table.margin :]) for line, cells in table.source.rows() if line > table.header_line)
    first = list(islice(below, 2))
    has_import_ids = any(IMPORT_ID.match(cell) for _, cells in first[1:] for cell in cells)
    if has_import_ids:
        return first
    return [row for row in first[:1] if {"responseid", "startdate"} & set(map(header_key, row[1]))]
