"""Setting aside the rows of a table that hold no data: units, totals, repeated headers and footnotes."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from studymart.errors import Notice
from studymart.sources.files.encodings import named_lines
from studymart.sources.files.heading_rows import heading_kind
from studymart.sources.files.summary_rows import Column, is_bare_figures, is_bare_sum, may_sum_up, sums_up
from studymart.sources.files.table import Table

MAX_HEADING_ROWS = 3
MAX_FOOTNOTES = 12
ROWS_TO_COMPARE = 200
# A mark or word that opens a note, a count of the rows, or a sentence.
FOOTNOTE = re.compile(
    r"(?is)[*†‡]+ ?[^\W\d].*|# .*|(notes?|source|key|legend|abbreviations|\w+ed (on|at|by)) ?[: ].+"
    r"|\(?\d+ (rows?|records?)\b.*|\S+( +\S+){3,}"
)

Row = tuple[int, list[str]]


def without_other_rows(table: Table) -> Table:
    """The table with those rows set aside, and a notice for each kind of them."""
    if table.declarations or len(table.header) < 2:
        return table
    found = _headings(table)
    suspects: list[Row] = []
    last_rows: deque[Row] = deque(maxlen=MAX_FOOTNOTES)
    first_title = table.header[0]
    first_cells: set[str] = set()
    for line, cells in _rows(table):
        if line in found:
            continue
        if cells[0].strip().lstrip("\ufeff") == first_title and [*map(str.strip, cells[1:])] == table.header[1:]:
            found[line] = "the header again"
            continue
        if len(first_cells) < ROWS_TO_COMPARE:
            first_cells.add(cells[0].strip())
        if may_sum_up(cells):
            suspects.append((line, cells))
        last_rows.append((line, cells))
    found |= dict.fromkeys(_footnotes(last_rows, first_cells), "a footnote")
    last_row = [row for row in last_rows if row[0] not in found][-1:]
    suspects = [row for row in suspects if row[0] not in found] + [row for row in last_row if is_bare_figures(row[1])]
    if suspects:
        found |= dict.fromkeys(_summaries(table, dict(suspects), found), "totals or other figures about the rows")
    notices = [
        Notice(
            "row_set_aside",
            table.path.name,
            f"Set aside as no patient's data: {named_lines(sorted(line for line in found if found[line] == kind))}, "
            f"with {kind}.",
        )
        for kind in dict.fromkeys(found.values())
    ]
    return replace(table, set_aside=frozenset(found), notices=[*table.notices, *notices])


def _rows(table: Table) -> Iterator[Row]:
    """Rows of any width, since a footnote or a row of units is often typed short."""
    width = len(table.header)
    for line, cells in table.source.rows():
        if line > table.header_line:
            cells = cells[table.margin :] if table.margin else cells
            yield line, cells if len(cells) == width else (cells + [""] * width)[:width]


def _headings(table: Table) -> dict[int, str]:
    sample = list(islice(_rows(table), ROWS_TO_COMPARE))
    found = {}
    for index, (line, cells) in enumerate(sample[:MAX_HEADING_ROWS]):
        below = [row for _, row in sample[index + 1 :] if row != cells]
        if not any(map(str.strip, cells)) or not (kind := heading_kind(table.header, cells, below)):
            break
        found[line] = kind
    return found


def _footnotes(last_rows: deque[Row], first_cells: set[str]) -> list[int]:
    lines, notes = [], set()
    for line, cells in reversed(last_rows):
        if any(map(str.strip, cells[1:])) or not FOOTNOTE.fullmatch(cells[0].strip()):
            break
        lines.append(line)
        notes.add(cells[0].strip())
    others = first_cells - notes
    # Where the ids are long names, so may this one be.
    return lines if others and not any(cell.count(" ") > 1 for cell in others if not may_sum_up([cell])) else []


def _summaries(table: Table, suspects: dict[int, list[str]], passed_over: dict[int, str]) -> list[int]:
    columns = [Column() for _ in table.header]
    n_rows = first_line = last_line = 0
    for line, cells in _rows(table):
        if line not in suspects and line not in passed_over:
            n_rows, first_line, last_line = n_rows + 1, first_line or line, line
            for column, cell in zip(columns, cells, strict=True):
                column.add(cell.strip())
    return [
        line
        for line, cells in suspects.items()
        if n_rows
        and (
            sums_up(cells, columns, n_rows, is_at_edge=not first_line < line < last_line)
            if may_sum_up(cells)
            else is_bare_sum(cells, columns, n_rows)
        )
    ]
