"""The `raw` schema, which holds what the loaders read."""

from importlib.resources import files

import duckdb

from studymart.shared.landing import Landing
from studymart.warehouse.sql import file_literal, literal

MIN_JSON_BUFFER = 1 << 20


def create_raw_schema(db: duckdb.DuckDBPyConnection) -> None:
    db.execute("drop schema if exists raw cascade")
    db.execute(files("studymart.warehouse").joinpath("raw_schema.sql").read_text(encoding="utf-8"))


def write_landing(landing: Landing, db: duckdb.DuckDBPyConnection) -> None:
    """Append all that was added since the last write."""
    for table, spool in landing.take_spools():
        shape = db.sql(f"from raw.{table}")
        columns = ", ".join(f"{literal(name)}: '{kind}'" for name, kind in zip(shape.columns, shape.types, strict=True))
        db.execute(
            f"insert into raw.{table} from read_json({file_literal(spool)}, columns = {{{columns}}},"
            " format = 'newline_delimited', hive_partitioning = false,"
            f" maximum_object_size = {max(MIN_JSON_BUFFER, 2 * landing.longest_line)})"
        )
