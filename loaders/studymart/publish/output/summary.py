"""summary.json: the headline figures of a run."""

import json
from pathlib import Path
from typing import Any

import duckdb

from studymart.publish.formats.json_files import write_json
from studymart.publish.output.changes import summarise_changes
from studymart.warehouse.sql import records

SUMMARY = "summary.json"
OPEN_BY_CHECK = """
    select split_part(check_id, ':', 1), sum(n_open_issues) from quality_by_problem group by 1 order by 2 desc, 1
"""
WARNINGS = """
    select if(kind in ('earlier_export', 'same_records'), subject || ': ', '') || message
    from notices
    where kind in ('earlier_export', 'same_records', 'export_looks_older', 'records_lost', 'cut_unusable', 'not_a_code')
    order by kind = 'not_a_code', kind, subject, message
"""
RED_SIGNALS = "select site, count(*) from site_signals where flag = 'red' group by 1 order by 2 desc, 1"
ROUNDS = """
    select round, sent_on, sum(columns('^n_')) from query_rounds group by round, sent_on order by round
"""


def summarise(db: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    (summary,) = records(db, "select * exclude (load_id) from study_summary")
    advice = db.sql("select message from notices where kind = 'more_checks'").fetchall()
    warnings = db.sql(WARNINGS).fetchall()
    # The `queries` commands also summarise an earlier release's output, which has no signals.
    has_signals = db.sql("from duckdb_tables() where schema_name = 'main' and table_name = 'site_signals'").fetchall()
    return summary | {
        "open_issues_by_check": dict(db.sql(OPEN_BY_CHECK).fetchall()),
        "issues_by_status": dict(db.sql("select status, count(*) from issues group by 1 order by 1").fetchall()),
        "notices_by_kind": dict(db.sql("select kind, count(*) from notices group by 1 order by 2 desc, 1").fetchall()),
        "red_signals_by_site": dict(db.sql(RED_SIGNALS).fetchall()) if has_signals else {},
        "rounds": records(db, ROUNDS),
        "changes": summarise_changes(db),
        "advice": [message for (message,) in advice],
        "warnings": [message for (message,) in warnings],
    }


def write_summary(summary: dict[str, Any], folder: Path) -> None:
    write_json(folder / SUMMARY, summary)


def read_summary(folder: Path) -> dict[str, Any] | None:
    """None if the file has been removed or spoilt, which is no reason to stop a round."""
    try:
        summary = json.loads((folder / SUMMARY).read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return None
    return summary if isinstance(summary, dict) else None
