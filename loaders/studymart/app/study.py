"""What the app keeps in memory of a study: its variables, visits and sites."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import duckdb

from studymart.errors import InputError
from studymart.publish.output.tables import wide_tables
from studymart.warehouse.sql import records

RANGE_TYPES = ("numeric", "date", "datetime", "time")
CHOICE_TYPES = ("categorical", "binary", "checkbox")
# Age, and the two tests' total scores, by name.
USUAL_CRITERIA = (r"(^|_)age($|_)", r"(^|_)moca($|_)", r"(^|_)dsst($|_)")


# The columns that hold each variable. A question about adverse events that `visits` has too is counted there alone.
PLACES = """
    select coalesce(columns.variable_id, keys.variable_id) as id, table_name, columns.name, whole_table = 'patients'
    from intermediate.int_analysis_columns as columns
    left join intermediate.int_variables as keys on columns.role = keys.role and columns.role != 'form'
    where id is not null and (columns.role is null or table_name = if(columns.role = 'event', 'visits', 'patients'))
        and (whole_table = 'patients' or columns.role is not null or id not in (
            select variable_id from intermediate.int_analysis_members where is_per_patient
        ))
    qualify (whole_table != 'adverse_events' and (whole_table, columns.name) != ('patients', 'arm'))
        or count(*) over (partition by id) = 1
    order by id, table_name
"""
DERIVED = """
    select distinct derived.variable_id, name, derived.label, derived.data_type, 'Derived', is_identifier, null
    from intermediate.int_derived_variables as derived
    inner join analysis.dictionary using (name)
    where is_derived
    order by derived.variable_id desc
"""
ANALYSIS_TABLES = "select table_name from analysis.dictionary group by table_name order by min(rowid)"


class Place(NamedTuple):
    """A column of a table in the schema `analysis`."""

    table: str
    column: str
    is_per_patient: bool


@dataclass(frozen=True)
class Variable:
    variable_id: int
    name: str
    label: str
    data_type: str
    group: str
    is_identifier: bool
    role: str | None
    places: tuple[Place, ...] = ()

    @property
    def is_per_patient(self) -> bool:
        return any(place.is_per_patient for place in self.places)


@dataclass(frozen=True)
class Study:
    summary: dict[str, Any]
    variables: dict[str, Variable]
    visits: dict[str, str]
    sites: dict[str, str]
    tables: list[str]
    derived: dict[str, Variable] = field(default_factory=dict)
    analysis_tables: list[str] = field(default_factory=list)

    @property
    def analysed(self) -> dict[str, Variable]:
        """The variables that the analysis tables hold."""
        return {name: variable for name, variable in (self.variables | self.derived).items() if variable.places}

    def usual_criteria(self) -> list[Variable]:
        numbers = [variable for variable in self.analysed.values() if variable.data_type == "numeric"]
        found = ([variable for variable in numbers if re.search(name, variable.name)] for name in USUAL_CRITERIA)
        best = (min(some, key=lambda each: ("total" not in each.name, len(each.name))) for some in found if some)
        return list(dict.fromkeys(best))


def read_study(db: duckdb.DuckDBPyConnection) -> Study:
    try:
        (summary,) = records(db, "from study_summary semi join raw.study using (load_id)")
    except (duckdb.CatalogException, ValueError):
        raise InputError("The data here is loaded but not cleaned. Run 'studymart run', or upload an export.") from None
    variables = db.sql("""
        select
            variable_id, name, coalesce(nullif(variables.label, ''), name), data_type,
            coalesce(forms.label, upper(domain[1]) || replace(domain[2:], '_', ' '), 'Other'), is_identifier, role
        from intermediate.int_variables as variables
        left join raw.forms as forms using (form)
        order by variable_id
    """).fetchall()
    visits = db.sql("""
        select
            event,
            coalesce(label, 'No visit named') || if(count(*) over (partition by label) > 1, ' (' || event || ')', '')
        from intermediate.int_events
        order by position
    """).fetchall()
    sites = db.sql("""
        select coalesce(site, ''), coalesce(min(label), site, 'No site')
        from intermediate.int_rows left join raw.sites using (site)
        group by site
        order by site nulls last
    """).fetchall()
    try:
        found, derived, tables = (db.sql(query).fetchall() for query in (PLACES, DERIVED, ANALYSIS_TABLES))
    except duckdb.CatalogException:
        # The output of an earlier release has no analysis tables. The other pages work without them.
        found, derived, tables = [], [], []
    places = defaultdict(list)
    for variable_id, *place in found:
        places[variable_id].append(Place(*place))

    def by_name(rows: list[Any]) -> dict[str, Variable]:
        return {row[1]: replace(Variable(*row), places=tuple(places[row[0]])) for row in rows}

    analysis_tables = [f"analysis.{name}" for (name,) in tables]
    return Study(
        summary, by_name(variables), dict(visits), dict(sites), wide_tables(db), by_name(derived), analysis_tables
    )


def require_analysis(study: Study) -> None:
    if not study.analysis_tables:
        raise InputError(
            "An earlier release made this output, so it has no analysis tables. Run 'studymart run' again."
        )
