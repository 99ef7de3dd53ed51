"""What the section on changes shows."""

from typing import Any

import duckdb

from studymart.publish.output.changes import (
    DICTIONARY_NOTICES,
    MARKED_CHANGES,
    describe_kinds,
    shown_value,
    summarise_changes,
)
from studymart.publish.reports.places import MASKED
from studymart.warehouse.sql import records

PLACES, CHANGES, NOTICES = 40, 300, 20
DOUBTS = "select message from notices where kind in ('export_looks_older', 'records_lost', 'cut_unusable') order by all"
BY_PLACE = f"""
    select
        site,
        coalesce(form_label, form, case
            when starts_with(kind, 'record') then 'Whole records'
            when starts_with(kind, 'visit') then 'Whole visits'
            when event is null and name in (select new_name from intermediate.int_change_variables where role = 'site')
                then 'Change of site'
            else 'Other data'
        end) as part,
        count(*) as n,
        count(*) filter (ends_with(kind, 'added')) as n_added,
        count(*) filter (kind = 'value_changed') as n_changed,
        n - n_added - n_changed as n_removed,
        count(query_id) as n_answering,
        count(*) filter (is_unprompted) as n_unprompted
    from ({MARKED_CHANGES})
    group by all
"""


def read_changes(db: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    doubts = [message for (message,) in db.sql(DOUBTS).fetchall()]
    totals = summarise_changes(db)
    if totals is None:
        return {"doubts": doubts, "changes": None}
    busiest = f"select *, count(*) over () as n_in_all from ({BY_PLACE}) order by n_unprompted desc, n desc, site, part"
    places = records(db, f"from ({busiest} limit {PLACES}) order by site nulls last, n desc, part")
    listed = records(db, f"from ({MARKED_CHANGES}) order by not is_unprompted, position limit {CHANGES}")
    shown = {
        "kinds": describe_kinds(totals["by_kind"]),
        "places": places,
        "listed": [_masked(change) for change in listed],
        "dictionary": records(db, f"{DICTIONARY_NOTICES} order by kind, subject limit {NOTICES}"),
    }
    return {"doubts": doubts, "changes": totals | shown}


def _masked(change: dict[str, Any]) -> dict[str, Any]:
    for side in ("old", "new"):
        value = shown_value(change[f"{side}_value"], change.pop(f"{side}_label"), change["is_box"])
        change[f"{side}_value"] = MASKED if value and change["is_identifier"] else value
    return change
