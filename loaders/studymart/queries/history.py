"""The query history in study.duckdb: the one part of the output that cannot be built again."""

import shutil
from importlib.resources import files
from pathlib import Path

import duckdb

from studymart.errors import InputError
from studymart.shared.places import DATABASE
from studymart.warehouse.sql import identifier, literal, records

FORMAT_VERSION = 1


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
        tables = db.sql(
            "select table_name from duckdb_tables() where database_name = 'last' and schema_name = 'history'"
        )
        for (table,) in tables.fetchall():
            name = f"history.{identifier(table)}"
            db.execute(f"create schema if not exists history; create table {name} as from last.{name}")
        db.execute("detach last")
    migrate(db, out)


def unreadable(out: Path) -> InputError:
    return InputError(
        f"{out / DATABASE}: the file cannot be opened, and may hold the query history, so it is not replaced. "
        "Close the program that has it open, restore it from a backup, or move it away to start afresh."
    )


def migrate(db: duckdb.DuckDBPyConnection, out: Path) -> None:
    has_history = db.sql("from duckdb_tables() where schema_name = 'history' and table_name = 'format'").fetchall()
    version = db.sql("from history.format").fetchall()[0][0] if has_history else 0
    if version > FORMAT_VERSION:
        raise InputError(f"{out / DATABASE}: a newer studymart wrote its query history. Upgrade studymart.")
    for step in range(version + 1, FORMAT_VERSION + 1):
        db.execute(files("studymart.queries").joinpath(f"history_v{step}.sql").read_text(encoding="utf-8"))


def next_step(db: duckdb.DuckDBPyConnection) -> int:
    steps = " union all ".join(f"select step from history.{table}" for table in ("rounds", "answers", "resolutions"))
    return int(db.sql(f"select coalesce(max(step), 0) + 1 from ({steps})").fetchall()[0][0])


def store_answers(db: duckdb.DuckDBPyConnection) -> None:
    """An answer that is already stored is not news, however often its file is passed."""
    db.execute(f"""
        update raw.study set step = {next_step(db)};

        insert into history.answers
        select distinct on (answer_id) answers.* replace (study.step as step, study.as_of as received_on)
        from raw.answers anti join history.answers as stored using (answer_id), raw.study;
    """)


def claim_history(db: duckdb.DuckDBPyConnection, out: Path) -> None:
    """Refuse a history that another study wrote, and note whose it is."""
    db.execute("""
        create temporary table this_study as
        select
            source, name, project_id,
            if(
                source = 'redcap',
                (select list(item) from raw.settings where setting = 'dictionary_field'),
                (select list(distinct lower(title)) from raw.columns where role is null)
            ) as fields
        from raw.study
    """)
    (this,) = records(db, "from this_study")
    for last in records(db, "from history.study where exists (from history.queries)"):
        shared = len(set(this["fields"] or []) & set(last["fields"]))
        reasons = {
            "its kind of export differs": this["source"] != last["source"],
            "its REDCap project id differs": None not in (this["project_id"], last["project_id"])
            and this["project_id"] != last["project_id"],
            "many of its fields differ": 3 * shared < 2 * min(len(this["fields"] or []), len(last["fields"])),
            "its name differs, and it has none of the queried records": None not in (this["name"], last["name"])
            and this["name"] != last["name"]
            and not _has_a_queried_record(db),
        }
        for reason in (reason for reason, holds in reasons.items() if holds):
            raise InputError(
                f"{out}: this folder holds the queries of another study ({reason}). Give --out another folder."
            )
    # A partial export, or one without the project's id, does not make the history forget what it knew.
    db.execute("""
        create or replace table history.study as
        select
            this_study.source,
            coalesce(this_study.name, last.name) as name,
            coalesce(this_study.project_id, last.project_id) as project_id,
            list_distinct(coalesce(this_study.fields, []) || coalesce(last.fields, [])) as fields
        from this_study
        left join history.study as last on exists (from history.queries)
    """)


def _has_a_queried_record(db: duckdb.DuckDBPyConnection) -> bool:
    found = db.sql("""
        from raw.rows
        inner join raw.files using (file_id)
        inner join raw.columns
            on columns.role = 'record' and (columns.file_id = files.file_id or columns.variable is null)
        where trim(string_split(cells, chr(31))[column_id - column_offset]) in (select record_id from history.queries)
        limit 1
    """)
    return bool(found.fetchall())


def remember(db: duckdb.DuckDBPyConnection) -> None:
    """Store what the models have worked out and the next run's data may no longer show."""
    db.execute("""
        insert into history.queries by name
        select * exclude (is_stored) from queries.qry_queries anti join history.queries as stored using (issue_id);

        insert into history.answer_links
        select answer_id, issue_id, round, value from queries.qry_answers
        anti join history.answer_links using (answer_id)
        where issue_id is not null;

        insert into history.resolutions
        select issue_id, study.step, study.as_of from queries.qry_states, raw.study where is_newly_resolved
        except from history.resolutions;
    """)
