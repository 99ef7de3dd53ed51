"""`queries restore`: a copy of the history takes the place of an output folder's."""

import shutil
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

import duckdb

from studymart.commands.last_output import Draft, connect, is_built, learn_recipes, upgrade
from studymart.commands.refresh import refresh
from studymart.errors import InputError
from studymart.places import CUTS, DATABASE
from studymart.publish.output.folder import building
from studymart.rounds.backup import SUFFIX, dump_history, fill_history, history_rows, open_copy
from studymart.rounds.history import copy_database, format_of, next_step, record_step
from studymart.rounds.ownership import differ, difference, has_a_record, queried_records
from studymart.rounds.renames import follow_rules
from studymart.rounds.returned import QUERY_FOLDER
from studymart.warehouse.sql import records

REPLACED = Path(QUERY_FOLDER, "replaced")
# The query ids and round numbers that a history has given out.
GIVEN_OUT = """
    select query_id, round from history.queries union select null, round from history.rounds union from history.retired
"""


@dataclass(frozen=True)
class Restored:
    n_rounds: int
    n_queries: int
    # The copy of what was there before.
    replaced: Path | None
    needs_run: bool
    warnings: list[str]
    lacks_cuts: bool = False


def restore_history(path: Path, out: Path, reason: str | None = None, by: str | None = None) -> Restored:
    with open_copy(path) as copy, building(out) as folder:
        db, replaced = _open_or_set_aside(out, folder)
        draft = Draft(out, folder, db)
        try:
            upgrade(draft)
            _refuse_another_study(copy, draft, path)
            if draft.db.sql("from history.study").fetchall():
                replaced = _free_name(out, "history", SUFFIX)
                (folder / REPLACED).mkdir(parents=True)
                (folder / replaced).write_bytes(dump_history(draft.db))
            if has_results := is_built(draft.db):
                learn_recipes(draft)
            _replace_history(draft.db, copy, "; ".join(filter(None, [f"From {path.name}", reason])), by)
            if has_results:
                refresh(draft.db, renews_findings=True)
            ((n_rounds, n_queries),) = draft.db.sql("""
                select
                    (select count(*) from history.rounds anti join history.undos using (round)),
                    (select count(distinct issue_id) from history.queries)
            """).fetchall()
            draft.publish()
        finally:
            draft.db.close()
    lacks_cuts = bool(n_rounds) and not has_results and not (out / CUTS).is_dir()
    return Restored(n_rounds, n_queries, replaced and out / replaced, not has_results, draft.warnings, lacks_cuts)


def _open_or_set_aside(out: Path, folder: Path) -> tuple[duckdb.DuckDBPyConnection, Path | None]:
    """A database that cannot be read is kept as it is, and an empty one takes its place."""
    copy_database(out, folder)
    with suppress(InputError):
        db = connect(folder, out)
        try:
            if format_of(db):
                dump_history(db)
            return db, None
        except duckdb.Error:
            db.close()
    kept = _free_name(out, "damaged", ".duckdb")
    (folder / REPLACED).mkdir(parents=True)
    for part in folder.glob(f"{DATABASE}*"):
        shutil.move(part, folder / f"{kept}{part.name.removeprefix(DATABASE)}")
    return connect(folder, out), kept


def _free_name(out: Path, stem: str, suffix: str) -> Path:
    stem = f"{stem}_{datetime.now(UTC):%Y-%m-%dT%H%M%SZ}"
    names = (REPLACED / f"{stem}{f'_{number}' if number > 1 else ''}{suffix}" for number in count(1))
    return next(name for name in names if not (out / name).exists())


def _refuse_another_study(copy: duckdb.DuckDBPyConnection, draft: Draft, path: Path) -> None:
    (theirs,) = records(copy, "from history.study")
    for ours in records(draft.db, "from history.study") or _study_of_the_rounds(draft.out):
        if ours["history_id"] == theirs["history_id"]:
            return
        reason = difference(theirs, ours) or ("its name differs" if differ(theirs, ours, "name") else None)
        queried = queried_records(copy)
        if not reason and queried and is_built(draft.db) and not has_a_record(draft.db, queried):
            reason = "the export has none of its records"
        if reason:
            raise InputError(
                f"{path}: this is the history of another study than the one in {draft.out} ({reason}), so nothing is "
                "changed. If it is the same study after all, restore into an empty folder, and run there."
            )


def _study_of_the_rounds(out: Path) -> list[dict[str, object]]:
    """Where the database is lost, the rounds' folders still tell whose output this is."""
    for path in sorted((out / QUERY_FOLDER).rglob(f"history*{SUFFIX}"), reverse=True):
        with suppress(InputError), open_copy(path) as copy:
            return records(copy, "from history.study")
    return []


def _replace_history(
    db: duckdb.DuckDBPyConnection, copy: duckdb.DuckDBPyConnection, reason: str, by: str | None
) -> None:
    db.execute(f"create temporary table given_out as {GIVEN_OUT}")
    step = max(next_step(db), next_step(copy))
    fill_history(db, history_rows(copy))
    db.execute(f"insert into history.retired from given_out except ({GIVEN_OUT})")
    record_step(db, "restore", by, reason, step)
    with suppress(duckdb.CatalogException):
        # The data that is loaded here counts as seen after all that the copy holds.
        db.execute(f"update raw.study set step = {step}")
        follow_rules(db)
