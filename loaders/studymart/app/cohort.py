"""Choosing patients and visits. Sites and criteria choose patients; visits choose which of their rows are kept."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time

import duckdb

from studymart.app.study import CHOICE_TYPES, Variable
from studymart.errors import InputError
from studymart.warehouse.sql import identifier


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
