"""Telling whose a query history is, so that one study's answers never close another's queries."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import duckdb

from studymart.errors import InputError
from studymart.warehouse.sql import records

# A history that holds none of these may pass to another study.
QUERIED_RECORDS = """
    select record_id from history.queries
    union select record_id from history.decisions
    union select record_id from history.own_queries
"""


def claim_history(db: duckdb.DuckDBPyConnection, out: Path) -> None:
    """Refuse a history that another study wrote, and note whose it is."""
    db.execute("""
        create temporary table this_study as
        select
            source, name, project_id,
            if(
                source = 'redcap',
                (select dictionary_fields from raw.study_settings),
                (select list(distinct lower(title)) from raw.columns where role is null)
            ) as fields
        from raw.study
    """)
    (this,) = records(db, "from this_study")
    for last in records(db, f"from history.study where exists ({QUERIED_RECORDS})"):
        reason = difference(this, last)
        if not reason and differ(this, last, "name") and not has_a_record(db, queried_records(db)):
            reason = "its name differs, and it has none of the queried records"
        if reason:
            raise InputError(
                f"{out}: this folder holds the queries of another study ({reason}). Give --out another folder."
            )
    # A partial export, or one without the project's id, does not make the history forget what it knew.
    db.execute(f"""
        create or replace table history.study as
        select
            this_study.source,
            coalesce(this_study.name, last.name) as name,
            coalesce(this_study.project_id, last.project_id) as project_id,
            list_sort(list_distinct(coalesce(this_study.fields, []) || coalesce(last.fields, []))) as fields,
            coalesce(last.history_id, replace(cast(uuid() as varchar), '-', '')) as history_id
        from this_study
        left join history.study as last on exists ({QUERIED_RECORDS})
    """)


def difference(this: dict[str, Any], other: dict[str, Any]) -> str | None:
    """What proves two rows of history.study to be of different studies."""
    these, others = this["fields"] or [], other["fields"] or []
    reasons = {
        "its kind of export differs": differ(this, other, "source"),
        "its REDCap project id differs": differ(this, other, "project_id"),
        "many of its fields differ": 3 * len(set(these) & set(others)) < 2 * min(len(these), len(others)),
    }
    return next((reason for reason, holds in reasons.items() if holds), None)


def differ(this: dict[str, Any], other: dict[str, Any], key: str) -> bool:
    return None not in (this[key], other[key]) and this[key] != other[key]


def queried_records(db: duckdb.DuckDBPyConnection) -> list[str]:
    return [record_id for (record_id,) in db.sql(QUERIED_RECORDS).fetchall() if record_id is not None]


def has_a_record(db: duckdb.DuckDBPyConnection, record_ids: Collection[str]) -> bool:
    """Whether the loaded export holds one. Where several columns make a patient's id, its parts count."""
    found = db.execute(
        """
        from raw.rows
        inner join raw.files using (file_id)
        inner join raw.columns
            on columns.role = 'record' and (columns.file_id = files.file_id or columns.variable is null)
        where trim(string_split(cells, chr(31))[column_id - column_offset]) in (select unnest(?::varchar[]))
        limit 1
        """,
        [[part for record_id in record_ids for part in {record_id, *record_id.split("|")}]],
    )
    return bool(found.fetchall())
