"""Bringing the tables that depend on the history up to date without dbt, whose start takes seconds.

A run keeps the SQL that dbt compiled for those models. A later command runs it again, in the same order.
"""

import re
from collections.abc import Collection
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb

from studymart.resources import resource_folder
from studymart.warehouse.dbt import TARGET_FOLDER
from studymart.warehouse.sql import identifier

RECIPES = "queries.recipes"
REF = re.compile(r"""ref\((?:['"]studymart['"], *)?['"](\w+)['"]\)""")
# It reads the names of the rules from the history, which only `restore` changes.
FINDINGS = "findings"
# These models, and folders of models, tell of the run, and stay as it left them.
OF_THE_RUN = {"notices", "changes"}


def history_models() -> list[str]:
    """The models of the queries and all that read them, each after its inputs."""
    found = sorted((resource_folder() / "models").rglob("*.sql"))
    paths = {path.stem: path for path in found if not OF_THE_RUN & {path.stem, path.parent.name}}
    inputs = {name: set(REF.findall(path.read_text(encoding="utf-8"))) for name, path in paths.items()}
    models: list[str] = []
    for name in TopologicalSorter(inputs).static_order():
        if name in paths and (paths[name].parent.name == "queries" or inputs[name].intersection(models)):
            models.append(name)
    return [FINDINGS, *models]


def keep_recipes(db: duckdb.DuckDBPyConnection, folder: Path, built: Collection[str] | None = None) -> None:
    """Call this after dbt has built in `folder`: all models, or those in `built`."""
    compiled = {path.stem: path for path in (folder / TARGET_FOLDER / "compiled" / "studymart").rglob("*.sql")}
    tables = db.sql("""
        select table_name, schema_name from duckdb_tables()
        where schema_name not in ('history', 'raw', 'forms', 'analysis') and not temporary
    """)
    schemas = dict(tables.fetchall())
    db.execute(f"create or replace table {RECIPES} (position integer, model varchar, relation varchar, sql varchar)")
    for position, name in enumerate(history_models()):
        # A view is up to date by itself.
        if name in schemas and name in compiled and (built is None or name in built):
            relation = f"{identifier(schemas[name])}.{identifier(name)}"
            sql = compiled[name].read_text(encoding="utf-8")
            db.execute(f"insert into {RECIPES} values (?, ?, ?, ?)", [position, name, relation, sql])


def has_recipes(db: duckdb.DuckDBPyConnection) -> bool:
    return bool(db.sql(f"from duckdb_tables() where schema_name || '.' || table_name = '{RECIPES}'").fetchall())


def refresh(db: duckdb.DuckDBPyConnection, *, renews_findings: bool = False) -> None:
    for model, relation, sql in db.sql(f"select model, relation, sql from {RECIPES} order by position").fetchall():
        if renews_findings or model != FINDINGS:
            # The table itself stays, with its comments and constraints.
            db.execute(f"delete from {relation}")
            db.execute(f"insert into {relation} by name\n{sql}")
