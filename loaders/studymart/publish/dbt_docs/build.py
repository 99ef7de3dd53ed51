"""The docs site, from what `dbt docs generate` wrote and what the database says of the study."""

import json
from pathlib import Path

import duckdb

from studymart.publish.dbt_docs.artifacts import add_texts, node_ids, remove_private_parts, set_overview
from studymart.publish.dbt_docs.columns import describe_analysis_tables, describe_tables
from studymart.publish.dbt_docs.overview import overview
from studymart.publish.dbt_docs.page import dbt_page
from studymart.publish.formats.html import html_templates, write_html
from studymart.warehouse.sql import records

UNKNOWN_PAGE = "Warning: this release of dbt has a docs page that studymart does not know, so {}. Upgrade studymart."
LESS_COMFORT = UNKNOWN_PAGE.format("the site may show or find a column's label less well")
PLAIN_PAGE = UNKNOWN_PAGE.format("the site is a plain list of the tables and their columns, without the models")


def write_site(db: duckdb.DuckDBPyConnection, target: Path, path: Path) -> list[str]:
    """`target` is dbt's target folder. Returns warnings."""
    manifest, catalog = (json.loads((target / name).read_bytes()) for name in ("manifest.json", "catalog.json"))
    tables, forms = describe_tables(db), records(db, "from form_tables")
    analysis_tables = describe_analysis_tables(db)
    (summary,) = records(db, "from study_summary")
    remove_private_parts(manifest, catalog)
    add_texts(manifest, [*tables, *analysis_tables], forms)
    set_overview(manifest, overview(summary, tables, forms, node_ids(manifest, tables)))
    title = f"{summary['name'] or 'studymart'}: data dictionary"
    page = dbt_page((target / "index.html").read_text(encoding="utf-8"), manifest, catalog, title)
    if page is None:
        templates = html_templates(Path(__file__).with_name("templates"))
        write_html(path, templates, "plain.html", {"title": title, "tables": [*analysis_tables, *tables]})
        return [PLAIN_PAGE]
    # As bytes, since the policy's checksums cover the scripts' line ends.
    path.write_bytes(page.text.encode())
    return [] if page.has_every_edit else [LESS_COMFORT]
