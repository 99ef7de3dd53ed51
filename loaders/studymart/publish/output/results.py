"""The files beside study.duckdb."""

from collections.abc import Collection, Iterable, Iterator
from functools import partial
from pathlib import Path

import duckdb

from studymart.publish.formats.csv_files import NARROW_MARTS, columns_with_formulas, copy_to_csv
from studymart.publish.formats.csv_pieces import CsvPieces
from studymart.publish.output.side_by_side import Job, side_by_side
from studymart.publish.output.tables import FORMS, Table, exported_tables
from studymart.warehouse.sql import literal

# A Parquet row group is held in memory until it is full, so a wide table gets short ones.
CELLS_PER_ROW_GROUP = 10_000_000
FEWEST_ROWS_PER_GROUP = 2_048
MOST_ROWS_PER_GROUP = 122_880


def write_tables(
    db: duckdb.DuckDBPyConnection,
    folder: Path,
    formats: Collection[str],
    *,
    n_at_once: int = 1,
    other_jobs: Iterable[Job] = (),
) -> list[str]:
    """The marts as CSV files, and all tables in each format. Returns what a format's limits changed."""
    tables, pieces = exported_tables(db), CsvPieces(n_at_once)
    jobs = [*other_jobs, *_copies(db, tables, folder, formats, pieces)]
    # Several threads keep one file's rows in order by holding them in memory, which cannot spill. One thread streams.
    db.execute("set threads = 1")
    try:
        with side_by_side(db, jobs, n_at_once):
            notes = _write_from_python(db, tables, folder, formats)
    finally:
        db.execute("reset threads")
    pieces.join()
    return notes


def copy_to_parquet(db: duckdb.DuckDBPyConnection, table: Table, path: Path) -> None:
    rows = CELLS_PER_ROW_GROUP // len(db.sql(f"from {table.sql}").columns)
    rows = min(max(rows, FEWEST_ROWS_PER_GROUP), MOST_ROWS_PER_GROUP)
    db.execute(f"copy {table.sql} to {literal(path)} (format parquet, row_group_size {rows})")


def _copies(
    db: duckdb.DuckDBPyConnection, tables: list[Table], folder: Path, formats: Collection[str], pieces: CsvPieces
) -> Iterator[Job]:
    """The files that DuckDB writes by itself."""
    with_formulas = columns_with_formulas(db)
    groups = {name for (name,) in db.sql("select table_name from form_tables where is_group").fetchall()}
    for table in tables:
        if "csv" in formats or table.schema != FORMS:
            # Where the columns are not named after variables, every one is guarded.
            has_own_names = table.name in (groups if table.schema == FORMS else NARROW_MARTS)
            guarded = None if has_own_names else with_formulas
            # Forms are many, and keep the threads busy as they are.
            if table.schema == FORMS:
                yield partial(
                    copy_to_csv, query=f"from {table.sql}", path=table.new_file(folder, "csv"), guarded=guarded
                )
            else:
                yield from pieces.jobs(db, table.sql, table.new_file(folder, "csv"), guarded)
        if "parquet" in formats:
            yield partial(copy_to_parquet, table=table, path=table.new_file(folder, "parquet"))


def _write_from_python(
    db: duckdb.DuckDBPyConnection, tables: list[Table], folder: Path, formats: Collection[str]
) -> list[str]:
    # These formats' libraries are slow to import.
    if "rds" in formats:
        from studymart.publish.formats.rds import write_rds_files

        write_rds_files(db, tables, folder)
    if "xlsx" in formats:
        from studymart.publish.formats.excel import write_excel

        return write_excel(db, tables, folder)
    return []
