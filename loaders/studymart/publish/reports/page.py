"""Filling the templates."""

from functools import cache
from pathlib import Path

import duckdb
from jinja2 import Environment

from studymart.publish.formats.html import html_templates, write_html
from studymart.publish.reports import wording
from studymart.publish.reports.changes import read_changes
from studymart.publish.reports.figures import read_figures
from studymart.publish.reports.sites import read_sites

REPORT = "report.html"


@cache
def templates() -> Environment:
    environment = html_templates(Path(__file__).with_name("templates"))
    environment.filters |= wording.FILTERS
    return environment


def write_report(db: duckdb.DuckDBPyConnection, folder: Path) -> None:
    figures = read_figures(db) | read_changes(db)
    monitoring = read_sites(db, figures["places"].site)
    write_html(folder / REPORT, templates(), "page.html", figures | {"monitoring": monitoring})
