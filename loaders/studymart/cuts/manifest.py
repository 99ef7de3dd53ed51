"""cut.json: what a cut is. A released key stays, and a new one needs a default."""

from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel

from studymart.publish.output.source import Facts

FORMAT_VERSION = 1
MANIFEST, CHECKSUMS, SETTINGS = "cut.json", "SHA256SUMS", "study.yml"


class StoredTable(BaseModel, frozen=True):
    """`types` holds the columns whose type Parquet cannot keep, and `labels` those that have a comment."""

    schema_name: Literal["analysis", "study"]
    name: str
    file: str
    description: str | None = None
    types: dict[str, str] = {}
    labels: dict[str, str] = {}


class Manifest(BaseModel, frozen=True):
    kind: Literal["studymart cut"] = "studymart cut"
    format_version: int = FORMAT_VERSION
    name: str
    # Cuts are ordered by this and not by the clock, which can be wrong.
    number: int
    made_at: datetime
    round: int | None = None
    sent_on: date | None = None
    last_round: int
    source: str
    digest: str
    n_records: int
    n_rows: int
    run: Facts
    tables: list[StoredTable]
    # Views among the study's own models that could not be read.
    left_out: list[str] = []
