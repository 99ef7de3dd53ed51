"""Bringing the tables that depend on the history up to date without dbt, whose start takes seconds.

A model says by a tag that it is one of them. A run keeps the SQL that dbt compiled for those models, and a later
command runs it again in the order of dbt's graph. Models without a tag, such as the notices, stay as they are.
"""

from collections.abc import Iterable

import duckdb

from studymart.warehouse.dbt import Dbt
from studymart.warehouse.dbt_graph import Node
from studymart.warehouse.sql import identifier, records

RECIPES = "queries.recipes"
# The models that the `queries` commands cannot do without.
QUERIES = "replay_queries"
# Those that count the open issues for the report and the summary.
COUNTS = "replay_counts"
# Those that read the names of the rules from the history, which only `restore` changes.
ON_RESTORE = "replay_on_restore"


def keep_recipes(db: duckdb.DuckDBPyConnection, dbt: Dbt, models: Iterable[Node] | None = None) -> None:
    """Call this after dbt has built the given models, or else all."""
    db.execute(f"""
        create or replace table {RECIPES} (
            position integer, model varchar, relation varchar, sql varchar, is_for_restore boolean
        )
    """)
    for position, model in enumerate(dbt.graph.tagged(QUERIES, COUNTS, ON_RESTORE) if models is None else models):
        # A view is up to date by itself.
        if not model.is_view:
            relation = f"{identifier(model.schema)}.{identifier(model.alias)}"
            recipe = [position, model.name, relation, dbt.compiled_sql(model), ON_RESTORE in model.tags]
            db.execute(f"insert into {RECIPES} values (?, ?, ?, ?, ?)", recipe)


def has_recipes(db: duckdb.DuckDBPyConnection) -> bool:
    return bool(db.sql(f"from duckdb_tables() where schema_name || '.' || table_name = '{RECIPES}'").fetchall())


def refresh(db: duckdb.DuckDBPyConnection, *, renews_findings: bool = False) -> None:
    for recipe in records(db, f"from {RECIPES} order by position"):
        # An earlier release's recipes lack the column.
        if renews_findings or not recipe.get("is_for_restore", recipe["model"] == "findings"):
            # The table itself stays, with its comments and constraints.
            db.execute(f"delete from {recipe['relation']}")
            db.execute(f"insert into {recipe['relation']} by name\n{recipe['sql']}")
