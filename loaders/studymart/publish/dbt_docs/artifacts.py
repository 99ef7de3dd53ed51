"""Adding the study's own texts to dbt's manifest, and taking out what is private.

dbt has rendered its Jinja by the time these files exist, so nothing in a label is ever run.
"""

import re
from typing import Any

from studymart.publish.dbt_docs.columns import Table
from studymart.publish.dbt_docs.markdown import plain

Json = dict[str, Any]
PROJECT = "studymart"
WITHHELD = "-- This model is the study's own. Its SQL may name patients, and so is left out of this site."


def node_ids(manifest: Json, tables: list[Table]) -> dict[tuple[str, str], str]:
    """The model of each table, by its schema and name. An output of release 0.1.0 has none for its forms."""
    models = {
        (node["schema"], node["alias"].replace('""', '"')): unique_id
        for unique_id, node in manifest["nodes"].items()
        if node["resource_type"] == "model"
    }
    return {place: models[place] for table in tables if (place := (table.schema, table.name)) in models}


def add_texts(manifest: Json, tables: list[Table], forms: list[Json]) -> None:
    """`forms` are the rows of the mart `form_tables`."""
    by_name, ids = {form["table_name"]: form for form in forms}, node_ids(manifest, tables)
    for table in (table for table in tables if (table.schema, table.name) in ids):
        node = manifest["nodes"][ids[table.schema, table.name]]
        if table.schema == "forms":
            node["description"] = _form_description(by_name[table.name])
        node["columns"] = {
            column.name: {"name": column.name, "description": column.text, "headline": column.headline}
            for column in table.columns
        }


def _form_description(form: Json) -> str:
    row = "filled repetition of a group on" if form["is_group"] else "filled-in instance of"
    return (
        f"One row per {row} the form **{plain(form['form_label'] or form['form'])}**. "
        "Each field is one typed column, choices are labels, and nothing is filled from other visits."
    )


def set_overview(manifest: Json, text: str) -> None:
    unique_id = f"doc.{PROJECT}.__overview__"
    manifest["docs"] = {
        unique_id: {"unique_id": unique_id, "name": "__overview__", "package_name": PROJECT, "block_contents": text}
    }


def remove_private_parts(manifest: Json, catalog: Json) -> None:
    """Take out the machine's paths, the ids that dbt tracks by, the staff's own SQL, and the levels of categories."""
    kept = ("dbt_schema_version", "dbt_version", "generated_at", "project_name", "adapter_type")
    for artifact in (manifest, catalog):
        artifact["metadata"] = {key: value for key, value in artifact["metadata"].items() if key in kept}
    # An ENUM's type and comment spell out its levels, which in a study table are values from the data.
    for table in (*catalog["nodes"].values(), *catalog["sources"].values()):
        for column in table["columns"].values():
            column["type"] = re.sub(r"ENUM\(.*", "ENUM", column["type"], flags=re.DOTALL)
            column["comment"] = None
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
