"""A study.duckdb and the dbt process that builds in it. Only one of the two may have the file open at a time."""

from dataclasses import dataclass
from pathlib import Path

import duckdb

from studymart.shared.places import DATABASE
from studymart.warehouse.dbt import Dbt


@dataclass(frozen=True)
class Warehouse:
    folder: Path
    dbt: Dbt

    def connect(self) -> duckdb.DuckDBPyConnection:
        db = duckdb.connect(self.folder.resolve() / DATABASE, config={"memory_limit": self.dbt.memory_limit or "80%"})
        db.execute("set enable_progress_bar = false")
        return db
