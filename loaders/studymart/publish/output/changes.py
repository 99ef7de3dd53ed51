"""The changes since a cut, in counts and in words."""

from typing import Any

import duckdb

from studymart.warehouse.sql import records

KINDS = (
    "value_changed",
    "value_added",
    "value_cleared",
    *(f"{whole}_{verb}" for whole in ("form", "visit", "record") for verb in ("added", "removed")),
)
DICTIONARY_NOTICES = "from main.notices where kind in ('field_not_exported', 'field_new', 'dictionary_changed')"
MARKED_CHANGES = """
    select *, alters_old_data and query_id is null as is_unprompted
    from intermediate.int_changes left join intermediate.int_change_answers using (position)
"""
TOTALS = f"""
    select
        count(*) as n_changes,
        count(query_id) as n_answering_queries,
        count(*) filter (is_unprompted) as n_unprompted,
        (select count(*) {DICTIONARY_NOTICES}) as n_dictionary_changes
    from ({MARKED_CHANGES})
"""
COMPARED_CUT = """
    select name as since, as_of as cut_as_of from raw.cut
    where not exists (from main.notices where kind = 'cut_not_compared')
"""


def compared_cut(db: duckdb.DuckDBPyConnection) -> dict[str, Any] | None:
    """None where nothing was compared, as in an output of an earlier release."""
    try:
        return next(iter(records(db, COMPARED_CUT)), None)
    except duckdb.CatalogException:
        return None


def summarise_changes(db: duckdb.DuckDBPyConnection) -> dict[str, Any] | None:
    if not (cut := compared_cut(db)):
        return None
    counts = dict(db.sql("select kind, count(*) from main.changes group by kind").fetchall())
    return cut | records(db, TOTALS)[0] | {"by_kind": {kind: counts[kind] for kind in KINDS if kind in counts}}


def describe_changes(changes: dict[str, Any]) -> str:
    line = f"Changes since the cut '{changes['since']}': {changes['n_changes']:,}"
    if changes["n_changes"]:
        line += f" ({describe_kinds(changes['by_kind'])}). Answering a query: {changes['n_answering_queries']:,}"
        line += f". Unprompted edits of old data: {changes['n_unprompted']:,}"
    if changes["n_dictionary_changes"]:
        line += f". Changes of the dictionary: {changes['n_dictionary_changes']:,}"
    return f"{line}."


def describe_kinds(counts: dict[str, int]) -> str:
    return ", ".join(f"{n:,} {kind.replace('_', ' ' if n == 1 else 's ')}" for kind, n in counts.items())


def shown_value(value: str | None, label: str | None, is_box: bool) -> str:
    """A choice as the site saw it, with its code."""
    if is_box:
        return {"0": "Not ticked", "1": "Ticked"}.get(value or "", value or "")
    return f"{label} ({value})" if label else value or ""
