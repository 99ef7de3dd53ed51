"""`queries send` and `undo`: from the last run's open issues to a recorded round, and back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import duckdb

from studymart.commands.cuts import accept_export, cut_round, export_doubts, refuse_doubted_export
from studymart.commands.last_output import Draft, draft_of_last_output
from studymart.commands.refresh import refresh
from studymart.rounds.history import remember
from studymart.rounds.round_files import (
    UPLOAD_FILE,
    Round,
    files_of,
    round_folder,
    set_aside_earlier_round,
    set_aside_undone_round,
    upload_of,
    write_round,
)
from studymart.rounds.send import (
    Count,
    open_round,
    outbox_counts,
    refuse_earlier_day,
    sites_sent_today,
    undo_round,
)
from studymart.rounds.sites import ConsoleNames, find_sites
from studymart.warehouse.dbt import Dbt
from studymart.warehouse.sql import records


@dataclass(frozen=True)
class Sent:
    round: Round
    folder: Path
    upload: list[dict[str, str]]
    statuses: dict[str, str]
    lacks_server_version: bool
    n_withdrawals: int = 0
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Plan:
    """What `send` would do. The sites are named as the console may show them."""

    day: date
    counts: list[Count]
    n_held: int
    warnings: list[str]


@dataclass(frozen=True)
class Undone:
    round: Round
    folder: Path | None
    warnings: list[str]


def send_queries(
    out: Path,
    day: date | None,
    dbt: Dbt | None = None,
    *,
    sites: Sequence[str] = (),
    by: str | None = None,
    accepts_export: bool = False,
) -> Sent | None:
    with draft_of_last_output(out, dbt) as draft:
        db = draft.db
        if not accepts_export:
            refuse_doubted_export(db, out)
        remember(db)
        day = day or _usual_day(db)
        chosen, asked_twice = _addressees(db, day, sites)
        sent = open_round(db, day, chosen, by)
        is_accepted_now = accept_export(db, out, draft.folder, sent.number if sent and sent.is_new else None)
        if sent is None:
            if is_accepted_now:
                draft.publish()
            return None
        (study,) = records(db, "from raw.study")
        lines = dict(db.sql(f"select query_id, status from history.sendings where round = {sent.number}").fetchall())
        upload = records(db, upload_of(sent.number))
        if sent.is_new:
            refresh(db)
            write_round(db, sent, draft.folder / round_folder(sent))
            draft.warnings += cut_round(db, out, draft.folder, sent.number, sent.sent_on)
            draft.publish(set_aside_earlier_round(sent, out, draft.folder, db), sent.number)
        elif not (out / round_folder(sent) / UPLOAD_FILE).exists():
            _write_what_is_missing(draft, sent)
        elif is_accepted_now:
            draft.publish()
    statuses = {query_id: status for query_id, status in lines.items() if status != "withdrawn"}
    lacks_version = bool(study["server_url"] and not study["server_version"] and "redcap_v" not in study["server_url"])
    warnings = [*asked_twice, *draft.warnings, *_future_warning(sent.sent_on)]
    return Sent(sent, out / round_folder(sent), upload, statuses, lacks_version, len(lines) - len(statuses), warnings)


def plan_round(out: Path, day: date | None, sites: Sequence[str] = ()) -> Plan:
    with draft_of_last_output(out) as draft:
        db = draft.db
        day, names = day or _usual_day(db), ConsoleNames(db)
        refuse_earlier_day(db, day)
        chosen, asked_twice = _addressees(db, day, sites)
        counts = [replace(count, site=names.of(count.site)) for count in outbox_counts(db, chosen)]
        held = db.sql("select coalesce(site, ''), count(*) from issues where status = 'held' group by all").fetchall()
        warnings = [*asked_twice, *export_doubts(db, out), *_future_warning(day)]
    return Plan(day, counts, sum(n for site, n in held if chosen is None or site in chosen), warnings)


def undo_last_round(out: Path, reason: str | None = None, by: str | None = None) -> Undone:
    with draft_of_last_output(out) as draft:
        undone = undo_round(draft.db, reason, by)
        refresh(draft.db)
        kept = set_aside_undone_round(draft.db, undone, out, draft.folder)
        draft.publish(files_of(draft.db, undone, out))
    return Undone(undone, kept and out / kept, draft.warnings)


def _addressees(db: duckdb.DuckDBPyConnection, day: date, named: Sequence[str]) -> tuple[list[str] | None, list[str]]:
    """The sites that a round goes to, where None stands for all, and a warning of those that need none."""
    if named:
        return find_sites(db, named), []
    names = ", ".join(map(ConsoleNames(db).of, sites_sent_today(db, day)))
    warning = f"This day's sheets still hold for: {names}. A round without --site asks them the same again."
    return None, [warning] if names else []


def _usual_day(db: duckdb.DuckDBPyConnection) -> date:
    ((as_of, is_stated),) = db.sql("select as_of, is_as_of_stated from raw.study").fetchall()
    return date.fromisoformat(str(as_of)) if is_stated else date.today()


def _future_warning(day: date) -> list[str]:
    warning = (
        f"Warning: {day} is in the future, and no later round can be dated before it. "
        "If that is a slip, 'studymart queries undo' takes the round back."
    )
    return [warning] if day > date.today() else []


def _write_what_is_missing(draft: Draft, sent: Round) -> None:
    """A file that is still there may hold answers."""
    write_round(draft.db, sent, draft.folder / round_folder(sent))
    for path in (draft.folder / round_folder(sent)).iterdir():
        if (draft.out / round_folder(sent) / path.name).exists():
            path.unlink()
    draft.publish()
