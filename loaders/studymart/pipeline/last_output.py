"""The last run's warehouse, for the commands that build on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from studymart.errors import InputError
from studymart.outputs.folder import building
from studymart.queries.history import copy_database, migrate, unreadable
from studymart.shared.places import DATABASE, STUDY_PACKAGE
from studymart.warehouse.database import Warehouse
from studymart.warehouse.dbt import Dbt
from studymart.warehouse.generated import copy_files


@contextmanager
def copy_of_last_output(out: Path, dbt: Dbt) -> Iterator[Warehouse]:
    if not (out / DATABASE).exists():
        raise InputError(f"{out}: there is no output here. Run 'studymart run' first, or give its --out.")
    with building(out) as folder:
        copy_database(out, folder)
        dbt.open(folder)
        dbt.settle()
        if (out / STUDY_PACKAGE).is_dir():
            copy_files(out / STUDY_PACKAGE, folder / STUDY_PACKAGE)
        warehouse = Warehouse(folder, dbt)
        try:
            db = warehouse.connect()
        except duckdb.Error:
            raise unreadable(out) from None
        with db:
            migrate(db, out)
            if not _is_built(db):
                raise InputError(f"{out / DATABASE}: its data is loaded but not checked. Run 'studymart run' first.")
        yield warehouse


def _is_built(db: duckdb.DuckDBPyConnection) -> bool:
    try:
        return bool(db.sql("from study_summary semi join raw.study using (load_id)").fetchall())
    except duckdb.Error:
        return False
