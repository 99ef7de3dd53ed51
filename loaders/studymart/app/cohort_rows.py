"""Counting and downloading the rows that `cohort.select_rows` chose."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb

from studymart.publish.formats.csv_files import copy_to_csv
from studymart.publish.output.tables import columns_with_formulas
from studymart.warehouse.sql import identifier, records

CHUNK_BYTES = 1 << 20
ANALYSIS = "analysis."


def counts(db: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    query = "select count(distinct record_id) as n_patients, count(*) as n_rows, count(distinct site) as n_sites"
    return records(db, f"{query} from cohort_rows")[0]


def count_visits(db: duckdb.DuckDBPyConnection) -> tuple[int, int]:
    """The cohort's rows of `analysis.visits`, and the study's."""
    query = f"select count(*), (select count(*) from analysis.visits) from ({_analysis_rows(db, 'visits')})"
    ((n_chosen, n_all),) = db.sql(query).fetchall()
    return n_chosen, n_all


def _analysis_rows(db: duckdb.DuckDBPyConnection, table: str) -> str:
    query = "from analysis.dictionary where table_name = ? and role = 'event'"
    has_event = db.execute(query, [table]).fetchall()
    key, chosen = (
        ("(record_id, coalesce(event, ''))", "(record_id, event)") if has_event else ("record_id", "record_id")
    )
    return f"from analysis.{identifier(table)} where {key} in (select {chosen} from cohort_rows) order by rowid"


def patients_by_site(db: duckdb.DuckDBPyConnection) -> dict[str, int]:
    query = (
        "select coalesce(site, ''), count(distinct record_id) from cohort_rows group by site order by site nulls last"
    )
    return dict(db.sql(query).fetchall())


def retention(db: duckdb.DuckDBPyConnection) -> list[dict[str, Any]]:
    """At each visit, also those not chosen: the cohort's patients who have a row, and those due who have none."""
    return records(
        db,
        """
        with patients as (select distinct patient_id from cohort_rows where record_id is not null),
        seen as (select distinct patient_id, event from intermediate.int_rows semi join patients using (patient_id)),
        overdue as (
            select event from intermediate.int_schedule
            semi join patients using (patient_id)
            anti join seen using (patient_id, event)
            where is_expected
        )
        select
            event,
            (select count(*) from seen where seen.event = events.event) as n_seen,
            (select count(*) from overdue where overdue.event = events.event) as n_overdue
        from intermediate.int_events as events
        where event not in (select coalesce(event, '') from main.quality_by_visit where not is_visit)
        order by position
        """,
    )


def csv_chunks(db: duckdb.DuckDBPyConnection, table: str) -> Iterator[bytes]:
    """The cohort's rows of `analysis.<name>` or of a wide mart, written as a mart's CSV file is."""
    guarded = None
    if table.startswith(ANALYSIS):
        query = _analysis_rows(db, table.removeprefix(ANALYSIS))
    else:
        # The wide tables are stored in row_order. Their keys would not do: they may be blank or repeated.
        query = f"from {identifier(table)} where rowid + 1 in (select row_order from cohort_rows) order by rowid"
        guarded = columns_with_formulas(db)
    with TemporaryDirectory(prefix="studymart-") as folder:
        path = Path(folder, "cohort.csv")
        copy_to_csv(db, query, path, guarded)
        with path.open("rb") as file:
            while chunk := file.read(CHUNK_BYTES):
                yield chunk
