"""A study.duckdb and the dbt process that builds in it. Only one of the two may have the file open at a time."""

from dataclasses import dataclass
from pathlib import Path

import duckdb

from studymart.places import DATABASE
from studymart.warehouse.dbt import Dbt

# Most R and BI clients have DuckDB 1.4. A file keeps the version and the block size that it was created with.
STORAGE_VERSION = "v1.4.0"
# Each table takes at least one block, so small blocks keep a small study's file small. Long tables take twice as
# long to store in them, so a large study gets DuckDB's usual size.
SMALL_BLOCK, USUAL_BLOCK = 16_384, 262_144
LARGE_INPUT = 5_000_000


def connect_privately(folder: Path, memory_limit: str | None = None) -> duckdb.DuckDBPyConnection:
    """To the database of a folder that is being built, and so is flushed to disk only when it is published."""
    # A vacuum would write every table again, to merge the small row groups that profiles.yml asks for.
    config = {"memory_limit": memory_limit or "80%", "fsync_mode": "none", "max_vacuum_tasks": "0"}
    db = duckdb.connect(folder.resolve() / DATABASE, config={**config})
    db.execute("set enable_progress_bar = false")
    return db


@dataclass(frozen=True)
class Warehouse:
    folder: Path
    dbt: Dbt

    def create(self, input_bytes: int) -> None:
        block_size = SMALL_BLOCK if input_bytes < LARGE_INPUT else USUAL_BLOCK
        duckdb.connect(
            self.folder.resolve() / DATABASE,
            config={"storage_compatibility_version": STORAGE_VERSION, "default_block_size": block_size},
        ).close()

    def connect(self) -> duckdb.DuckDBPyConnection:
        return connect_privately(self.folder, self.dbt.memory_limit)
