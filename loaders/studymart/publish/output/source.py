"""What an export reads: a database with the schemas `analysis` and `study`, and a few facts about its run."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from pathlib import Path

import duckdb
from pydantic import BaseModel

from studymart.publish.output.reading import read_output
from studymart.warehouse.settings import read_settings
from studymart.warehouse.sql import records


class InputFile(BaseModel, frozen=True):
    name: str
    sha256: str
    n_bytes: int


class Facts(BaseModel, frozen=True):
    """All that an export needs besides the tables. It can be stored as JSON, so a new key needs a default."""

    study_name: str | None
    version: str
    as_of: date
    inputs: list[InputFile]
    n_open_queries: int
    cut: str | None = None
    # The rest serves de-identification: the lists of study.yml, and names that the tables do not hold.
    settings: dict[str, list[str]] = {}
    site_labels: dict[str, str] = {}
    listed_events: list[str] = []
    id_parts: list[str] = []


@dataclass(frozen=True)
class Source:
    """The schemas are those of the connection's current database. The connection must be free to attach a file."""

    db: duckdb.DuckDBPyConnection
    facts: Facts


@contextmanager
def last_run(out: Path) -> Iterator[Source]:
    with read_output(out) as db:
        yield Source(db, read_facts(db))


def read_facts(db: duckdb.DuckDBPyConnection) -> Facts:
    """From a built study.duckdb."""
    (study,) = records(db, "select name as study_name, as_of from raw.study")
    (queries,) = records(db, "select n_open_issues as n_open_queries from main.study_summary")
    settings = read_settings(db).model_copy(update={"dictionary_fields": []})
    id_parts = "select name from intermediate.int_variables where key_part = 'patient' order by name"
    return Facts(
        **study,
        **queries,
        version=version("studymart"),
        inputs=[InputFile(**file) for file in records(db, "from raw.inputs order by name, sha256")],
        settings=settings.as_lists(),
        site_labels=dict(db.sql("select site, coalesce(label, site) from raw.sites order by site").fetchall()),
        listed_events=[event for (event,) in db.sql("select event from raw.events order by event").fetchall()],
        id_parts=[name for (name,) in db.sql(id_parts).fetchall()],
    )
