"""A study.duckdb and the dbt process that builds in it. Only one of the two may have the file open at a time."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb

from studymart.errors import NoRoomError
from studymart.shared.places import DATABASE
from studymart.warehouse.dbt import SHAPES_FILE, Dbt
from studymart.warehouse.idle_models import Shape, idle_tags, note_shapes, stand_in

# Most R and BI clients have DuckDB 1.4. A file keeps the version and the block size that it was created with.
STORAGE_VERSION = "v1.4.0"
# Each table takes at least one block, so small blocks keep a small study's file small. Long tables take twice as
# long to store in them, so a large study gets DuckDB's usual size.
SMALL_BLOCK, USUAL_BLOCK = 16_384, 262_144
LARGE_INPUT = 5_000_000
# DuckDB keeps every block that it has read or written while it has room, which gains a build little.
LEAST_MEMORY_AIM, MEMORY_PER_LOADED_BYTE = 2_400_000_000, 10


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

    def build_all(self) -> None:
        """Build every model to which the study gives work."""
        shapes = self.dbt.target / SHAPES_FILE
        if shapes.exists():
            with self.connect() as db:
                stand_in(db, shapes)
                tags = sorted(idle_tags(db))
            # By tag, since dbt searches all its nodes for each thing that is named.
            self._build_sparingly([f"package:studymart,tag:{tag}" for tag in tags])
            return
        self._build_sparingly([])
        with self.connect() as db:
            note_shapes(db, (Shape(*model) for model in self.dbt.tagged_models), shapes)
        self.dbt.keep(SHAPES_FILE)

    def _build_sparingly(self, skipped: list[str]) -> None:
        """In modest memory, and once more in all there is if that was too little."""
        self.dbt.memory_aim, warnings = self._memory_aim(), [*self.dbt.warnings]
        try:
            self.dbt.build(skipped=skipped)
        except NoRoomError:
            if not self.dbt.memory_aim:
                raise
            self.dbt.memory_aim, self.dbt.warnings = None, warnings
            self.dbt.build(skipped=skipped)
        finally:
            self.dbt.memory_aim = None

    def _memory_aim(self) -> str | None:
        aim = max(LEAST_MEMORY_AIM, MEMORY_PER_LOADED_BYTE * (self.folder / DATABASE).stat().st_size)
        return None if self.dbt.memory_limit or aim >= _usual_memory_limit() else f"{aim}B"


@cache
def _usual_memory_limit() -> int:
    with duckdb.connect() as db:
        ((n_bytes,),) = db.sql("select parse_formatted_bytes(current_setting('memory_limit'))").fetchall()
    return int(n_bytes)
