"""Filling the templates."""

from functools import cache
from pathlib import Path

import duckdb
from jinja2 import Environment

from studymart.outputs.html import html_templates
from studymart.report import wording
from studymart.report.changes import read_changes
from studymart.report.figures import read_figures
from studymart.report.sites import read_sites

REPORT = "report.html"


@cache
def templates() -> Environment:
    environment = html_templates(Path(__file__).with_name("templates"))
    environment.filters |= wording.FILTERS
    return environment


def write_report(db: duckdb.DuckDBPyConnection, folder: Path) -> None:
    figures = read_figures(db) | read_changes(db)
    page = templates().get_template("page.html").render(figures, monitoring=read_sites(db, figures["places"].site))
    (folder / REPORT).write_text(page, encoding="utf-8")
