"""The models of the tables whose number depends on the study: forms, repeating groups and further parts of `visits`."""

import re
from itertools import count

import duckdb

from studymart.warehouse.generated import Model

# The model that lays out the wide tables. It splits `visits` only in a study with more variables than this.
LAYOUT_MODELS = "+int_table_columns"
MOST_VARIABLES_IN_VISITS = 5000
FORM_PREFIX = "forms__"
MOST_NAME_BYTES = 200

PART = """\
{{{{ config(materialized='batched_table') }}}}

{{{{ studymart.wide_table('{name}') }}}}
"""
AS_ENTERED = "Each field is one typed column, choices are labels, and nothing is filled from other visits."

FORMS = "select form from raw.columns where form != '' group by form order by min(export_order)"
GROUPS = """
    select distinct table_name, form from raw.group_members
    where field in (select field from raw.columns)
    order by all
"""
HOMES = """
    select table_name, list(distinct home_table order by home_table) from intermediate.int_table_columns
    where table_schema = 'forms' and not is_key
    group by table_name
"""
PARTS = """
    select distinct table_name from intermediate.int_table_columns
    where table_schema = 'main' and starts_with(table_name, 'visits_')
    order by length(table_name), table_name
"""


def may_split_visits(db: duckdb.DuckDBPyConnection) -> bool:
    """If so, only dbt can tell into how many parts, since it drops and folds a study table's columns."""
    return count_columns(db) > MOST_VARIABLES_IN_VISITS


def count_columns(db: duckdb.DuckDBPyConnection) -> int:
    ((n_columns,),) = db.sql("select count(distinct coalesce(export_order, -column_id)) from raw.columns").fetchall()
    return int(n_columns)


def table_models(db: duckdb.DuckDBPyConnection) -> list[Model]:
    """Where `may_split_visits`, build LAYOUT_MODELS first."""
    parts, homes = (db.sql(PARTS).fetchall(), dict(db.sql(HOMES).fetchall())) if may_split_visits(db) else ([], {})
    models = [
        Model(name, "marts", PART.format(name=name), "More columns of `visits`, with the same keys and the same rows.")
        for (name,) in parts
    ]
    forms, groups = [form for (form,) in db.sql(FORMS).fetchall()], db.sql(GROUPS).fetchall()
    names = model_names([*forms, *(table for table, _ in groups)])
    for form in forms:
        call = f"form_table({jinja_text(form)}, {homes.get(form, ['visits', 'adverse_events'])})"
        models.append(_in_forms(names[form], form, call, "One row per filled-in instance of the form."))
    for table, form in groups:
        call = f"group_table({jinja_text(table)}, {jinja_text(form)})"
        models.append(_in_forms(names[table], table, call, "One row per filled repetition of a group of fields."))
    return models


def model_names(tables: list[str]) -> dict[str, str]:
    """A model's name is also its file's, so a table with an odd name gets a plain one that no other has."""
    plain = {table: re.sub(r"\W", "_", table).encode()[:MOST_NAME_BYTES].decode(errors="ignore") for table in tables}
    names, taken = {}, set()
    for table in sorted(tables, key=lambda table: (plain[table] != table, table)):
        attempts = (plain[table] + (f"_{number}" if number > 1 else "") for number in count(1))
        name = next(name for name in attempts if name.lower() not in taken)
        taken.add(name.lower())
        names[table] = FORM_PREFIX + name
    return names


def _in_forms(name: str, table: str, call: str, row: str) -> Model:
    # dbt puts quotes around an alias, but does not double those within it.
    alias = jinja_text(table.replace('"', '""'))
    return Model(
        name, "forms", f"{{{{ config(alias={alias}) }}}}\n\n{{{{ studymart.{call} }}}}\n", f"{row} {AS_ENTERED}"
    )


def jinja_text(text: str) -> str:
    """A Jinja string in which only letters, digits and underscores stand for themselves."""
    return "'" + re.sub(r"\W", lambda found: f"\\U{ord(found[0]):08x}", text, flags=re.ASCII) + "'"
