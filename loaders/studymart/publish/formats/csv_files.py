"""CSV files that are safe to open in a spreadsheet: text that it would run as a formula gets an apostrophe."""

import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import duckdb

from studymart.csv_rows import write_rows
from studymart.warehouse.sql import identifier, literal

# A spreadsheet runs such text as a formula. A signed number, and a lone sign, are harmless.
FORMULA_START = r"^[=+@\t\r-]"
HARMLESS = r"[+-]?[\d.,]*(\d[eE][+-]?\d+)?"


def copy_to_csv(db: duckdb.DuckDBPyConnection, query: str, path: Path, guarded: Collection[str] | None = None) -> None:
    """NULL is NA. `guarded` names the only columns that can hold a formula, where the caller knows them."""
    shape = db.sql(query)
    columns = []
    for name, kind in zip(shape.columns, shape.types, strict=True):
        column = content = identifier(name)
        if (str(kind) == "VARCHAR" or kind.id == "enum") and (guarded is None or name in guarded):
            text = f"{column}::varchar"
            content = f"if({is_formula_sql(text)}, '''' || {text}, {text})"
        columns.append(f"{content} as {identifier(chr(39) + name) if name[0] in '=+-@' else column}")
    # A wide table is planned far faster without a list of its columns.
    chosen = "*" if columns == [f"{name} as {name}" for name in map(identifier, shape.columns)] else ", ".join(columns)
    db.execute(f"copy (select {chosen} from ({query})) to {literal(path)} (header true, nullstr 'NA')")


def write_csv(path: Path, rows: Iterable[Sequence[str | None]]) -> None:
    """For rows that are made in Python. None is an empty cell."""
    write_rows(path, ([_as_text(cell or "") for cell in row] for row in rows), line_end="\n")


def is_formula_sql(text: str) -> str:
    return f"(regexp_matches({text}, '{FORMULA_START}') and not regexp_full_match({text}, '{HARMLESS}'))"


def _as_text(cell: str) -> str:
    return f"'{cell}" if re.match(FORMULA_START, cell) and not re.fullmatch(HARMLESS, cell) else cell
