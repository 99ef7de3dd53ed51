"""The docs site, from what `dbt docs generate` wrote and what the database says of the study."""

import json
from pathlib import Path

import duckdb

from studymart.publish.dbt_docs.artifacts import add_texts, node_ids, remove_private_parts, set_overview
from studymart.publish.dbt_docs.columns import describe_analysis_tables, describe_tables
from studymart.publish.dbt_docs.overview import overview
from studymart.publish.dbt_docs.page import static_page
from studymart.warehouse.sql import records


def build_site(db: duckdb.DuckDBPyConnection, target: Path) -> str:
    """`target` is dbt's target folder."""
    manifest, catalog = (json.loads((target / name).read_bytes()) for name in ("manifest.json", "catalog.json"))
    tables, forms = describe_tables(db), records(db, "from form_tables")
    (summary,) = records(db, "from study_summary")
    remove_private_parts(manifest, catalog)
    add_texts(manifest, [*tables, *describe_analysis_tables(db)], forms)
    set_overview(manifest, overview(summary, tables, forms, node_ids(manifest, tables)))
    title = f"{summary['name'] or 'studymart'}: data dictionary"
    return static_page((target / "index.html").read_text(encoding="utf-8"), manifest, catalog, title)
