"""Choosing patients and visits. Sites and criteria choose patients; visits choose which of their rows are kept."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb

from studymart.app.study import CHOICE_TYPES, Variable
from studymart.errors import InputError
from studymart.outputs.csv_files import columns_with_formulas, copy_to_csv
from studymart.warehouse.sql import identifier, records

CHUNK_BYTES = 1 << 20


def _number(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError
    return number


def _moment(text: str, is_upper: bool) -> datetime:
    # Up to a day means up to its end.
    is_day = len(text) <= len("2026-01-31")
    return datetime.combine(date.fromisoformat(text), time.max) if is_day and is_upper else datetime.fromisoformat(text)


# For each type that has ranges: its SQL type, how a bound is read, and an example of one.
RANGES: dict[str, tuple[str, Callable[[str, bool], object], str]] = {
    "numeric": ("double", lambda text, _: _number(text), "12.5"),
    "date": ("date", lambda text, _: date.fromisoformat(text), "2026-01-31"),
    "datetime": ("timestamp", _moment, "2026-01-31 14:30"),
    "time": ("time", lambda text, _: time.fromisoformat(text), "14:30"),
}

ANALYSIS = "analysis."


def values_of(variable: Variable) -> str:
    """A query of the variable's values in the analysis tables, as text. A patient's own value has no event."""
    queries = ["select null::varchar as record_id, null::varchar as event, null::varchar as content where false"]
    for table, column, is_per_patient in variable.places:
        event, name = "null" if is_per_patient else "coalesce(event, '')", identifier(column)
        content = f"{name} = 'Yes'" if variable.data_type == "checkbox" else name
        queries.append(
            f"select record_id, {event}, cast({content} as varchar)"
            f" from analysis.{identifier(table)} where {name} is not null"
        )
    return " union all ".join(queries)


@dataclass(frozen=True)
class Criterion:
    """Met by a patient who has such a value at `visit`, or at any visit. Left empty, it is met by all."""

    variable: Variable
    lowest: str = ""
    highest: str = ""
    choices: tuple[str, ...] = ()
    contains: str = ""
    visit: str | None = None


@dataclass(frozen=True)
class Cohort:
    """No sites, or no visits, means all."""

    sites: tuple[str, ...] = ()
    visits: tuple[str, ...] = ()
    criteria: tuple[Criterion, ...] = ()


def select_rows(db: duckdb.DuckDBPyConnection, cohort: Cohort) -> None:
    """Make the temporary table `cohort_rows` on this connection."""
    tests, values = ["true"], list[object]()
    for column, chosen in (("coalesce(site, '')", cohort.sites), ("event", cohort.visits)):
        if chosen:
            tests.append(f"list_contains(?, {column})")
            values.append(list(chosen))
    for criterion in cohort.criteria:
        if conditions := _conditions(criterion):
            found = f"select record_id from ({values_of(criterion.variable)}) where {' and '.join(conditions)}"
            tests.append(f"record_id in ({found})")
            values += conditions.values()
    db.execute(
        "create or replace temporary table cohort_rows as"
        " select row_id, patient_id, record_id, event, site, row_order from intermediate.int_rows"
        f" where {' and '.join(tests)}",
        values,
    )


def _conditions(criterion: Criterion) -> dict[str, object]:
    conditions: dict[str, object] = {}
    for sign, text in ((">=", criterion.lowest.strip()), ("<=", criterion.highest.strip())):
        if text:
            sql_type, read, example = RANGES[criterion.variable.data_type]
            try:
                conditions[f"try_cast(content as {sql_type}) {sign} ?"] = read(text, sign == "<=")
            except ValueError:
                raise InputError(
                    f"{criterion.variable.label}: a limit cannot be read. Write it like {example}."
                ) from None
    if criterion.choices:
        conditions["list_contains(?, content)"] = list(criterion.choices)
    if criterion.contains.strip():
        conditions["contains(lower(content), lower(?))"] = criterion.contains.strip()
    if conditions and criterion.visit is not None and not criterion.variable.is_per_patient:
        conditions["event = ?"] = criterion.visit
    return conditions


def observed(db: duckdb.DuckDBPyConnection, variable: Variable) -> list[str]:
    """What a criterion can be built from: the choices that occur, or the lowest and the highest value."""
    values = values_of(variable)
    if variable.data_type in CHOICE_TYPES and variable.places:
        found = {choice for (choice,) in db.sql(f"select distinct content from ({values})").fetchall()}
        levels = db.execute(
            "select unnest(codes).label from analysis.dictionary where table_name = ? and name = ?",
            variable.places[0][:2],
        ).fetchall()
        order = ["false", "true"] if variable.data_type == "checkbox" else [label for (label,) in levels]
        return [choice for choice in order if choice in found]
    if variable.data_type not in RANGES:
        return []
    typed = f"try_cast(content as {RANGES[variable.data_type][0]})"
    (ends,) = db.sql(f"select arg_min(content, {typed}), arg_max(content, {typed}) from ({values})").fetchall()
    return [end.removesuffix(".0") for end in ends if end is not None]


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
        name = table.removeprefix(ANALYSIS)
        # An ENUM's labels are guarded against formulas only as text.
        labelled = db.execute("select name from analysis.dictionary where table_name = ? and codes != []", [name])
        texts = ", ".join(f"{identifier(each)}::varchar as {identifier(each)}" for (each,) in labelled.fetchall())
        query = f"select *{f' replace ({texts})' if texts else ''} from ({_analysis_rows(db, name)})"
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
