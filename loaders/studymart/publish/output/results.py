"""The files beside study.duckdb."""

from collections.abc import Collection, Iterator
from functools import partial
from pathlib import Path

import duckdb

from studymart.publish.formats.csv_files import copy_to_csv
from studymart.publish.formats.parquet import copy_to_parquet
from studymart.publish.output.factors import listed_levels
from studymart.publish.output.side_by_side import Job, side_by_side
from studymart.publish.output.tables import FORMS, NARROW_MARTS, Table, columns_with_formulas, exported_tables


def write_tables(
    db: duckdb.DuckDBPyConnection,
    folder: Path,
    formats: Collection[str],
    *,
    n_at_once: int = 1,
) -> list[str]:
    """The marts as CSV files, and all tables in each format. Returns what a format's limits changed."""
    tables = exported_tables(db)
    jobs = list(_copies(db, tables, folder, formats))
    # Several threads keep one file's rows in order by holding them in memory, which cannot spill. One thread streams.
    db.execute("set threads = 1")
    try:
        with side_by_side(db, jobs, n_at_once):
            return _write_from_python(db, tables, folder, formats)
    finally:
        db.execute("reset threads")


def _copies(
    db: duckdb.DuckDBPyConnection, tables: list[Table], folder: Path, formats: Collection[str]
) -> Iterator[Job]:
    """The files that DuckDB writes by itself."""
    with_formulas = columns_with_formulas(db)
    groups = {name for (name,) in db.sql("select table_name from form_tables where is_group").fetchall()}
    for table in tables:
        if "csv" in formats or table.schema != FORMS:
            # Where the columns are not named after variables, every one is guarded.
            has_own_names = table.name in (groups if table.schema == FORMS else NARROW_MARTS)
            guarded = None if has_own_names else with_formulas
            yield partial(copy_to_csv, query=f"from {table.sql}", path=table.new_file(folder, "csv"), guarded=guarded)
        if "parquet" in formats:
            yield partial(copy_to_parquet, query=f"from {table.sql}", path=table.new_file(folder, "parquet"))


def _write_from_python(
    db: duckdb.DuckDBPyConnection, tables: list[Table], folder: Path, formats: Collection[str]
) -> list[str]:
    # These formats' libraries are slow to import.
    if "rds" in formats:
        from studymart.publish.formats.rds import write_rds

        factors = listed_levels(db)
        for table in tables:
            write_rds(db, table.sql, factors.get((table.schema, table.name), {}), table.new_file(folder, "rds"))
    if "xlsx" in formats:
        from studymart.publish.output.workbook import write_excel

        return write_excel(db, tables, folder)
    return []
