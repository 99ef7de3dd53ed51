"""How variables are spread at each visit, over the analysis tables' rows of the cohort. Nothing is sampled."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import duckdb

from studymart.app.cohort import values_of
from studymart.app.study import CHOICE_TYPES, Study, Variable

# In place of a visit, for a variable that a patient has once. No cell holds this character.
ALL_PATIENTS = "\x1f"


@dataclass(frozen=True)
class Box:
    """The whiskers end at the last values within 1.5 interquartile ranges of the box."""

    n: int
    quartiles: list[float]
    low: float
    high: float
    n_beyond: int


def drawable(study: Study) -> dict[str, list[Variable]]:
    """The numbers and choices of each domain or form, but for keys and what identifies a patient."""
    groups = defaultdict(list)
    for variable in study.analysed.values():
        if variable.data_type in ("numeric", *CHOICE_TYPES) and not variable.is_identifier and not variable.role:
            groups[variable.group].append(variable)
    return dict(groups)


def boxes(db: duckdb.DuckDBPyConnection, variables: Sequence[Variable]) -> dict[int, dict[str, Box]]:
    """By variable id and visit."""
    query = f"""
        with cells as ({_cells(variables, ["numeric"])}),
        numbers as (select variable_id, event, try_cast(content as double) as number from cells),
        fenced as (
            select
                *,
                quantile_cont(number, [0.25, 0.5, 0.75]) over (partition by variable_id, event) as q,
                number between q[1] - 1.5 * (q[3] - q[1]) and q[3] + 1.5 * (q[3] - q[1]) as is_near
            from numbers
            where isfinite(number)
        )
        select
            variable_id, event, count(*), q,
            least(q[1], min(number) filter (is_near)), greatest(q[3], max(number) filter (is_near)),
            count(*) filter (not is_near)
        from fenced
        group by variable_id, event, q
    """
    found: dict[int, dict[str, Box]] = defaultdict(dict)
    for variable_id, event, *figures in db.sql(query).fetchall():
        found[variable_id][event] = Box(*figures)
    return found


def shares(db: duckdb.DuckDBPyConnection, variables: Sequence[Variable]) -> dict[int, dict[str, dict[str, int]]]:
    """The number of rows by variable id, visit and choice."""
    query = f"select variable_id, event, content, count(*) from ({_cells(variables, CHOICE_TYPES)}) group by all"
    found: dict[int, dict[str, dict[str, int]]] = defaultdict(dict)
    for variable_id, event, choice, count in db.sql(query).fetchall():
        found[variable_id].setdefault(event, {})[choice] = count
    return found


def _cells(variables: Sequence[Variable], data_types: Sequence[str]) -> str:
    """A patient's own value counts once among all patients, and once at each of their visits."""
    found = ["select 0 as variable_id, '' as record_id, '' as event, '' as content where false"] + [
        f"select {variable.variable_id} as variable_id, * from ({values_of(variable)})"
        for variable in variables
        if variable.data_type in data_types
    ]
    return f"""
        with found as ({" union all ".join(found)}),
        chosen as (select distinct record_id, event from cohort_rows),
        visits as (select record_id, coalesce(event, '') as event from analysis.visits intersect from chosen)
        select variable_id, event, content from found semi join chosen using (record_id, event)
        union all
        select variable_id, visits.event, content from found inner join visits using (record_id)
        where found.event is null
        union all
        select variable_id, '{ALL_PATIENTS}', content from found semi join chosen using (record_id)
        where found.event is null
    """
