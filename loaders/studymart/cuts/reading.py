"""Reading a cut: into the raw tables for a comparison, or as the source of an export."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

import duckdb

from studymart.cuts.manifest import StoredTable
from studymart.cuts.store import Cut, Unusable, list_cuts, open_cut, read_cut
from studymart.publish.output.source import Source
from studymart.warehouse.sql import file_literal, identifier, literal

RAW_TABLES = {
    "cut_variables": "dictionary.parquet",
    "cut_rows": "rows.parquet",
    "cut_values": "values.parquet",
    "cut_cells": "cells.parquet",
    "cut_open_issues": "open_issues.parquet",
}


def create_raw_tables(db: duckdb.DuckDBPyConnection) -> None:
    db.execute(files("studymart.cuts").joinpath("raw_tables.sql").read_text(encoding="utf-8"))


def latest_cut(out: Path, undone_rounds: Collection[int]) -> tuple[Cut | None, list[Unusable]]:
    """The latest that is whole and whose round stands, and those that were found damaged on the way."""
    cuts = list_cuts(out)
    unusable = [cut for cut in cuts if isinstance(cut, Unusable)]
    for cut in reversed(cuts):
        if isinstance(cut, Cut) and cut.manifest.round not in undone_rounds:
            checked = read_cut(cut.folder)
            if isinstance(checked, Cut):
                return checked, unusable
            unusable.append(checked)
    return None, unusable


def land_cut(db: duckdb.DuckDBPyConnection, cut: Cut) -> None:
    manifest = cut.manifest
    db.execute(
        "insert into raw.cut values (?, ?, ?, ?, ?)",
        [cut.name, manifest.run.as_of, manifest.source, manifest.digest, manifest.last_round],
    )
    for table, file in RAW_TABLES.items():
        columns = ", ".join(map(identifier, db.sql(f"from raw.{table}").columns))
        db.execute(f"insert into raw.{table} select {columns} from {_parquet(cut.folder / file)}")


@contextmanager
def cut_as_source(out: Path, name: str) -> Iterator[Source]:
    """Nothing but the cut's own folder is read."""
    cut = open_cut(out, name)
    with duckdb.connect(config={"temp_directory": ""}) as db:
        db.execute("set enable_progress_bar = false; create schema analysis; create schema study")
        for table in cut.manifest.tables:
            _restore(db, cut.folder, table)
        yield Source(db, cut.manifest.run.model_copy(update={"cut": cut.name}))


def _restore(db: duckdb.DuckDBPyConnection, folder: Path, table: StoredTable) -> None:
    view = f"{table.schema_name}.{identifier(table.name)}"
    casts = [
        f"cast({identifier(name)} as {db.sqltype(kind)}) as {identifier(name)}" for name, kind in table.types.items()
    ]
    replaced = f"replace ({', '.join(casts)})" if casts else ""
    db.execute(f"create view {view} as select * {replaced} from {_parquet(folder / table.file)}")
    if table.description:
        db.execute(f"comment on view {view} is {literal(table.description)}")
    for column, label in table.labels.items():
        db.execute(f"comment on column {view}.{identifier(column)} is {literal(label)}")


def _parquet(path: Path) -> str:
    return f"read_parquet({file_literal(path.resolve())}, hive_partitioning = false)"
