"""The signal models' own SQL, run straight in DuckDB. A dbt run for each of hundreds of studies would take hours."""

import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb
from jinja2 import Environment, Template

ROOT = Path(__file__).resolve().parent.parent
FILES = [*(ROOT / "models" / "signals").rglob("*.sql"), ROOT / "models" / "marts" / "site_signals.sql"]
MODELS = {path.stem: path.read_text(encoding="utf-8") for path in FILES}
MACRO_FILES = ("text.sql", "signals.sql", "checks.sql")
MACROS = "".join((ROOT / "macros" / name).read_text(encoding="utf-8") for name in MACRO_FILES)


def parents(name: str) -> set[str]:
    """A model that names the kinds in a loop, or asks which are on, depends on more than its plain refs."""
    text = MODELS[name]
    named = {f"sig_{word}" for word in re.findall(r"'(\w+)'", text) if "'sig_' ~" in text}
    return ({*re.findall(r"ref\('(\w+)'\)", text), *named, "sig_settings"} & MODELS.keys()) - {name}


ORDER = list(TopologicalSorter({name: parents(name) for name in MODELS}).static_order())


def connect() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"threads": 1}).execute("set enable_progress_bar = false")


@cache
def _template(text: str) -> Template:
    return Environment(extensions=["jinja2.ext.do"]).from_string(MACROS + text)


def build(db: duckdb.DuckDBPyConnection, models: dict[str, str] | None = None) -> None:
    """The models that the signals read must be tables of their own names."""

    def query_rows(query: str) -> list[dict[str, object]]:
        result = db.execute(query)
        return [dict(zip((each[0] for each in result.description), row, strict=True)) for row in result.fetchall()]

    for name, text in (models or {name: MODELS[name] for name in ORDER}).items():
        sql = _template(text).render(ref=str, config=lambda **_: "", query_rows=query_rows)
        db.execute(f"create or replace {'view' if 'portable_view' in text else 'table'} {name} as {sql}")
