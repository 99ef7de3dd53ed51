"""Writing a cut from a built study.duckdb."""

from datetime import UTC, date, datetime
from pathlib import Path
from typing import Literal

import duckdb

from studymart.checksums import checksum
from studymart.cuts.manifest import CHECKSUMS, MANIFEST, SETTINGS, Manifest, StoredTable
from studymart.publish.file_names import LONGEST_FILE_NAME, free_name
from studymart.publish.formats.parquet import pack_as_parquet
from studymart.publish.output.source import read_facts
from studymart.warehouse.sql import file_literal, identifier, records

# Parquet would round these to a double.
STORED_AS_TEXT = ("hugeint", "uhugeint", "bignum", "bit")
# Rows and values are numbered within the cut, so that it holds none of the pipeline's ids.
DATA = {
    "dictionary": "select * exclude (variable_id) from intermediate.int_cut_variables order by variable_id",
    "rows": "select * exclude (row_id) from intermediate.int_cut_rows order by row_number",
    "values": """
        select value_number, variable, value, label, nullif(standard, value) as standard
        from numbered_values order by value_number
    """,
    "cells": """
        select row_number, value_number
        from intermediate.int_cells
        inner join numbered_values using (variable_id, value)
        inner join intermediate.int_cut_rows using (row_id)
        order by value_number, row_number
    """,
    "open_issues": """
        select issue_id from main.issues where status not in ('confirmed', 'unfixable', 'withdrawn') order by issue_id
    """,
}
NUMBER_VALUES = """
    create or replace temporary table numbered_values as
    select cast(row_number() over (order by variable_id, value) as integer) as value_number, *
    from intermediate.int_cut_values
"""
TABLES = """
    select schema_name, table_name as name, comment
    from (
        select database_name, schema_name, table_name, comment from duckdb_tables()
        union all
        select database_name, schema_name, view_name, comment from duckdb_views()
    )
    where database_name = current_database() and schema_name in ('analysis', 'study')
    order by all
"""
LABELS = """
    select column_name, comment from duckdb_columns()
    where database_name = current_database() and schema_name = 'study' and table_name = ? and comment is not null
"""
LAST_ROUND = "select coalesce(max(round), 0) from history.rounds"


def can_be_cut(db: duckdb.DuckDBPyConnection) -> bool:
    """An output of an earlier release lacks what a cut is made from, and so may one that plain dbt built in part."""
    try:
        db.sql("from intermediate.int_cut_values, intermediate.int_cut_rows, intermediate.int_cut_variables")
        db.sql("from intermediate.int_export_profile, analysis.dictionary, analysis.missing_reasons, raw.inputs")
    except (duckdb.CatalogException, duckdb.BinderException):
        return False
    return True


def write_cut(
    db: duckdb.DuckDBPyConnection,
    folder: Path,
    number: int,
    round_number: int | None = None,
    sent_on: date | None = None,
) -> Manifest:
    """The cut takes the name of `folder`, which must be new."""
    folder.mkdir(parents=True)
    db.execute(NUMBER_VALUES)
    for name, query in DATA.items():
        pack_as_parquet(db, query, folder / f"{name}.parquet", has_rising_numbers=name == "cells")
    db.execute("drop table numbered_values")
    tables, left_out = _store_tables(db, folder)
    for (content,) in db.sql("select content from raw.study_file").fetchall():
        (folder / SETTINGS).write_bytes(content)
    (profile,) = records(db, "select source, digest, n_records, n_rows from intermediate.int_export_profile")
    manifest = Manifest(
        name=folder.name,
        number=number,
        made_at=datetime.now(UTC).replace(microsecond=0),
        round=round_number,
        sent_on=sent_on,
        last_round=db.sql(LAST_ROUND).fetchall()[0][0],
        run=read_facts(db).model_copy(update={"cut": folder.name}),
        tables=tables,
        left_out=left_out,
        **profile,
    )
    (folder / MANIFEST).write_bytes(manifest.model_dump_json(indent=1).encode() + b"\n")
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    lines = (f"{checksum(path)}  {path.relative_to(folder).as_posix()}\n" for path in files)
    (folder / CHECKSUMS).write_bytes("".join(lines).encode())
    return manifest


def _store_tables(db: duckdb.DuckDBPyConnection, folder: Path) -> tuple[list[StoredTable], list[str]]:
    """A mistake in a study's own view shows only when it is read, and must not hold up a round."""
    taken: dict[str, set[str]] = {"analysis": set(), "study": set()}
    tables, left_out = [], []
    for table in records(db, TABLES):
        try:
            tables.append(_store(db, folder, taken[table["schema_name"]], **table))
        except (duckdb.ProgrammingError, duckdb.DataError):
            if table["schema_name"] != "study":
                raise
            left_out.append(table["name"])
    return tables, left_out


def _store(
    db: duckdb.DuckDBPyConnection,
    folder: Path,
    taken: set[str],
    schema_name: Literal["analysis", "study"],
    name: str,
    comment: str | None,
) -> StoredTable:
    ((catalog,),) = db.sql("select current_database()").fetchall()
    rows = ".".join(map(identifier, (catalog, schema_name, name)))
    shape = db.sql(f"from {rows}")
    types = dict(zip(shape.columns, shape.types, strict=True))
    if (schema_name, name) == ("analysis", "missing_reasons"):
        # Most blanks are just missing, which the tables show already.
        rows += " where reason != 'missing' order by table_name, field, reason, row_position"
    columns = (
        f"cast({identifier(column)} as varchar) as {identifier(column)}"
        if kind.id in STORED_AS_TEXT
        else identifier(column)
        for column, kind in types.items()
    )
    file = f"{schema_name}/{free_name(name, LONGEST_FILE_NAME, taken)}.parquet"
    (folder / schema_name).mkdir(exist_ok=True)
    pack_as_parquet(db, f"select {', '.join(columns)} from {rows}", folder / file)
    stored = db.sql(f"from read_parquet({file_literal(folder / file)}, hive_partitioning = false)").types
    return StoredTable(
        schema_name=schema_name,
        name=name,
        file=file,
        description=comment,
        types={column: str(kind) for (column, kind), kept in zip(types.items(), stored, strict=True) if kind != kept},
        labels=dict(db.execute(LABELS, [name]).fetchall()) if schema_name == "study" else {},
    )
