"""Excel: a workbook a table, with the data on its first sheet and the variables on its last."""

from collections.abc import Iterator
from pathlib import Path

import duckdb

from studymart.publish.dataset.model import Table, narrow_parts
from studymart.publish.dataset.staging import Stage
from studymart.publish.export.dictionary import HEADINGS, describe
from studymart.publish.file_names import free_name
from studymart.publish.formats.excel import (
    CUT,
    MAX_CHARACTERS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_SHEET_NAME,
    SheetWriter,
    new_workbook,
    rows_of,
)

VARIABLES = "variables"


def write_workbook(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> Iterator[str]:
    # Excel keeps the name History for itself.
    taken, sheets, n_cut = {VARIABLES, "history"}, [], 0
    with new_workbook(path) as book:
        writer = SheetWriter(book)
        for first_row in range(0, max(1, table.n_rows), MAX_ROWS):
            for part in narrow_parts(table, MAX_COLUMNS):
                sheets.append(free_name(table.file_name, MAX_SHEET_NAME, taken))
                rows = rows_of(db, f"{part.select()} limit {MAX_ROWS} offset {first_row}")
                n_cut += writer.write(sheets[-1], [variable.name for variable in part.variables], rows)
        writer.write(VARIABLES, HEADINGS, map(describe, table.variables))
    if len(sheets) > 1:
        yield f"too large for one sheet, so it is spread over the sheets {', '.join(sheets)}."
    if n_cut:
        yield f"text beyond Excel's {MAX_CHARACTERS:,} characters is cut in {n_cut:,} of its cells, and ends in{CUT}."
