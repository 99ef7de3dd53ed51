"""The query history in study.duckdb: the one part of the output that cannot be built again."""

import getpass
import os
import shutil
from datetime import UTC, datetime
from importlib.resources import files
from pathlib import Path

import duckdb

from studymart.errors import InputError
from studymart.places import DATABASE
from studymart.warehouse.sql import identifier, literal

FORMAT_VERSION = 2
USER_VARIABLE = "STUDYMART_USER"


def copy_database(out: Path, folder: Path) -> None:
    """The copy can be opened while another program holds the original, and changed without harm to it."""
    for name in (DATABASE, f"{DATABASE}.wal"):
        if (out / name).exists():
            shutil.copyfile(out / name, folder / name)


def carry_history(out: Path, db: duckdb.DuckDBPyConnection, scratch: Path) -> None:
    """Bring the history of the last output into a new database."""
    if (out / DATABASE).exists():
        try:
            db.execute(f"attach {literal(out.resolve() / DATABASE)} as last (read_only)")
        except duckdb.Error:
            copy_database(out, scratch)
            try:
                db.execute(f"attach {literal(scratch.resolve() / DATABASE)} as last (read_only)")
            except duckdb.Error:
                raise unreadable(out) from None
        copy_history(db, "last")
        db.execute("detach last")
    migrate(db, out)


def copy_history(db: duckdb.DuckDBPyConnection, attached: str) -> None:
    tables = db.execute(
        "select table_name from duckdb_tables() where database_name = ? and schema_name = 'history'", [attached]
    )
    for (table,) in tables.fetchall():
        name = f"history.{identifier(table)}"
        db.execute(f"create schema if not exists history; create table {name} as from {attached}.{name}")


def unreadable(out: Path) -> InputError:
    return InputError(
        f"{out / DATABASE}: the file cannot be opened, and may hold the query history, so it is not replaced. "
        "Close the program that has it open, use 'studymart queries restore', or move it away to start afresh."
    )


def format_of(db: duckdb.DuckDBPyConnection) -> int:
    """0 where there is no history."""
    has_history = db.sql("""
        from duckdb_tables() where database_name = current_database() and schema_name = 'history'
        and table_name = 'format'
    """).fetchall()
    return int(db.sql("from history.format").fetchall()[0][0]) if has_history else 0


def migrate(db: duckdb.DuckDBPyConnection, out: Path, to: int = FORMAT_VERSION) -> None:
    version = format_of(db)
    if version > FORMAT_VERSION:
        raise InputError(f"{out / DATABASE}: a newer studymart wrote its query history. Upgrade studymart.")
    for step in range(version + 1, to + 1):
        db.execute(files("studymart.rounds").joinpath(f"history_v{step}.sql").read_text(encoding="utf-8"))


def next_step(db: duckdb.DuckDBPyConnection) -> int:
    tables = ("steps", "rounds", "answers", "resolutions", "rules")
    steps = " union all ".join(f"select step from history.{table}" for table in tables)
    return int(db.sql(f"select coalesce(max(step), 0) + 1 from ({steps})").fetchall()[0][0])


def current_user() -> str:
    try:
        return os.environ.get(USER_VARIABLE, "").strip() or getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def record_step(
    db: duckdb.DuckDBPyConnection,
    command: str,
    by: str | None = None,
    reason: str | None = None,
    step: int | None = None,
) -> int:
    """Note who changes the history, when and why. Returns the number that the change's rows carry."""
    step = step or next_step(db)
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    db.execute(
        "insert into history.steps values (?, ?, ?, ?, ?)",
        [step, command, (by or "").strip() or current_user(), now, (reason or "").strip() or None],
    )
    return step


def _record_run(db: duckdb.DuckDBPyConnection) -> None:
    """A run is a step only if it stored something."""
    unrecorded = db.sql("""
        select step from raw.study
        semi join (
            select step from history.answers union select step from history.resolutions
            union select step from history.rules
        ) using (step)
        anti join history.steps using (step)
    """)
    for (step,) in unrecorded.fetchall():
        record_step(db, "run", step=step)


def store_answers(db: duckdb.DuckDBPyConnection) -> None:
    """An answer that is already stored is not news, however often its file is passed.

    But a sheet that was found in a folder stays there to be edited, so in it an answer can be changed and changed back.
    """
    db.execute(f"""
        update raw.study set step = coalesce(step, {next_step(db)});

        update raw.answers set answer_id = case
            when split_part(last.answer_id, '-', 1) = answers.answer_id then last.answer_id
            else answers.answer_id || '-' || study.step
        end
        from raw.study, (
            select file_name, query_id, round, arg_max(answer_id, step) as answer_id from history.answers
            where contains(file_name, '/') group by all having count(*) = count(distinct step)
        ) as last
        where (answers.file_name, answers.query_id, answers.round) = (last.file_name, last.query_id, last.round)
            and answers.answer_id in (select answer_id from history.answers);

        insert into history.answers
        select distinct on (answer_id) answers.* replace (study.step as step, study.as_of as received_on)
        from raw.answers anti join history.answers as stored using (answer_id), raw.study
        order by answer_id, file_name, line;
    """)
    _record_run(db)


def remember(db: duckdb.DuckDBPyConnection, *, trusts_export: bool = True) -> None:
    """Store what the models have worked out and the next run's data may no longer show.

    A stored resolution ends the answers before it, so an export that may be the wrong one stores none.
    """
    db.execute(f"""
        insert into history.queries by name
        select * exclude (is_stored) from queries.qry_queries anti join history.queries as stored using (issue_id);

        insert into history.answer_links
        select answer_id, issue_id, round, value from queries.qry_answers
        anti join history.answer_links using (answer_id)
        where issue_id is not null;

        insert into history.resolutions
        select issue_id, study.step, study.as_of from queries.qry_states, raw.study
        where is_newly_resolved and {trusts_export}
        except from history.resolutions;
    """)
    _record_run(db)
