"""What the Queries page reads. What it changes goes through the same functions as the commands."""

from typing import Any

import duckdb

from studymart.errors import InputError
from studymart.rounds.history import FORMAT_VERSION, format_of
from studymart.rounds.round_files import sheet_lines
from studymart.warehouse.sql import literal, records

MOST_ROWS = 200


def refuse_earlier_format(db: duckdb.DuckDBPyConnection) -> None:
    if format_of(db) != FORMAT_VERSION:
        raise InputError("Another release of studymart wrote this output. Run the study again to review it here.")


def standing(db: duckdb.DuckDBPyConnection, issue_ids: list[str]) -> dict[str, str]:
    """For each of these issues, why it is held or withdrawn, or else when it was last sent."""
    found = db.execute(
        """
        select issue_id, coalesce(reason, 'sent in round ' || last_round)
        from queries.qry_states left join query_history using (issue_id)
        where list_contains(?, issue_id)
        """,
        [issue_ids],
    )
    return dict(found.fetchall())


def next_sheet(db: duckdb.DuckDBPyConnection, site: str) -> list[dict[str, Any]]:
    """The first lines of the sheet that a site would be sent now. '' is the patients without a site."""
    lines = f"from queries.qry_outbox where coalesce(site, '') = {literal(site)}"
    return sheet_lines(db, f"{lines} order by status = 'withdrawn', position limit {MOST_ROWS}")


def comments_to_read(db: duckdb.DuckDBPyConnection) -> list[dict[str, Any]]:
    """The words that came back on queries that are still open, or that match none. Unclear answers come first."""
    return records(
        db,
        f"""
        select
            remarks.said_on, remarks.party, remarks.remark, remarks.is_unclear, remarks.file_name, remarks.line,
            coalesce(queries.record_id, remarks.record_id) as record_id, queries.site, queries.message,
            count(*) over () as n_in_all
        from queries.qry_remarks as remarks
        left join query_history as queries using (issue_id)
        where remarks.comment is not null and coalesce(queries.outcome, 'open') in ('open', 'held', 'not_checked')
        order by remarks.is_unclear desc, remarks.recency desc
        limit {MOST_ROWS}
        """,
    )
