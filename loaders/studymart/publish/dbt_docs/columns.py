"""What each column of the study's tables means, as plain text."""

from dataclasses import dataclass, field
from typing import Any

import duckdb

from studymart.warehouse.sql import records

# Two of the things that int_table_columns can fill a column with.
TEXT, FLAG = "texts", "flags"
TYPED_AS = {
    "numeric": "as a number",
    "date": "as a date",
    "datetime": "as a date and time",
    "time": "as a time of day",
    "binary": "as a label",
    "categorical": "as a label",
}
CATEGORIES = {
    "time_invariant": "the same at every visit; blanks are filled from the patient's first value",
    "time_varying": "may change between visits; never filled",
    "adverse_event": "adverse event; never filled",
}
BLANKS = {
    "by_patient": "'' if the patient has a value at another visit, NULL if at none",
    "empty": "'', never NULL",
}

COLUMNS = """
    with first_repetitions as (
        select table_name, name, min(variable_id) as variable_id, arg_min(source, variable_id) as source
        from intermediate.int_group_columns
        group by all
    ),

    planned as (
        select table_schema, table_name, name, variable_id, source, blank, is_key, false as is_repeated
        from intermediate.int_table_columns
        union all
        select 'forms', table_name, name, variable_id, source, 'null', false, true from first_repetitions
        union all
        select 'forms', form_tables.table_name, keys.name, variable_id, source, blank, is_key, false
        from form_tables
        inner join intermediate.int_table_columns as keys on form_tables.form = keys.table_name
        where form_tables.is_group and keys.table_schema = 'forms' and keys.is_key
    )

    select
        built.schema_name, built.table_name, built.column_name, built.data_type as sql_type,
        planned.source, planned.blank, planned.is_key, planned.is_repeated, variables.name
    from duckdb_columns() as built
    semi join planned as tables on built.schema_name = tables.table_schema and built.table_name = tables.table_name
    left join planned
        on built.schema_name = planned.table_schema and built.table_name = planned.table_name
        and built.column_name = planned.name
    left join intermediate.int_variables as variables on planned.variable_id = variables.variable_id
    where built.database_name = current_database()
    order by built.schema_name desc, length(built.table_name), built.table_name, built.column_index
"""
ANALYSIS_COLUMNS = """
    select table_name, name, label, data_type, unit, form from analysis.dictionary order by table_name, position
"""
ANALYSIS_FACTS = {"Type": "data_type", "Unit": "unit", "Form": "form"}


@dataclass(frozen=True)
class Column:
    name: str
    sql_type: str
    headline: str
    facts: dict[str, str]

    @property
    def text(self) -> str:
        return "\n".join([self.headline, *(f"{title}: {fact}" for title, fact in self.facts.items())])


@dataclass(frozen=True)
class Table:
    schema: str
    name: str
    columns: list[Column] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.name if self.schema == "main" else f"{self.schema}.{self.name}"


def describe_tables(db: duckdb.DuckDBPyConnection) -> list[Table]:
    """`visits` and its parts, `adverse_events`, and the tables in `forms`."""
    variables = {variable["name"]: variable for variable in records(db, "from data_dictionary")}
    tables: dict[tuple[str, str], Table] = {}
    for column in records(db, COLUMNS):
        place = column["schema_name"], column["table_name"]
        variable = variables.get(column["name"])
        # Only a repeating group's counters come from no variable.
        told = (_headline(column, variable), _facts(column, variable)) if variable else ("Number of the repetition", {})
        tables.setdefault(place, Table(*place)).columns.append(Column(column["column_name"], column["sql_type"], *told))
    return list(tables.values())


def describe_analysis_tables(db: duckdb.DuckDBPyConnection) -> list[Table]:
    """Without their levels, which in a study table are values from the data. An output of release 0.1.0 has none."""
    if not records(db, "from duckdb_columns() where schema_name = 'analysis' and table_name = 'dictionary' limit 1"):
        return []
    tables: dict[str, Table] = {}
    for column in records(db, ANALYSIS_COLUMNS):
        table, name = column["table_name"], column["name"]
        facts = {title: column[key] for title, key in ANALYSIS_FACTS.items() if column[key]}
        described = Column(name, column["data_type"], column["label"] or name, facts)
        tables.setdefault(table, Table("analysis", table)).columns.append(described)
    return list(tables.values())


def _headline(column: dict[str, Any], variable: dict[str, Any]) -> str:
    label: str = variable["label"] or variable["name"]
    if column["schema_name"] == "forms" or column["source"] == TEXT:
        return label
    return f"{label} ({'as true or false' if column['source'] == FLAG else TYPED_AS[variable['data_type']]})"


def _facts(column: dict[str, Any], variable: dict[str, Any]) -> dict[str, str]:
    is_text, is_form = column["source"] == TEXT, column["schema_name"] == "forms"
    companions = ", ".join(dict.fromkeys(filter(None, (variable["typed_column"], variable["bool_column"]))))
    entry = ", ".join(filter(None, (variable["field_type"], variable["validation"])))
    facts = {
        "Original name": variable["original_name"],
        "Type": variable["data_type"] + (f" (in REDCap: {entry})" if entry else ""),
        "Choices": variable["choices"],
        "Limits": limits_text(variable["minimum"], variable["maximum"]),
        "Shown if": variable["branching_logic"],
        "Calculation": variable["calculation"],
        "Note": variable["description"],
        "Form": variable["form"],
        "Domain": variable["domain"],
        "Instrument": variable["instrument"] if not variable["form"] else None,
        "Required": variable["is_required"] and "yes",
        "Identifies the patient": variable["is_identifier"] and "yes",
        "Repeated": column["is_repeated"] and f"the facts here are those of the first repetition, {variable['name']}",
    }
    if not is_form and not column["is_key"]:
        facts["Over visits"] = CATEGORIES.get(variable["category"])
    if is_text:
        facts |= {"Blank": BLANKS.get(column["blank"]), "Typed in": None if is_form else companions}
    else:
        facts["Blank"] = (
            f"NULL if {'the field' if is_form else variable['name']} is blank, a missing-data code or invalid"
        )
    return {title: str(fact) for title, fact in facts.items() if fact}


def limits_text(minimum: str | None, maximum: str | None) -> str:
    if minimum and maximum:
        return f"{minimum} to {maximum}"
    return f"at least {minimum}" if minimum else f"at most {maximum}" if maximum else ""
