"""The `raw` schema, which holds what the loaders read."""

from importlib.resources import files

import duckdb

from studymart.sources.landing import Landing
from studymart.warehouse.settings import migrate_settings
from studymart.warehouse.sql import file_literal, literal

MIN_JSON_BUFFER = 1 << 20


def create_raw_schema(db: duckdb.DuckDBPyConnection) -> None:
    db.execute("drop schema if exists raw cascade")
    db.execute(files("studymart.warehouse").joinpath("raw_schema.sql").read_text(encoding="utf-8"))


def complete_raw_schema(db: duckdb.DuckDBPyConnection) -> None:
    """Add the tables and columns that an earlier release did not have, with what it kept in their place."""
    with duckdb.connect() as today:
        # The schema copies the shape of the answers from the history, whose own migration looks after it.
        today.execute("create schema history; create table history.answers (answer_id varchar)")
        create_raw_schema(today)
        columns = today.sql("""
            select table_name, list(format('"{}" {}', column_name, data_type) order by column_index)
            from duckdb_columns() where schema_name = 'raw' group by table_name
        """).fetchall()
    for table, definitions in columns:
        db.execute(f"create table if not exists raw.{table} ({', '.join(definitions)})")
        for definition in definitions:
            db.execute(f"alter table raw.{table} add column if not exists {definition}")
    migrate_settings(db)
    if "na_is_blank" in db.sql("from raw.files").columns:
        db.execute("update raw.files set declares_columns = not na_is_blank")


def write_landing(landing: Landing, db: duckdb.DuckDBPyConnection) -> None:
    """Append all that was added since the last write."""
    if batches := landing.take_batches():
        paths = ", ".join(map(file_literal, batches))
        db.execute(f"insert into raw.rows from read_parquet([{paths}], hive_partitioning = false)")
        for batch in batches:
            batch.unlink()
    for table, spool in landing.take_spools():
        shape = db.sql(f"from raw.{table}")
        columns = ", ".join(f"{literal(name)}: '{kind}'" for name, kind in zip(shape.columns, shape.types, strict=True))
        db.execute(
            f"insert into raw.{table} from read_json({file_literal(spool)}, columns = {{{columns}}},"
            " format = 'newline_delimited', hive_partitioning = false,"
            f" maximum_object_size = {max(MIN_JSON_BUFFER, 2 * landing.longest_line)})"
        )
