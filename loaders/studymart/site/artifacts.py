"""Adding the study's columns to dbt's manifest and catalog.

dbt has rendered its Jinja by the time these files exist, so nothing in a label is ever run.
"""

from copy import deepcopy
from typing import Any

from studymart.site.columns import Table
from studymart.site.markdown import plain

Json = dict[str, Any]
PROJECT = "studymart"
WITHHELD = "-- This model is the study's own. Its SQL may name patients, and so is left out of this site."


def node_id(table: Table) -> str:
    return f"model.{PROJECT}.{'forms.' if table.schema == 'forms' else ''}{table.name}"


def add_tables(manifest: Json, catalog: Json, tables: list[Table], forms: list[Json]) -> None:
    """`forms` are the rows of the mart `form_tables`."""
    by_name = {form["table_name"]: form for form in forms}
    for table in tables:
        unique_id = node_id(table)
        if table.schema == "forms":
            _add_node(manifest, table, "form_tables", _form_description(by_name[table.name]))
        elif unique_id not in manifest["nodes"]:
            _add_node(manifest, table, "visits", "More columns of `visits`, with the same keys and the same rows.")
        node = manifest["nodes"][unique_id]
        node["columns"] = {
            column.name: {"name": column.name, "description": column.text, "headline": column.headline}
            for column in table.columns
        }
        catalog["nodes"][unique_id] = {
            "unique_id": unique_id,
            "metadata": {
                "type": "BASE TABLE",
                "database": node["database"],
                "schema": table.schema,
                "name": table.name,
            },
            "stats": {},
            "columns": {
                column.name: {"name": column.name, "type": column.sql_type, "index": index}
                for index, column in enumerate(table.columns, start=1)
            },
        }


def _form_description(form: Json) -> str:
    row = "filled repetition of a group on" if form["is_group"] else "filled-in instance of"
    return (
        f"One row per {row} the form **{plain(form['form_label'] or form['form'])}**. "
        "Each field is one typed column, choices are labels, and nothing is filled from other visits."
    )


def _add_node(manifest: Json, table: Table, builder: str, description: str) -> None:
    """dbt does not know the tables that a hook builds. Each is shown as a child of the model that has the hook."""
    parent_id, unique_id = f"model.{PROJECT}.{builder}", node_id(table)
    parent = manifest["nodes"][parent_id]
    folder = "marts/forms" if table.schema == "forms" else "marts"
    manifest["nodes"][unique_id] = deepcopy(parent | {"columns": {}}) | {
        "unique_id": unique_id,
        "name": unique_id.removeprefix(f"model.{PROJECT}."),
        "alias": table.name,
        "schema": table.schema,
        "relation_name": f"{table.schema}.{table.name}",
        "fqn": [PROJECT, *folder.split("/"), table.name],
        "path": f"{folder}/{table.name}.sql",
        "original_file_path": f"models/{folder}/{table.name}.sql",
        "description": description,
        "raw_code": f"-- A hook of the model {builder} builds this table; see macros/further_tables.sql.",
        "depends_on": {"nodes": [parent_id], "macros": []},
    }
    manifest["parent_map"][unique_id] = [parent_id]
    manifest["child_map"][unique_id] = []
    manifest["child_map"][parent_id].append(unique_id)


def set_overview(manifest: Json, text: str) -> None:
    unique_id = f"doc.{PROJECT}.__overview__"
    manifest["docs"] = {
        unique_id: {"unique_id": unique_id, "name": "__overview__", "package_name": PROJECT, "block_contents": text}
    }


def remove_private_parts(manifest: Json, catalog: Json) -> None:
    """Take out the machine's paths, the ids that dbt tracks by, and the SQL that the study's staff wrote."""
    kept = ("dbt_schema_version", "dbt_version", "generated_at", "project_name", "adapter_type")
    for artifact in (manifest, catalog):
        artifact["metadata"] = {key: value for key, value in artifact["metadata"].items() if key in kept}
    manifest["disabled"] = {}
    manifest["macros"] = {key: macro for key, macro in manifest["macros"].items() if macro["package_name"] == PROJECT}
    for macro in manifest["macros"].values():
        if not macro["original_file_path"].startswith("macros"):
            macro["path"] = macro["original_file_path"] = f"macros/{macro['name']}.sql"
    for node in manifest["nodes"].values():
        for key in ("root_path", "build_path", "compiled_path", "compiled_code"):
            node.pop(key, None)
        if node["package_name"] != PROJECT and node["path"].startswith(("own", "checks")):
            node["raw_code"] = WITHHELD
