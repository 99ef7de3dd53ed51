"""The files beside study.duckdb."""

from collections.abc import Collection
from pathlib import Path

import duckdb

from studymart.outputs.csv_files import columns_with_formulas, copy_to_csv, write_csv_files
from studymart.outputs.tables import FORMS, Table, exported_tables
from studymart.warehouse.sql import literal

# A Parquet row group is held in memory until it is full, so a wide table gets short ones.
CELLS_PER_ROW_GROUP = 10_000_000
FEWEST_ROWS_PER_GROUP = 2_048
MOST_ROWS_PER_GROUP = 122_880


def write_tables(db: duckdb.DuckDBPyConnection, folder: Path, formats: Collection[str]) -> list[str]:
    """The marts as CSV files, and all tables in each format. Returns what a format's limits changed."""
    # Several threads keep the rows in order by holding them in memory, which cannot spill. One thread streams.
    db.execute("set threads = 1")
    try:
        return _write_formats(db, folder, formats)
    finally:
        db.execute("reset threads")


def copy_to_parquet(db: duckdb.DuckDBPyConnection, table: Table, path: Path) -> None:
    rows = CELLS_PER_ROW_GROUP // len(db.sql(f"from {table.sql}").columns)
    rows = min(max(rows, FEWEST_ROWS_PER_GROUP), MOST_ROWS_PER_GROUP)
    db.execute(f"copy {table.sql} to {literal(path)} (format parquet, row_group_size {rows})")


def _write_formats(db: duckdb.DuckDBPyConnection, folder: Path, formats: Collection[str]) -> list[str]:
    guarded = columns_with_formulas(db)
    write_csv_files(db, folder, guarded)
    tables = exported_tables(db)
    if "csv" in formats:
        # A group's columns have other names than its variables, so there every column is guarded.
        groups = {name for (name,) in db.sql("select table_name from form_tables where is_group").fetchall()}
        for table in (table for table in tables if table.schema == FORMS):
            copy_to_csv(
                db, f"from {table.sql}", table.new_file(folder, "csv"), None if table.name in groups else guarded
            )
    if "parquet" in formats:
        for table in tables:
            copy_to_parquet(db, table, table.new_file(folder, "parquet"))
    # The other formats' libraries are slow to import.
    if "rds" in formats:
        from studymart.outputs.rds import write_rds_files

        write_rds_files(db, tables, folder)
    if "xlsx" in formats:
        from studymart.outputs.excel import write_excel

        return write_excel(db, tables, folder)
    return []
