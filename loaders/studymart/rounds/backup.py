"""Copies of the query history: its tables as JSON, packed with gzip, whose checksum shows any damage."""

import gzip
import json
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import duckdb

from studymart.errors import InputError
from studymart.rounds.history import FORMAT_VERSION, copy_history, format_of, migrate
from studymart.rounds.ownership import QUERIED_RECORDS
from studymart.warehouse.settings import read_settings
from studymart.warehouse.sql import identifier, literal
from studymart.whole_files import write_whole

SUFFIX = ".backup"
FORMAT_KEY = "studymart_query_history"
DUCKDB_MARK = slice(8, 12), b"DUCK"


def dump_history(db: duckdb.DuckDBPyConnection) -> bytes:
    tables = (
        f'"{name}": ' + db.sql(f"select to_json(coalesce(list(row), [])) from history.{name} as row").fetchall()[0][0]
        for name in history_tables(db)
    )
    text = f'{{"{FORMAT_KEY}": {format_of(db)}, "tables": {{\n' + ",\n".join(tables) + "\n}}\n"
    return gzip.compress(text.encode(), compresslevel=6, mtime=0)


def history_rows(db: duckdb.DuckDBPyConnection) -> dict[str, list[dict[str, object]]]:
    return dict(json.loads(gzip.decompress(dump_history(db)))["tables"])


def history_tables(db: duckdb.DuckDBPyConnection) -> list[str]:
    found = db.sql("""
        select table_name from duckdb_tables()
        where database_name = current_database() and schema_name = 'history' order by table_name
    """)
    return [name for (name,) in found.fetchall()]


def open_copy(path: Path) -> duckdb.DuckDBPyConnection:
    """A database in memory with the history of a copy, or of a study.duckdb, in today's format."""
    if path.is_dir() and (copies := list(path.rglob(f"history*{SUFFIX}"))):
        newest = max(copies, key=lambda copy: copy.stat().st_mtime_ns)
        raise InputError(f"{path}: this is a folder. Give one of the copies in it; the newest is {newest}")
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Give a file history*{SUFFIX} from a round's folder.")
    db = duckdb.connect(config={"temp_directory": ""})
    try:
        with path.open("rb") as file:
            is_database = file.read(12)[DUCKDB_MARK[0]] == DUCKDB_MARK[1]
        if is_database:
            db.execute(f"attach {literal(path.resolve())} as copied (read_only)")
            copy_history(db, "copied")
            db.execute("detach copied")
        else:
            content = json.loads(gzip.decompress(path.read_bytes()))
            _refuse_newer(content[FORMAT_KEY], path)
            migrate(db, path.parent, to=content[FORMAT_KEY])
            fill_history(db, content["tables"])
        _refuse_newer(format_of(db), path)
        migrate(db, path.parent)
        ((_,),) = db.sql("select history_id from history.study").fetchall()
    except (gzip.BadGzipFile, zlib.error, EOFError, ValueError, LookupError, TypeError, duckdb.Error):
        db.close()
        raise InputError(
            f"{path}: the file is damaged, or is no copy of a query history, so nothing is changed. Try another copy."
        ) from None
    return db


def fill_history(db: duckdb.DuckDBPyConnection, tables: dict[str, list[dict[str, object]]]) -> None:
    """Replace the rows of every table."""
    for name in history_tables(db):
        shape = db.sql(f"from history.{identifier(name)}")
        structure = json.dumps([dict(zip(shape.columns, map(str, shape.types), strict=True))])
        db.execute(f"delete from history.{identifier(name)}")
        db.execute(
            f"insert into history.{identifier(name)}"
            f" select row.* from (select unnest(from_json_strict(?, {literal(structure)})) as row)",
            [json.dumps(tables[name])],
        )


def _refuse_newer(version: int, path: Path) -> None:
    if version > FORMAT_VERSION:
        raise InputError(f"{path}: a newer studymart wrote this query history. Upgrade studymart.")


@dataclass(frozen=True)
class BackupFolder:
    """The folder that `backup` in study.yml names. Several studies may share it, so each file bears its study's id."""

    path: Path
    home: Path
    study_id: str

    @classmethod
    def of(cls, db: duckdb.DuckDBPyConnection) -> Self | None:
        settings = read_settings(db)
        if not settings.backup_folder:
            return None
        ((history_id,),) = db.sql("select history_id from history.study").fetchall()
        return cls(Path(settings.backup_folder), Path(settings.backup_home or "/"), history_id[:8])

    def files(self, kind: str, pattern: str) -> list[Path]:
        return sorted(self.path.glob(f"{kind}_{self.study_id}_{pattern}"))

    def write(self, kind: str, name: str, content: bytes) -> None:
        # The folder of a study.yml that has been moved or removed is not made anew.
        self.home.stat()
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_whole(self.path / f"{kind}_{self.study_id}_{name}", content)


class Backup:
    """The history, on its way to the backup folder. It is written once the output is."""

    def __init__(self, db: duckdb.DuckDBPyConnection, round_number: int | None = None) -> None:
        self._folder = BackupFolder.of(db) if db.sql(f"{QUERIED_RECORDS} limit 1").fetchall() else None
        self._names = [*([f"round_{round_number:03}"] if round_number else []), "latest"]
        self._content = dump_history(db) if self._folder else b""

    def write(self) -> list[str]:
        """Returns a warning where it fails: the output is whole, and holds the history itself."""
        if self._folder:
            try:
                for name in self._names:
                    self._folder.write("history", name + SUFFIX, self._content)
            except OSError as error:
                place = self._folder.path
                return [f"Warning: the history is not copied to {place} ({error.strerror}). Check 'backup'."]
        return []
