"""Two temporary tables that the de-identified queries join: each patient's new id, start and age, and the events."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date

import duckdb

from studymart.publish.dataset.model import CALENDAR, Table, Variable
from studymart.publish.deidentify.plan import POOLED_AGE, Action, Plan
from studymart.publish.output.source import Facts
from studymart.warehouse.sql import literal

PATIENTS, EVENTS = "temp.deidentified_patients", "temp.deidentified_events"
# A recorded age past this is a slip, and says nothing of the patient.
OLDEST = 125
NO_DATES = "select null::varchar as record_id, null::date as day where false"


def years_between(first: str, last: str) -> str:
    return f"date_sub('year', cast({first} as date), cast({last} as date))"


def distinct_values(db: duckdb.DuckDBPyConnection, columns: Iterable[tuple[Table, Variable]]) -> set[str]:
    queries = (f"select distinct cast({variable.sql} as varchar) from {table.rows}" for table, variable in columns)
    return {value for query in queries for (value,) in db.sql(query).fetchall() if value is not None}


def with_role(tables: Sequence[Table], role: str) -> list[tuple[Table, Variable]]:
    return [(table, variable) for table in tables if (variable := table.with_role(role))]


def create_patients(
    db: duckdb.DuckDBPyConnection, tables: Sequence[Table], plan: Plan, facts: Facts, new_ids: Mapping[str, str]
) -> None:
    """A patient is pooled who is over 89 on any date of theirs, since an age and a number of days add up."""
    start = "starts.day" if facts.settings.get("start") else "coalesce(starts.day, spans.first_day)"
    db.execute(
        f"""
        create or replace temp table {PATIENTS} as
        with new_ids as (select unnest($1::varchar[]) as record_id, unnest($2::varchar[]) as new_id),
        starts as ({_earliest(with_role(tables, "start_date"))}),
        births as ({_earliest([plan.birth_date] if plan.birth_date else [])}),
        dates as ({" union all ".join([NO_DATES, *(_dates(table, plan, facts.as_of) for table in tables)])}),
        spans as (select record_id, min(day) as first_day, max(day) as last_day from dates group by record_id),
        patients as (
            select
                new_ids.*,
                births.day as birth_date,
                {start} as start_date,
                greatest(spans.last_day, starts.day) as last_date
            from new_ids
            left join starts using (record_id)
            left join births using (record_id)
            left join spans using (record_id)
        )
        select
            record_id,
            new_id,
            birth_date,
            last_date,
            -- Days from a start that long ago would tell an age over 89 by themselves.
            if({years_between("start_date", "last_date")} < {POOLED_AGE}, start_date, null) as start_date,
            coalesce({years_between("birth_date", f"coalesce(last_date, {literal(str(facts.as_of))})")}, 0)
                >= {POOLED_AGE} as is_pooled
        from patients
        """,
        [list(new_ids), list(new_ids.values())],
    )
    for table in tables:
        for age in (variable for variable in table.variables if plan.action(table, variable) is Action.AGE):
            _pool_by_recorded_age(db, table, age)


def create_events(db: duckdb.DuckDBPyConnection, tables: Sequence[Table], safe_events: Collection[str]) -> None:
    """Any other event is numbered within its patient: a rank among all patients' dates would tell the date."""
    selects = ["select null::varchar as record_id, null::varchar as event, null::bigint as place where false"]
    for table, event in with_role(tables, "event"):
        order = table.with_role("visit_order")
        selects.append(
            f"select {record_of(table)}, {event.sql}::varchar, {order.sql if order else 'null'} from {table.rows}"
        )
    db.execute(
        f"""
        create or replace temp table {EVENTS} as
        select
            record_id,
            event,
            if(
                list_contains($1::varchar[], event),
                event,
                'visit #' || row_number() over (partition by record_id order by min(place), event)
            ) as new_event
        from ({" union all ".join(selects)})
        where event is not null
        group by record_id, event
        """,
        [list(safe_events)],
    )


def record_of(table: Table) -> str:
    return next(variable.sql for variable in table.variables if variable.role == "record")


def _earliest(columns: Sequence[tuple[Table, Variable]]) -> str:
    selects = [
        f"select {record_of(table)}, cast({variable.sql} as date) from {table.rows}" for table, variable in columns
    ]
    return f"select record_id, min(day) as day from ({' union all '.join([NO_DATES, *selects])}) group by record_id"


def _dates(table: Table, plan: Plan, as_of: date) -> str:
    """The dates that are exported as days, and the visits' own. One in the future is a plan or a slip."""
    days = [
        f"cast({variable.sql} as date)"
        for variable in table.variables
        if variable.kind in CALENDAR and (plan.action(table, variable) is Action.DAYS or variable.role == "visit_date")
    ]
    if not days:
        return NO_DATES
    dates = f"select {record_of(table)} as record_id, unnest([{', '.join(days)}]) as day from {table.rows}"
    return f"from ({dates}) where day <= {literal(str(as_of))}"


def _pool_by_recorded_age(db: duckdb.DuckDBPyConnection, table: Table, age: Variable) -> None:
    day = table.with_role("visit_day")
    db.execute(f"""
        update {PATIENTS} as patient set is_pooled = true
        where exists (
            from {table.rows} as own
            where own.{record_of(table)} = patient.record_id and own.{age.sql} <= {OLDEST}
                and own.{age.sql} + greatest(
                    0, patient.last_date - patient.start_date - coalesce({f"own.{day.sql}" if day else "null"}, 0)
                ) / 365.25 >= {POOLED_AGE}
        )
    """)
