"""A patient's changes since the cut, for the Patient page."""

import duckdb
from htmltools import TagChild, tags

from studymart.app.pages.widgets import hint, panel, table
from studymart.publish.output.changes import MARKED_CHANGES, compared_cut, shown_value
from studymart.publish.reports.wording import words
from studymart.warehouse.sql import literal, records

HEADS = ("Visit", "Form", "Variable", "Change", "Was", "Is", "Query")


def changes_panel(db: duckdb.DuckDBPyConnection, record_id: str) -> TagChild:
    """Nothing where the run had no cut to compare with."""
    if not (cut := compared_cut(db)):
        return None
    rows = [
        [
            change["event_label"] or change["event"],
            f"{change['form_label'] or change['form'] or ''}{f' #{n}' if (n := change['instance']) else ''}",
            tags.span(change["field_label"] or change["name"], title=change["name"]),
            words(change["kind"]),
            shown_value(change["old_value"], change["old_label"], change["is_box"]),
            shown_value(change["new_value"], change["new_label"], change["is_box"]),
            tags.span("unprompted", class_="chip issue") if change["is_unprompted"] else change["query_id"],
        ]
        for change in records(db, f"from ({MARKED_CHANGES}) where record_id = {literal(record_id)} order by position")
    ]
    title = f"Changes since the cut {cut['since']}"
    return panel(title, table(HEADS, rows, "changes") if rows else hint("Nothing has changed for this patient."))
