"""What surrounds `export --deidentify`: its settings in a run, and the copies of its key in the backup folder."""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import duckdb

from studymart.errors import InputError, did_you_mean
from studymart.places import DEIDENTIFICATION_KEY
from studymart.publish.output.reading import read_output
from studymart.rounds.backup import BackupFolder
from studymart.warehouse.settings import read_settings
from studymart.whole_files import write_whole


def unknown_names(db: duckdb.DuckDBPyConnection) -> list[str]:
    """Warnings of the names under `deidentify` that would stop an export, and that a cut would keep for good."""
    settings = read_settings(db)
    lists = {
        "birth_date": [settings.deidentify_birth_date] if settings.deidentify_birth_date else [],
        "drop": settings.deidentify_drop,
        "keep": settings.deidentify_keep,
    }
    named = [(key, name) for key, names in lists.items() for name in sorted(names)]
    variables = "select distinct lower(unnest([name, coalesce(field, name)])) from analysis.dictionary"
    known = [name for (name,) in db.sql(variables).fetchall()] if named else []
    return [
        f"Warning: study.yml (deidentify.{key}): no analysis table has a variable '{name}'."
        f"{did_you_mean(name, known)} 'studymart export --deidentify' stops until it is mended."
        for key, name in named
        if name.lower() not in known
    ]


class KeptKey:
    """The output folder's key and its copies. No copy is ever replaced, so a new key cannot wipe out an older one."""

    def __init__(self, out: Path) -> None:
        self._path = out / DEIDENTIFICATION_KEY
        self._backup: BackupFolder | None = None
        # A cut can be exported from a folder without a database.
        with suppress(InputError, duckdb.CatalogException), read_output(out) as db:
            self._backup = BackupFolder.of(db)

    def bring_back(self) -> list[str]:
        """Put the latest copy in the place of a key that is lost. Returns what to tell the user."""
        if self._path.exists():
            return []
        for copy in self._copies()[-1:]:
            self._path.parent.mkdir(mode=0o700, exist_ok=True)
            write_whole(self._path, copy.read_bytes())
            return [f"The key was missing, and is restored from {copy}."]
        return [
            "This key is new. If the study has shared data before, put the earlier key in its place and export again, "
            "or the patients have other ids than then."
        ]

    def back_up(self) -> list[str]:
        """Returns what to tell the user."""
        if self._backup and self._path.exists():
            content = self._path.read_bytes()
            try:
                if content not in (copy.read_bytes() for copy in self._copies()[-1:]):
                    self._backup.write("key", f"{datetime.now(UTC):%Y-%m-%dT%H%M%S.%fZ}.json", content)
            except OSError as error:
                return [f"Warning: the key is not copied to {self._backup.path} ({error.strerror}). Check 'backup'."]
            return [f"It has a copy in {self._backup.path}."]
        return ["Back it up, or name a folder under 'backup' in study.yml."]

    def _copies(self) -> list[Path]:
        return self._backup.files("key", "*.json") if self._backup else []
