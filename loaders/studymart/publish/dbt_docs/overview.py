"""The site's first page: what a statistician needs to start."""

from urllib.parse import quote

from studymart.publish.dbt_docs.artifacts import PROJECT, Json
from studymart.publish.dbt_docs.columns import Table
from studymart.publish.dbt_docs.markdown import plain

ANALYSIS_TABLES = {"patients": "patient, typed for analysis: **start here**", "visits": "patient and visit, likewise"}
OTHER_MARTS = {
    "data_dictionary": "variable, with its label, type, choices, limits and logic",
    "cells": "patient, visit and variable, with the reason for each blank",
    "issues": "problem found in the data",
    "quality_by_variable": "variable, with how complete it is",
    "notices": "thing that was assumed, skipped or not understood",
}
GUIDE = """
## Blanks

In `visits` each variable is text, as it was entered, and has three states.

| In the database | In the CSV files | Meaning |
|---|---|---|
| a value | the value | Recorded here, or, for a variable that cannot change, filled from the patient's first value |
| `''` | empty | Blank at this visit, but the patient has a value at another |
| `NULL` | `NA` | Blank at all of the patient's visits |

Adverse-event variables are never NULL and never filled.

## Columns to analyse

The schema `analysis` has one row per patient, visit or event, and one typed column for each variable. Start there.

In `visits`, which keeps every source row, use the typed companion that follows a variable. It is NULL where the text is
blank, a missing-data code or invalid.
**A value outside its limits is kept**, and so are duplicate visits: look at `issues` before you analyse.

| Ending | Holds |
|---|---|
| `_numeric` | a number |
| `_date`, `_datetime`, `_time` | a date, a date and time, a time of day |
| `_factor` | the label of a choice |
| `_bool` | true or false, for a yes/no question or a checkbox |

## Opening the data

`study.duckdb` is in the output folder, one level above this page. In R:

    db <- DBI::dbConnect(duckdb::duckdb(), "study.duckdb", read_only = TRUE)
    visits <- DBI::dbReadTable(db, "visits")

In Python:

    import duckdb
    visits = duckdb.connect("study.duckdb", read_only=True).table("visits").df()

## Finding a variable

Search for a name or a word of a label at the top of the page, or open a table and click a column to see its original
name, type, choices, limits and logic. The button at the bottom right draws how each table is made.
"""


def overview(summary: Json, tables: list[Table], forms: list[Json], node_ids: dict[tuple[str, str], str]) -> str:
    labels = {form["table_name"]: form for form in forms}
    rows = [
        f"| {_link(table.title, node_ids.get((table.schema, table.name)))} "
        f"| {_row_meaning(table, labels)} | {len(table.columns):,} |"
        for table in sorted(tables, key=lambda table: _place(table, list(labels)))
    ]
    rows += [f"| {_link(name, f'model.{PROJECT}.{name}')} | {row} | &nbsp; |" for name, row in OTHER_MARTS.items()]
    rows[:0] = [
        f"| {_link(f'analysis.{name}', f'model.{PROJECT}.analysis__{name}')} | {row} | &nbsp; |"
        for name, row in ANALYSIS_TABLES.items()
    ]
    figures = (
        "**{n_patients:,}** patients, **{n_observations:,}** rows and **{n_variables_total:,}** variables, "
        "with **{n_open_issues:,}** open issues as of {as_of}. This site describes the data and holds none of it."
    ).format_map(summary)
    heading = f"# {plain(summary['name'] or 'Data dictionary')}"
    return "\n".join(
        [heading, "", figures, "", "## Tables", "", "| Table | One row per | Columns |", "|---|---|--:|", *rows, GUIDE]
    )


def _place(table: Table, forms: list[str]) -> tuple[int, int]:
    return (2, forms.index(table.name)) if table.schema == "forms" else (table.name == "adverse_events", 0)


def _link(name: str, unique_id: str | None) -> str:
    return f"[{plain(name)}](#!/model/{quote(unique_id, safe='')})" if unique_id else plain(name)


def _row_meaning(table: Table, forms: dict[str, Json]) -> str:
    if table.schema == "forms":
        form = forms[table.name]
        label = plain(form["form_label"] or form["form"])
        return f"repetition of a group on the form {label}" if form["is_group"] else f"{label} form that holds data"
    if table.name == "adverse_events":
        return "row of the export, with its adverse-event variables"
    return "row of the export, as it was entered" if table.name == "visits" else "row of the export: more of `visits`"
