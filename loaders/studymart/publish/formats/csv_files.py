"""The marts as CSV files."""

from collections.abc import Collection
from pathlib import Path

import duckdb

from studymart.warehouse.sql import identifier, literal

NARROW_MARTS = ("issues", "data_dictionary", "notices")
# A spreadsheet runs such text as a formula. A signed number, and a lone sign, are harmless.
FORMULA_START = r"^[=+@\t\r-]"
HARMLESS = r"[+-]?[\d.,]*(\d[eE][+-]?\d+)?"


def wide_tables(db: duckdb.DuckDBPyConnection) -> list[str]:
    """`visits`, its further parts in a very wide study, and `adverse_events`."""
    parts = db.sql("select distinct table_name from data_dictionary where table_name like 'visits%'").fetchall()
    return [*sorted((name for (name,) in parts), key=lambda name: (len(name), name)), "adverse_events"]


def columns_with_formulas(db: duckdb.DuckDBPyConnection) -> set[str]:
    """Searching the distinct values is far cheaper than guarding every cell of a wide table."""
    found = db.sql(f"""
        select distinct unnest([name, typed_column])
        from intermediate.int_readings inner join intermediate.int_variables using (variable_id)
        where {_is_formula("value")} or {_is_formula("typed_text")}
    """)
    return {name for (name,) in found.fetchall()}


def copy_to_csv(
    db: duckdb.DuckDBPyConnection,
    query: str,
    path: Path,
    guarded: Collection[str] | None = None,
    *,
    has_header: bool = True,
) -> None:
    """NULL is NA. Text that would be a formula gets an apostrophe: in the `guarded` columns, or else in all."""
    shape = db.sql(query)
    columns = []
    for name, kind in zip(shape.columns, shape.types, strict=True):
        column = content = identifier(name)
        if str(kind) == "VARCHAR" and (guarded is None or name in guarded):
            content = f"if({_is_formula(column)}, '''' || {column}, {column})"
        columns.append(f"{content} as {identifier(chr(39) + name) if name[0] in '=+-@' else column}")
    # A wide table is planned far faster without a list of its columns.
    chosen = "*" if columns == [f"{name} as {name}" for name in map(identifier, shape.columns)] else ", ".join(columns)
    db.execute(f"copy (select {chosen} from ({query})) to {literal(path)} (header {has_header}, nullstr 'NA')")


def _is_formula(text: str) -> str:
    return f"(regexp_matches({text}, '{FORMULA_START}') and not regexp_full_match({text}, '{HARMLESS}'))"
