"""The tables that are exported, and the names of their files."""

import re
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import duckdb

from studymart.publish.formats.csv_files import NARROW_MARTS, wide_tables
from studymart.warehouse.sql import identifier

FORMS = "forms"
LONGEST_FILE_NAME = 120


@dataclass(frozen=True)
class Table:
    schema: str
    name: str
    file_name: str

    @property
    def sql(self) -> str:
        return f"{identifier(self.schema)}.{identifier(self.name)}"

    @property
    def title(self) -> str:
        return f"{FORMS}.{self.name}" if self.schema == FORMS else self.name

    def new_file(self, folder: Path, suffix: str) -> Path:
        """Forms have a folder of their own, since a form may be called `visits`."""
        home = folder / FORMS if self.schema == FORMS else folder
        home.mkdir(exist_ok=True)
        return home / f"{self.file_name}.{suffix}"


def exported_tables(db: duckdb.DuckDBPyConnection) -> list[Table]:
    marts = [Table("main", name, name) for name in (*wide_tables(db), *NARROW_MARTS)]
    taken: set[str] = set()
    forms = db.sql("select table_name from form_tables").fetchall()
    return marts + [Table(FORMS, name, free_name(name, LONGEST_FILE_NAME, taken)) for (name,) in forms]


def free_name(wanted: str, longest: int, taken: set[str]) -> str:
    """A name that any file system and Excel accept and that is not taken in any case. It is added to `taken`."""
    plain = re.sub(r"[^\w.-]|^\.", "_", wanted, flags=re.ASCII)
    endings = (f"~{number}" if number > 1 else "" for number in count(1))
    names = (plain[: longest - len(ending)] + ending for ending in endings)
    name = next(name for name in names if name.lower() not in taken)
    taken.add(name.lower())
    return name
