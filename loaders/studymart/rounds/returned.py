"""Finding the sheets that came back: where `send` put them, and in the folders inside a given folder."""

import os
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any

import duckdb

from studymart.checksums import checksum
from studymart.errors import InputError
from studymart.places import DATABASE
from studymart.rounds.answers import land_answers
from studymart.rounds.sites import ConsoleNames
from studymart.sources.files.kinds import is_answers
from studymart.sources.files.table import open_table
from studymart.sources.landing import Landing
from studymart.warehouse.sql import records

QUERY_FOLDER = "queries"
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
# A larger workbook in a subfolder is an old export, and slow to open.
LARGEST_SHEET = 30_000_000


def unanswered_checksums(db: duckdb.DuckDBPyConnection) -> set[str]:
    return {sha256 for (sha256,) in db.sql("select sha256 from history.sheets").fetchall()}


def land_returned_sheets(
    given: Sequence[Path], passed: Collection[Path], out: Path, unanswered: Collection[str], landing: Landing
) -> None:
    """`passed` are the files that the run reads anyway, and `unanswered` the checksums of the sheets as sent."""
    seen = {path.resolve() for path in passed}
    homes = [(out, out / QUERY_FOLDER), *((folder, folder) for folder in given if folder.is_dir())]
    for home, folder in homes:
        for path in _files(folder, out, landing):
            if path.resolve() in seen:
                continue
            seen.add(path.resolve())
            name = path.relative_to(home).as_posix()
            try:
                if _may_be_a_sheet(path) and checksum(path) not in unanswered and is_answers(table := open_table(path)):
                    land_answers(table, landing, found_as=name)
            except (InputError, OSError):
                message = "The file cannot be read, so any answers in it are not. Save it again as an Excel workbook."
                landing.notice("answers_not_read", name, message)


def _files(folder: Path, out: Path, landing: Landing) -> Iterator[Path]:
    for place, inner, names in os.walk(folder):
        here = Path(place)
        if here != folder and (DATABASE in names or here.resolve() == out.resolve()):
            # Another history gave those sheets their ids, and may have given the same id to another query.
            if here.resolve() != out.resolve() and QUERY_FOLDER in inner:
                message = "This is another output folder, so its sheets are not read. Pass a workbook to have it read."
                landing.notice("answers_not_read", here.relative_to(folder).as_posix(), message)
            inner.clear()
            continue
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        # Hidden files hold partial work; ~$ files are Excel's locks.
        yield from (here / name for name in sorted(names) if name[0] not in ".~" and (here / name).is_file())


def _may_be_a_sheet(path: Path) -> bool:
    if path.suffix.lower() == ".csv":
        with path.open("rb") as file:
            return b"Query ID" in file.read(4096)
    return path.suffix.lower() in WORKBOOK_SUFFIXES and path.stat().st_size <= LARGEST_SHEET


def answers_read(db: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    """For summary.json: what this run's files held, and the sites that have said nothing to their last round."""
    files = """
        select
            given.file_name as file,
            count(*) filter (is_answered) as n_answers,
            count(*) filter (is_answered and answers.step = study.step and answers.file_name = given.file_name) as n_new
        from raw.answers as given inner join queries.qry_answers as answers using (answer_id), raw.study
        group by all order by all
    """
    silent = "select site, last_round, n_awaited from query_sites where n_answered_last_round = 0 and n_awaited > 0"
    names = ConsoleNames(db)
    return {
        "files": records(db, files),
        "silent_sites": [row | {"site": names.of(row["site"])} for row in records(db, silent)],
    }
