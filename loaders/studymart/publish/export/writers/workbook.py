"""Excel: a workbook a table, with the data on its first sheet and the variables on its last."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from studymart.publish.export.dictionary import HEADINGS, describe
from studymart.publish.export.model import Table
from studymart.publish.export.staging import Stage
from studymart.publish.export.writers.limits import narrow_parts
from studymart.publish.formats.excel import (
    BLOCK_CELLS,
    CUT,
    MAX_CHARACTERS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_SHEET_NAME,
    SheetWriter,
)
from studymart.publish.output.tables import free_name

VARIABLES = "variables"


def write(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> Iterator[str]:
    # Excel keeps the name History for itself.
    taken, sheets, n_cut = {VARIABLES, "history"}, [], 0
    try:
        # The sheets are spooled beside the stage, since they hold patient data.
        with (
            TemporaryDirectory(dir=stage.path.parent) as spool,
            Workbook(path, {"constant_memory": True, "tmpdir": spool, "use_zip64": True}) as book,
        ):
            writer = SheetWriter(book)
            for first_row in range(0, max(1, table.n_rows), MAX_ROWS):
                for part in narrow_parts(table, MAX_COLUMNS):
                    sheets.append(free_name(table.file_name, MAX_SHEET_NAME, taken))
                    names = [variable.name for variable in part.variables]
                    n_cut += writer.write(sheets[-1], names, _rows(db, part, first_row))
            writer.write(VARIABLES, HEADINGS, map(describe, table.variables))
    except FileCreateError as error:
        raise error.args[0] from None
    if len(sheets) > 1:
        yield f"too large for one sheet, so it is spread over the sheets {', '.join(sheets)}."
    if n_cut:
        yield f"text beyond Excel's {MAX_CHARACTERS:,} characters is cut in {n_cut:,} of its cells, and ends in{CUT}."


def _rows(db: duckdb.DuckDBPyConnection, part: Table, first_row: int) -> Iterator[tuple[Any, ...]]:
    result = db.execute(f"{part.select()} limit {MAX_ROWS} offset {first_row}")
    while rows := result.fetchmany(max(1, BLOCK_CELLS // len(part.variables))):
        yield from rows
