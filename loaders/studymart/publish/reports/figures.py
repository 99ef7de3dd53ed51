"""Reading what the page shows. The marts hold every figure; here they are only totalled, ordered and cut short."""

from dataclasses import dataclass
from typing import Any

import duckdb

from studymart.publish.output.summary import ROUNDS
from studymart.publish.reports.places import Places
from studymart.warehouse.sql import records

# These keep the page short to read, and small whatever the study's size.
BARS, ROUNDS_SHOWN, PROBLEMS, FLAGGED, INSTRUMENTS, VISITS, NOTICES, ISSUES = 10, 8, 15, 10, 60, 40, 200, 2000
SITES = 200

Row = dict[str, Any]


@dataclass(frozen=True)
class Top:
    """The first rows of a list, and the length of the whole."""

    rows: list[Row]
    total: int

    @property
    def is_cut(self) -> bool:
        return self.total > len(self.rows)


def read_figures(db: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    (study,) = records(db, "from study_summary")
    return {"study": study, "places": Places(db), **_queries(db), **_completeness(db), **_lists(db, study)}


def _queries(db: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    def open_by(name: str) -> Top:
        totals = f"select {name} as name, sum(n_open_issues) as n from quality_by_problem group by 1"
        return _top(db, totals, "n desc, name", BARS)

    rounds = _top(db, ROUNDS, "round desc", ROUNDS_SHOWN)
    site_rounds = """
        select site, map(list(round), list(n)) as n_open, arg_max(n, round) as n_last, max(round) as last_round
        from (select site, round, sum(n_open) as n from query_rounds group by all) group by site
    """
    systematic = "from quality_by_problem where is_systematic"
    return {
        "by_site": open_by("site"),
        "by_form": open_by("form_label"),
        "by_check": open_by("split_part(check_id, ':', 1)"),
        "rounds": Top(rounds.rows[::-1], rounds.total),
        "site_rounds": _top(db, site_rounds, "last_round desc, n_last desc, site", BARS),
        "answering": _top(db, "from query_sites", "n_awaited desc, site", SITES),
        "statuses": dict(db.sql("select status, count(*) from issues group by status").fetchall()),
        "systematic": _top(db, systematic, "n_patients desc, site, message, field, check_id", PROBLEMS),
    }


def _completeness(db: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    visits = _top(db, "from quality_by_visit where n_patients > 0 or len(instruments) > 0", "position", VISITS)
    instruments = _top(
        db, "from quality_by_instrument where pct_complete is not null", "pct_complete, instrument_id", INSTRUMENTS
    )
    instruments.rows.sort(key=lambda row: row["instrument_id"])
    for visit in visits.rows:
        # The questions of no instrument go under None.
        visit["cells"] = {cell["instrument"] and cell["instrument_id"]: cell for cell in visit["instruments"]}
    flagged_variables = "from quality_by_variable where is_mostly_missing"
    flagged_patients = "from quality_by_patient where is_mostly_missing"
    return {
        "visits": visits,
        "instruments": instruments,
        "categories": records(db, "from quality_by_category where n_asked > 0"),
        "flagged_variables": _top(db, flagged_variables, "pct_missing desc, variable_id", FLAGGED),
        "flagged_patients": _top(db, flagged_patients, "pct_complete, record_id", FLAGGED),
    }


def _lists(db: duckdb.DuckDBPyConnection, study: Row) -> dict[str, Any]:
    issue_list = f"""
        select issues.* exclude (issue_id) replace (findings.masked_value as value)
        from issues inner join queries.qry_issues as findings using (issue_id)
        order by status not in ('new', 'repeated', 'reopened'), findings.position limit {ISSUES}
    """
    # Every kind of notice keeps its first rows, however many another kind has.
    notices = "select *, count(*) over (partition by kind) as n_of_kind from notices"
    return {
        "notices": _top(db, notices, "row_number() over (partition by kind order by subject, message), kind", NOTICES),
        "issues": Top(records(db, issue_list), study["n_issues"]),
    }


def _top(db: duckdb.DuckDBPyConnection, query: str, order: str, limit: int) -> Top:
    rows = records(db, f"select *, count(*) over () as n_in_all from ({query}) order by {order} limit {limit}")
    return Top(rows, rows[0]["n_in_all"] if rows else 0)
