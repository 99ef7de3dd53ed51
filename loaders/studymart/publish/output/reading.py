"""Opening an output folder's database to read its analysis tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from studymart.errors import InputError
from studymart.places import DATABASE
from studymart.warehouse.sql import literal


@contextmanager
def read_output(out: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """Nothing spills to disk unless the caller sets `temp_directory`."""
    path = out / DATABASE
    if not path.is_file():
        raise InputError(
            f"{out}: there is no output here. Run 'studymart run' first, or name the folder that it wrote."
        )
    # `connect(path)` could hand back, from DuckDB's cache, a file that a later run has replaced.
    with duckdb.connect(config={"temp_directory": ""}) as db:
        db.execute("set enable_progress_bar = false")
        try:
            # Under its own name, the file could not be told from its schema `study`.
            db.execute(f"attach {literal(path.resolve())} as output (read_only); use output")
        except duckdb.Error:
            raise InputError(
                f"{path}: the file cannot be opened. Close the program that is writing to it, or restore it."
            ) from None
        if not _has_analysis_tables(db):
            raise InputError(f"{path}: it has no analysis tables for its data yet. Run 'studymart run' first.")
        yield db


def _has_analysis_tables(db: duckdb.DuckDBPyConnection) -> bool:
    try:
        db.sql("from analysis.dictionary, raw.inputs")
        return bool(db.sql("from main.study_summary semi join raw.study using (load_id)").fetchall())
    except duckdb.Error:
        return False
