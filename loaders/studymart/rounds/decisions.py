"""The coordinator's decisions on issues: hold, release and withdraw."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import duckdb

from studymart.errors import InputError, did_you_mean
from studymart.rounds.history import record_step
from studymart.rounds.sites import find_sites

Decision = Literal["hold", "release", "withdraw"]
OPEN = ("new", "repeated", "reopened")
# A query whose issue the last run did not look for can still be taken back from its site.
DECIDABLE = """
    select
        issue_id, record_id, site, event_label, form_label, instance, field, check_id, message, value, masked_value,
        form, event, query_id, coalesce(status, 'new') as status
    from queries.qry_issues left join queries.qry_states using (issue_id)
    union all
    select
        issue_id, record_id, site, event_label, form_label, instance, field, check_id, message, value, masked_value,
        form, event, queries.query_id, outcome
    from queries.qry_queries as queries
    inner join queries.qry_states using (issue_id)
    left join (
        select issue_id, value, masked_value from queries.qry_sendings
        qualify row_number() over (partition by issue_id order by round desc) = 1
    ) using (issue_id)
    where status is null
"""


@dataclass(frozen=True)
class Selection:
    """The issues that meet all of what is given. An id is an issue's or a query's."""

    ids: Sequence[str] = ()
    checks: Sequence[str] = ()
    fields: Sequence[str] = ()
    sites: Sequence[str] = ()
    # A release by check, field or site is meant for the held issues, unless it says otherwise.
    includes_withdrawn: bool = False
    forms: Sequence[str] = ()
    events: Sequence[str] = ()


@dataclass(frozen=True)
class Decided:
    n_changed: int
    # The selected issues that the decision does not apply to, by status.
    passed_over: dict[str, int]


def decide(
    db: duckdb.DuckDBPyConnection, decision: Decision, selection: Selection, reason: str | None, by: str | None = None
) -> Decided:
    if decision != "release" and not (reason or "").strip():
        raise InputError(f"--reason: say why you {decision} them. It is kept in the query log.")
    applies_to = {
        "hold": OPEN,
        "withdraw": (*OPEN, "held", "not_checked"),
        "release": ("held", "withdrawn") if selection.ids or selection.includes_withdrawn else ("held",),
    }[decision]
    _select(db, selection)
    counts = dict(db.sql("select status, count(*) from selected group by status order by status").fetchall())
    n_changed = sum(counts.pop(status, 0) for status in applies_to)
    if n_changed:
        db.execute(
            "insert into history.decisions by name"
            " select ? as step, ? as decision, * exclude (form, event, query_id, status)"
            " from selected where list_contains(?, status)",
            [record_step(db, decision, by, reason), decision, list(applies_to)],
        )
    return Decided(n_changed, counts)


def _select(db: duckdb.DuckDBPyConnection, selection: Selection) -> None:
    if not any((selection.ids, selection.checks, selection.fields, selection.sites, selection.forms, selection.events)):
        raise InputError(
            "Name the issues: by their issue_id in issues.csv, or with --check, --field, --form, --event or --site."
        )
    db.execute(f"create or replace temporary table selected as {DECIDABLE}")
    filters = [
        ("ISSUE_ID", selection.ids, "[issue_id, query_id]"),
        (
            "--check",
            selection.checks,
            "[check_id, split_part(check_id, ':', 1), regexp_replace(check_id, '^rule:', '')]",
        ),
        ("--field", selection.fields, "[field]"),
        ("--form", selection.forms, "[form, form_label]"),
        ("--event", selection.events, "[event, event_label, split_part(event_label, ' (Arm ', 1)]"),
    ]
    for option, wanted, names in filters:
        if wanted:
            known = {name for (name,) in db.sql(f"select distinct unnest({names}) from selected").fetchall() if name}
            _refuse_unknown(option, wanted, known)
    for _, wanted, names in [*filters, ("--site", find_sites(db, selection.sites), "[coalesce(site, '')]")]:
        if wanted:
            db.execute(
                f"""
                delete from selected where issue_id not in (
                    select issue_id from selected, unnest({names}) as names (name)
                    where name in (select unnest(?::varchar[]))
                )
                """,
                [list(wanted)],
            )


def _refuse_unknown(option: str, wanted: Sequence[str], known: set[str]) -> None:
    for place, name in enumerate(wanted, start=1):
        if name in known:
            continue
        if option == "--event":
            # In a study table, an event may be the date of a patient's visit.
            raise InputError("--event: no issue has this event. Give its name or label as issues.csv has them.")
        if option != "ISSUE_ID":
            noun = option.removeprefix("--")
            raise InputError(f"{option}: no issue has the {noun} '{name}'.{did_you_mean(name, known)}")
        # Anything but an issue's id may be, or hold, a patient's.
        shown = name if re.fullmatch(r"[0-9a-f]{20}", name) else f"Id number {place}"
        raise InputError(f"{shown}: there is no such issue, so nothing is changed. Take issue_id from issues.csv.")
