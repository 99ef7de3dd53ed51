"""Opening a round, and taking the last one back."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import duckdb

from studymart.errors import InputError
from studymart.rounds.history import record_step
from studymart.rounds.round_files import Round
from studymart.rounds.sites import site_labels
from studymart.warehouse.sql import records

STANDING_ROUNDS = "from history.rounds anti join history.undos using (round) order by round desc"
# `$sites` is NULL for all of them.
IS_ADDRESSED = "($sites::varchar[] is null or list_contains($sites::varchar[], coalesce(site, '')))"


@dataclass(frozen=True)
class Count:
    site: str | None
    check_id: str
    status: str
    n: int


def outbox_counts(db: duckdb.DuckDBPyConnection, sites: Sequence[str] | None = None) -> list[Count]:
    """What a round would send now. The status `withdrawn` counts the withdrawals that it would tell."""
    counts = f"select site, check_id, status, count(*) from queries.qry_outbox where {IS_ADDRESSED} group by all"
    found = db.execute(f"{counts} order by all", {"sites": sites})
    return [Count(*row) for row in found.fetchall()]


def refuse_earlier_day(db: duckdb.DuckDBPyConnection, day: date) -> None:
    for last in records(db, f"{STANDING_ROUNDS} limit 1"):
        if day < last["sent_on"]:
            raise InputError(
                f"--as-of: {day} is before the last round, of {last['sent_on']}. Give a later day, "
                "or take that round back with 'studymart queries undo'."
            )


def sites_sent_today(db: duckdb.DuckDBPyConnection, day: date) -> list[str]:
    """After a round of today to some sites only, those that already have all that a round would send them."""
    today = [each for each in records(db, STANDING_ROUNDS) if each["sent_on"] == day]
    if not today or today[0]["sites"] is None:
        return []
    db.execute("create or replace temporary table outbox as from queries.qry_outbox")
    last = {site: next((each for each in today if _overlap(each["sites"], [site])), None) for site in site_labels(db)}
    return [site for site, sent in last.items() if sent and _is_up_to_date(db, sent, [site])]


def open_round(
    db: duckdb.DuckDBPyConnection, day: date, sites: Sequence[str] | None = None, by: str | None = None
) -> Round | None:
    """Record a round, unless one of today holds the same queries. None when there has never been anything to send.

    No other function opens a round. `sites` are those that it goes to, where that is not all.
    """
    refuse_earlier_day(db, day)
    db.execute(
        f"create or replace temporary table outbox as from queries.qry_outbox where {IS_ADDRESSED}", {"sites": sites}
    )
    rounds = [each for each in records(db, STANDING_ROUNDS) if _overlap(each["sites"], sites)]
    if not rounds and not db.sql("from outbox limit 1").fetchall():
        return None
    if rounds and rounds[0]["sent_on"] == day and _is_up_to_date(db, rounds[0], sites):
        return Round(rounds[0]["round"], day, is_new=False)
    ((number,),) = db.sql("""
        select coalesce(max(round), 0) + 1
        from (select round from history.rounds union all select round from history.retired)
    """).fetchall()
    db.execute("insert into history.rounds values (?, ?, ?, ?)", [number, record_step(db, "send", by), day, sites])
    _give_query_ids(db, number, day)
    db.execute(f"""
        insert into history.sendings by name
        select query_id, {number} as round, value, status, site, message, masked_value, status_note, thread from outbox
    """)
    return Round(number, day, is_new=True)


def undo_round(db: duckdb.DuckDBPyConnection, reason: str | None = None, by: str | None = None) -> Round:
    """Mark the last round as taken back. Its rows stay, so that an answer to it still finds its query and value."""
    for last in records(db, f"{STANDING_ROUNDS} limit 1"):
        db.execute("insert into history.undos values (?, ?)", [last["round"], record_step(db, "undo", by, reason)])
        return Round(last["round"], last["sent_on"], is_new=False)
    raise InputError("There is no round to take back.")


def _overlap(some: Sequence[str] | None, others: Sequence[str] | None) -> bool:
    return some is None or others is None or bool(set(some) & set(others))


def _is_up_to_date(db: duckdb.DuckDBPyConnection, last: dict[str, Any], sites: Sequence[str] | None) -> bool:
    """Whether these sites would be sent just what that round sent them, and have said nothing since."""
    if last["sites"] is not None and not (sites and set(sites) <= set(last["sites"])):
        return False
    addressed = f"(from outbox where {IS_ADDRESSED})"
    now = f"select query_id, value, nullif(site, ''), status = 'withdrawn' from {addressed}"
    then = f"""
        select query_id, value, nullif(site, ''), false from queries.qry_sendings
        where round = {last["round"]} and is_asking and {IS_ADDRESSED}
    """
    answered = f"from queries.qry_remarks semi join {addressed} using (issue_id) where step > {last['step']}"
    reopened = f"from {addressed} where status = 'reopened'"
    changed = (
        f"exists ({now} except {then}) or exists ({then} except {now}) or exists ({answered}) or exists ({reopened})"
    )
    return not db.execute(f"select {changed}", {"sites": sites}).fetchall()[0][0]


def _give_query_ids(db: duckdb.DuckDBPyConnection, number: int, day: date) -> None:
    """An id that an undone round gave is used again only for the same issue on the same day, as it holds the day."""
    db.execute(f"""
        update outbox set query_id = undone.query_id
        from (from history.queries qualify row_number() over (partition by issue_id order by round desc) = 1) as undone
        where outbox.query_id is null and outbox.issue_id = undone.issue_id and undone.first_sent_on = '{day}';

        -- The numbers go on from the day's highest, also where a list from another tool holds it.
        insert into history.queries by name
        with used as (
            select query_id from history.queries union select query_id from history.answers
            union select query_id from history.retired
        ),
        highest as (
            select
                regexp_replace(query_id, '[0-9]+$', '') as stem,
                max(try_cast(regexp_extract(query_id, '[0-9]+$') as bigint)) as n
            from used group by stem
        ),
        fresh as (select *, coalesce(record_id, 'noid') || '_{day}_' as stem from outbox where query_id is null)
        select
            stem || coalesce(n, 0) + row_number() over (partition by stem order by position, issue_id) as query_id,
            issue_id, record_id, site, event, event_label, form, form_label, instance, field, check_id, message,
            has_row, rule_key, date '{day}' as first_sent_on, {number} as round
        from fresh left join highest using (stem);

        update outbox set query_id = queries.query_id
        from history.queries where queries.round = {number} and outbox.issue_id = queries.issue_id;
    """)
