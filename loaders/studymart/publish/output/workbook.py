"""All tables in one Excel workbook. What does not fit a sheet goes on to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import duckdb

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
    write_text,
)
from studymart.publish.output.tables import Table
from studymart.warehouse.sql import identifier

WORKBOOK = "study.xlsx"
LEGEND = (
    "A shaded empty cell is blank at this visit; a plain empty cell is blank at all of the patient's visits.",
    "In adverse_events every blank is shaded; in the other tables a plain empty cell is simply blank.",
)


@dataclass(frozen=True)
class Part:
    """As much of a table as one sheet holds."""

    table: Table
    columns: list[str]
    first_row: int
    n_rows: int

    @property
    def query(self) -> str:
        columns = ", ".join(map(identifier, self.columns))
        return f"select {columns} from {self.table.sql} limit {self.n_rows} offset {self.first_row}"


def write_excel(db: duckdb.DuckDBPyConnection, tables: Sequence[Table], folder: Path) -> list[str]:
    """Returns what Excel's limits changed, which the first sheet says too."""
    notes = []
    with new_workbook(folder / WORKBOOK) as book:
        writer = SheetWriter(book)
        contents = book.add_worksheet("contents")
        contents.set_column(0, 1, 34)
        contents.set_column(2, 4, 12)
        contents.write_row(0, 0, ("Sheet", "Table", "First row", "Rows", "Columns"), writer.heading)
        taken = {"contents"}
        for table in tables:
            parts, n_cut = list(_parts(db, table)), 0
            for part in parts:
                name = free_name(table.title, MAX_SHEET_NAME, taken)
                n_cut += writer.write(name, part.columns, rows_of(db, part.query))
                contents.write_row(
                    len(taken) - 1, 0, (name, table.title, part.first_row + 1, part.n_rows, len(part.columns))
                )
            if len(parts) > 1:
                notes.append(f"{table.title} is too large for one sheet and is spread over {len(parts)}.")
            if n_cut:
                notes.append(
                    f"{table.title} has text beyond Excel's {MAX_CHARACTERS:,} characters in {n_cut:,} of its cells. "
                    f"It ends in{CUT}; study.duckdb has it whole."
                )
        for row, text in enumerate((*notes, *LEGEND), start=len(taken) + 1):
            write_text(contents, row, 0, text)
    return [f"{WORKBOOK}: {note}" for note in notes]


def _parts(db: duckdb.DuckDBPyConnection, table: Table) -> Iterator[Part]:
    """Every part starts with the table's first column, the patient id."""
    first, *others = db.sql(f"from {table.sql}").columns
    (n_rows,) = db.sql(f"select count(*) from {table.sql}").fetchall()[0]
    for row in range(0, max(1, n_rows), MAX_ROWS):
        for column in range(0, max(1, len(others)), MAX_COLUMNS - 1):
            yield Part(table, [first, *others[column : column + MAX_COLUMNS - 1]], row, min(MAX_ROWS, n_rows - row))
