"""A folder's public tables and files at one moment, without the ids and checksums that differ in every run."""

import hashlib
import re
from pathlib import Path

from compare.recorder.readers import read
from compare.recorder.recording import Table

RANDOM_COLUMNS = ("load_id", "history_id")
HEXADECIMAL = re.compile(r"[0-9a-f]{32,64}")


class Snapshots:
    def __init__(self, work: Path) -> None:
        self._work = str(work)
        self._names: dict[str, str] = {}
        self._read: dict[tuple[Path, str], dict[str, Table]] = {}

    def of(self, path: Path) -> dict[str, Table]:
        tables: dict[str, Table] = {}
        for file in sorted(filter(Path.is_file, [path, *path.rglob("*")])):
            if any(part.startswith(".") for part in file.parts):
                continue
            digest = hashlib.sha256(file.read_bytes()).hexdigest()
            # The file's content is compared, and its bytes may hold the time.
            self._names[digest] = "<checksum of a written file>"
            if (file, digest) not in self._read:
                self._read[file, digest] = read(file)
            tables |= self._read[file, digest]
        for table in tables.values():
            for place, column in enumerate(table.columns):
                if column in RANDOM_COLUMNS:
                    self._names |= {str(row[place]): f"<{column}>" for row in table.rows}
        return {name: self._masked_table(table) for name, table in tables.items()}

    def masked(self, text: str) -> str:
        text = text.replace(self._work, "<folder>")
        return HEXADECIMAL.sub(lambda found: self._names.get(found[0], found[0]), text)

    def _masked_table(self, table: Table) -> Table:
        # Shorter text can hold neither a path nor an id.
        rows = [[self.masked(cell) if cell and len(cell) > 31 else cell for cell in row] for row in table.rows]
        return Table(table.columns, rows)
