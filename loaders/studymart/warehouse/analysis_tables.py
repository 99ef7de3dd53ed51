"""The analysis tables that only one study has: one for each repeating form or event, and parts of wide ones."""

import re
from collections.abc import Sequence
from itertools import chain, count

import duckdb

from studymart.warehouse.generated import Model
from studymart.warehouse.settings import read_settings
from studymart.warehouse.table_models import count_columns

ADVERSE_EVENTS = "adverse_events"
FIXED_TABLES = ("patients", "visits", ADVERSE_EVENTS, "dictionary", "missing_reasons")
VISIT_ROWS = "visit_rows"
# A model is a file of its name.
LONGEST_NAME = 150
GRAIN = {"studymart.unique_key": {"arguments": {"columns": ["record_id", "event", "instance"]}}}
# The model that lays out the analysis tables, the width past which it splits one, and the columns that it may add.
ANALYSIS_LAYOUT, MOST_COLUMNS, MOST_ADDED_COLUMNS = "+int_analysis_columns", 5000, 10

PARTS = """
    select distinct table_name, whole_table from intermediate.int_analysis_columns
    where table_name != whole_table
    order by whole_table, length(table_name), table_name
"""

# What the set-up lets repeat, and what the records show to. An empty form stands for the whole event.
REPEATS = """
    select event, form from raw.repeats
    union
    select coalesce(events.name, seen.event), coalesce(forms.name, seen.repeat_instrument)
    from raw.seen_repeats as seen
    left join raw.key_spellings as events on events.role = 'event' and seen.event = events.spelling
    left join raw.key_spellings as forms on forms.role = 'repeat_instrument' and seen.repeat_instrument = forms.spelling
"""


def plan_analysis_tables(db: duckdb.DuckDBPyConnection) -> list[Model]:
    """Fills raw.analysis_tables, and returns a model for each table that the project does not have itself."""
    repeats = db.sql(REPEATS).fetchall()
    forms = [form for (form,) in db.sql("select form from raw.forms order by position").fetchall()]
    exported = {form for (form,) in db.sql("select distinct form from raw.columns where role is null").fetchall()}
    designations = db.sql("select event, form from raw.designations").fetchall()
    settings = read_settings(db)
    adverse_forms = set(settings.adverse_event_forms) or {ADVERSE_EVENTS}
    repeating_forms = {form for _, form in repeats if form}
    repeating_events = sorted({event for event, form in repeats if not form})
    repeating_forms |= {form for event, form in designations if event in repeating_events and form in adverse_forms}

    taken = set(FIXED_TABLES)
    tables: list[tuple[str, str | None, str | None]] = []
    for form in forms:
        if form in repeating_forms and form in exported:
            tables.append((ADVERSE_EVENTS if form in adverse_forms else _free_name(form, "form", taken), form, None))
    for event in repeating_events:
        own_forms = {form for each, form in designations if each == event}
        if not own_forms or own_forms & exported - repeating_forms:
            tables.append((_free_name(event or VISIT_ROWS, "event", taken), None, event))
    if settings.is_log or db.sql("from raw.columns where key_part = 'row'").fetchall():
        tables.append((_free_name(VISIT_ROWS, "table", taken), None, None))
    if tables:
        db.executemany("insert into raw.analysis_tables values (?, ?, ?)", tables)
    row = "One row per instance of what repeats."
    return [_model(name, row, [GRAIN]) for name, _, _ in tables if name != ADVERSE_EVENTS]


def may_split_analysis(db: duckdb.DuckDBPyConnection) -> bool:
    """If so, only dbt can tell which tables come in parts."""
    ((n_derived,),) = db.sql("select count(*) from raw.derived").fetchall()
    return bool(count_columns(db) + n_derived + MOST_ADDED_COLUMNS > MOST_COLUMNS)


def analysis_parts(db: duckdb.DuckDBPyConnection) -> list[Model]:
    """Build ANALYSIS_LAYOUT first."""
    return [
        _model(part, f"More columns of `analysis.{whole}`, with the same keys and the same rows.")
        for part, whole in db.sql(PARTS).fetchall()
    ]


def _free_name(wanted: str, noun: str, taken: set[str]) -> str:
    stem = re.sub(r"[^a-z0-9_]+", "_", wanted.lower())[:LONGEST_NAME]
    names = chain([stem, f"{stem}_{noun}"], (f"{stem}_{noun}_{number}" for number in count(2)))
    name = next(name for name in names if name not in taken)
    taken.add(name)
    return name


def _model(name: str, description: str, tests: Sequence[object] = ()) -> Model:
    sql = (
        f'{{{{ config(alias={name!r}, post_hook="{{{{ studymart.comment_on_analysis_table() }}}}") }}}}\n\n'
        f"{{{{ studymart.analysis_table({name!r}) }}}}\n"
    )
    return Model(f"analysis__{name}", "analysis", sql, description, {"data_tests": list(tests)})
