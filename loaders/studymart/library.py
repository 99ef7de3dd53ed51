"""studymart from Python: an output folder's tables as pandas frames."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from studymart.errors import InputError, did_you_mean
from studymart.publish.formats.names import DEFAULT_FORMATS, read_formats
from studymart.publish.output.reading import read_output
from studymart.warehouse.sql import identifier, literal

PathName = str | PathLike[str]
# Where a name without a schema is looked for, in this order.
SCHEMAS = ("analysis", "main", "study", "forms")
NULLABLE = {
    "boolean": "boolean",
    "varchar": "string",
    **dict.fromkeys(("tinyint", "smallint", "integer", "bigint", "utinyint", "usmallint", "uinteger"), "Int64"),
    "ubigint": "UInt64",
    **dict.fromkeys(("float", "double", "decimal", "hugeint"), "Float64"),
}
TABLES = "select table_schema, table_name from information_schema.tables where table_catalog = current_database()"


@dataclass(frozen=True)
class StudyOutput:
    """Each call reads the folder anew and holds nothing open, so a run can replace it at any time."""

    folder: Path

    @property
    def patients(self) -> pd.DataFrame:
        """One row per patient."""
        return self.table("analysis.patients")

    @property
    def visits(self) -> pd.DataFrame:
        """One row per patient and visit."""
        return self.table("analysis.visits")

    @property
    def adverse_events(self) -> pd.DataFrame:
        """One row per recorded event."""
        return self.table("analysis.adverse_events")

    @property
    def issues(self) -> pd.DataFrame:
        """One row per problem in the data."""
        return self.table("main.issues")

    @property
    def tables(self) -> list[str]:
        """The names of the public tables, as `schema.name`."""
        with read_output(self.folder) as db:
            return [name for name, (schema, _) in _tables(db).items() if schema in SCHEMAS]

    def table(self, name: str) -> pd.DataFrame:
        """A table by `name` or `schema.name`. The frame's `attrs["labels"]` holds its columns' labels."""
        with read_output(self.folder) as db:
            tables = _tables(db)
            spellings = (spelling.lower() for spelling in (name, *(f"{schema}.{name}" for schema in SCHEMAS)))
            by_lower_case = {known.lower(): place for known, place in tables.items()}
            found = next((by_lower_case[spelling] for spelling in spellings if spelling in by_lower_case), None)
            if found is None:
                known = tables if "." in name else [table for schema, table in tables.values() if schema in SCHEMAS]
                raise InputError(f"{self.folder}: there is no table '{name}'.{did_you_mean(name, known)}")
            frame = _frame(db.execute(f"from {'.'.join(map(identifier, found))}"))
            frame.attrs["labels"] = _labels(db, *found)
            return frame

    def sql(self, query: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pd.DataFrame:
        """The answer to a query in DuckDB's SQL. `visits` means `analysis.visits`, and `main.visits` the mart."""
        with read_output(self.folder) as db:
            present = {schema for schema, _ in db.sql(TABLES).fetchall()}
            db.execute(f"set search_path = {literal(','.join(schema for schema in SCHEMAS if schema in present))}")
            return _frame(db.execute(query, parameters))


def open(out: PathName = "output") -> StudyOutput:
    """The output folder of a run, to read."""
    folder = Path(out).expanduser()
    folder = folder.parent if folder.suffix == ".duckdb" and folder.is_file() else folder
    with read_output(folder):
        return StudyOutput(folder.resolve())


def run(
    paths: PathName | Iterable[PathName],
    out: PathName = "output",
    *,
    config: PathName | None = None,
    as_of: date | str | None = None,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    encoding: str | None = None,
    memory_limit: str | None = None,
    since: str | None = None,
) -> StudyOutput:
    """Does what `studymart run` does, without printing, and opens the result."""
    from studymart.commands.run import Steps, run_study
    from studymart.commands.study import find_study
    from studymart.config.options import known_encoding, memory_size, read_day
    from studymart.warehouse.dbt import start_dbt

    files = [Path(path).expanduser() for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    if not files:
        raise InputError("No files are given. Pass a study's exports, or their folder.")
    chosen = read_formats(formats if isinstance(formats, str) else ",".join(formats))
    day = date(as_of.year, as_of.month, as_of.day) if isinstance(as_of, date) else read_day(as_of)
    with start_dbt(memory_size(memory_limit)) as dbt:
        study = find_study(files, Path(config).expanduser() if config else None, day, known_encoding(encoding), since)
        run_study(study, Path(out).expanduser(), dbt, Steps(), chosen)
    return open(out)


def _tables(db: duckdb.DuckDBPyConnection) -> dict[str, tuple[str, str]]:
    return {f"{schema}.{name}": (schema, name) for schema, name in sorted(db.sql(TABLES).fetchall())}


def _labels(db: duckdb.DuckDBPyConnection, schema: str, table: str) -> dict[str, str]:
    comments = """
        select column_name, comment from duckdb_columns()
        where database_name = current_database() and schema_name = $1 and table_name = $2 and comment is not null
    """
    labels = "select name, label from analysis.dictionary where $1 = 'analysis' and table_name = $2 and label != ''"
    return {name: text for query in (comments, labels) for name, text in db.execute(query, [schema, table]).fetchall()}


def _frame(result: duckdb.DuckDBPyConnection) -> pd.DataFrame:
    """A column's type does not depend on whether it has a blank. DuckDB gives an ENUM as an ordered categorical."""
    kinds = [column[1].id for column in result.description]
    frame = result.df()
    types = {name: NULLABLE[kind] for name, kind in zip(frame.columns, kinds, strict=True) if kind in NULLABLE}
    return frame.astype(types).copy()
