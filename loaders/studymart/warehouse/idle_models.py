"""Models to which a study gives no work. Each would cost a run 30 ms, so an empty table stands in for it.

Their columns are the same for every study. A run that finds none in the cache builds all models, and notes them there.
"""

import json
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import duckdb

from studymart.warehouse.sql import identifier


class Shape(NamedTuple):
    model: str
    schema: str
    tags: list[str]
    columns: str = ""


def idle_tags(db: duckdb.DuckDBPyConnection) -> set[str]:
    query = files(__package__).joinpath("idle_models.sql").read_text(encoding="utf-8")
    return {tag for (tag,) in db.sql(query).fetchall()}


def stand_in(db: duckdb.DuckDBPyConnection, shapes: Path) -> list[str]:
    """Make an empty table for each idle model that is not built yet, and return their names."""
    tags = idle_tags(db)
    idle = [shape for shape in (Shape(*each) for each in json.loads(shapes.read_bytes())) if tags & set(shape.tags)]
    schemas = "".join(f"create schema if not exists {schema};" for schema in {shape.schema for shape in idle})
    tables = "".join(f"create table if not exists {each.schema}.{each.model} ({each.columns});" for each in idle)
    db.execute(f"begin; {schemas} {tables} commit")
    return [shape.model for shape in idle]


def note_shapes(db: duckdb.DuckDBPyConnection, built: Iterable[Shape], shapes: Path) -> None:
    noted = []
    for shape in built:
        table = db.sql(f"from {shape.schema}.{shape.model}")
        columns = (f"{identifier(name)} {kind}" for name, kind in zip(table.columns, table.types, strict=True))
        noted.append(shape._replace(columns=", ".join(columns)))
    shapes.write_text(json.dumps(noted), encoding="utf-8")
