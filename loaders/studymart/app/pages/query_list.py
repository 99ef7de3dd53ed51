"""The list on the Queries page, in which issues are found and ticked."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from htmltools import TagChild, tags
from shiny import ui

from studymart.app.listings import matching_ids
from studymart.app.pages import listings
from studymart.app.pages.context import Context
from studymart.app.pages.widgets import table, with_detail
from studymart.app.review import refuse_earlier_format, standing
from studymart.app.study import Study

NAME = "queries"
ISSUES = listings.LISTINGS["issues"]


def layout() -> TagChild:
    return [
        ui.output_ui(f"{NAME}_filters", class_="filters"),
        ui.output_ui("queries_actions"),
        ui.output_ui(f"{NAME}_rows"),
    ]


def server(context: Context) -> Callable[[], list[str]]:
    """Returns the function that gives the ids of the selected issues."""

    def draw(rows: list[dict[str, Any]], study: Study) -> TagChild:
        with context.folder.connect() as db:
            refuse_earlier_format(db)
            notes = standing(db, [row["issue_id"] for row in rows])
        lines = []
        for row in rows:
            *cells, status = ISSUES.cells(row, study)
            box = tags.input(type="checkbox", name="queries_ticked", value=row["issue_id"], aria_label="Select")
            lines.append([box, *cells, with_detail(status, notes.get(row["issue_id"]))])
        # Shiny reads the boxes of this class and id as one input.
        listed = table(["", *ISSUES.heads], lines, "review")
        return tags.div(listed, id="queries_ticked", class_="shiny-input-checkboxgroup")

    filters = {"site": "Site", "check_id": "Check", "field": "Field", "status": "Status"}
    asked = listings.serve(context, "issues", replace(ISSUES, filters=filters), NAME, draw)

    @context.view("queries_actions", is_quiet=True)
    def _() -> TagChild:
        return tags.div(
            ui.input_text("queries_reason", "Reason", placeholder="A site reads why its query is withdrawn"),
            *(ui.input_action_button(f"queries_{name.lower()}", name) for name in ("Hold", "Release", "Withdraw")),
            ui.input_checkbox("queries_all", "All that the filters find, on every page"),
            class_="inline toolbar",
        )

    def selected() -> list[str]:
        with context.folder.connect() as db:
            found = matching_ids(db, *asked())
        # A tick outlives a list that has become empty, and must not count unseen.
        ticked = set(context.value("queries_ticked", []))
        return found if context.value("queries_all", False) else [each for each in found if each in ticked]

    return selected
