"""The output folder, as the app reads it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb

from studymart.errors import InputError
from studymart.places import DATABASE
from studymart.publish.output.folder import WRITTEN
from studymart.warehouse.sql import literal

FIRST_FILES = ("report.html", "visits.csv", "adverse_events.csv", "issues.csv", "data_dictionary.csv")


@dataclass(frozen=True)
class OutputFolder:
    path: Path

    @property
    def has_database(self) -> bool:
        return (self.path / DATABASE).exists()

    def stamp(self) -> tuple[tuple[int, int] | None, ...]:
        """Changes whenever a command replaces the database or writes another file."""
        return tuple(_version(self.path / name) for name in (DATABASE, WRITTEN))

    @contextmanager
    def connect(self) -> Iterator[duckdb.DuckDBPyConnection]:
        """The file is open for one answer only, so a run is never in the app's way, nor the app in a run's."""
        # `connect(path)` could hand back the replaced file from DuckDB's cache. Nothing may spill to disk.
        with duckdb.connect(config={"temp_directory": ""}) as db:
            try:
                db.execute(f"attach {literal(self.path.resolve() / DATABASE)} as study (read_only); use study")
            except duckdb.Error:
                raise InputError(
                    f"{self.path / DATABASE}: the file cannot be opened. Close the program that is writing to it, "
                    "then load this page again."
                ) from None
            db.execute("set enable_progress_bar = false")
            yield db

    def files(self) -> dict[str, Path]:
        """What may be downloaded: the results that studymart wrote, and nothing else in the folder."""
        listing = self.path / WRITTEN
        names = set(listing.read_text(encoding="utf-8").splitlines() if listing.exists() else []) | set(FIRST_FILES)
        ordered = [*FIRST_FILES, *sorted(names - set(FIRST_FILES))]
        return {name: self.path / name for name in ordered if not name.startswith(".") and (self.path / name).is_file()}


def _version(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns
