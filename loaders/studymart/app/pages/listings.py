"""The pages that list a mart: the dictionary, the issues and the notices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from htmltools import TagChild, tags
from shiny import reactive, ui

from studymart.app.listings import PAGE_ROWS, distinct_values, search
from studymart.app.pages.context import Context
from studymart.app.pages.widgets import hint, table, with_detail
from studymart.app.study import Study
from studymart.publish.dbt_docs.columns import limits_text


@dataclass(frozen=True)
class Listing:
    noun: str
    filters: dict[str, str]
    heads: list[str]
    cells: Callable[[dict[str, Any], Study], list[TagChild]]


def _variable(row: dict[str, Any], study: Study) -> list[TagChild]:
    logic = {"Shown if": row["branching_logic"], "Calculated as": row["calculation"]}
    notes = [
        row["category"].replace("_", " "),
        row["is_required"] and "required",
        row["is_identifier"] and "identifier",
    ]
    return [
        tags.code(row["name"]),
        with_detail(
            row["label"], row["original_name"] if row["original_name"] not in (row["name"], row["label"]) else ""
        ),
        study.variables[row["name"]].group,
        with_detail(row["data_type"], ", ".join(filter(None, notes))),
        [row["choices"], " ", limits_text(row["minimum"], row["maximum"])],
        [tags.div(f"{title} ", tags.code(text)) for title, text in logic.items() if text],
    ]


def _issue(row: dict[str, Any], study: Study) -> list[TagChild]:
    return [
        row["record_id"],
        study.sites.get(row["site"], row["site"]),
        with_detail(row["event_label"], row["instance"] and f"instance {row['instance']}"),
        with_detail(row["form_label"], tags.code(row["field"]) if row["field"] else None),
        row["value"],
        with_detail(row["message"], row["check_id"]),
        tags.span(row["status"], class_=f"status {row['status']}"),
    ]


LISTINGS = {
    "data_dictionary": Listing(
        "variables",
        {"domain": "Domain", "form": "Form", "data_type": "Type", "category": "Category"},
        ["Name", "Label", "Domain or form", "Type", "Choices or limits", "Logic"],
        _variable,
    ),
    "issues": Listing(
        "issues",
        {"site": "Site", "form_label": "Form", "check_id": "Check", "status": "Status"},
        ["Patient", "Site", "Visit", "Field", "Value", "Problem", "Status"],
        _issue,
    ),
    "notices": Listing(
        "notices",
        {"kind": "Kind"},
        ["Kind", "Subject", "What was assumed, skipped or not understood"],
        lambda row, _: [tags.code(row["kind"]), row["subject"], row["message"]],
    ),
}


def layout(mart: str) -> TagChild:
    return [ui.output_ui(f"{mart}_filters", class_="filters"), ui.output_ui(f"{mart}_rows")]


def server(context: Context) -> None:
    for mart, listing in LISTINGS.items():
        serve(context, mart, listing, mart)


def serve(
    context: Context,
    mart: str,
    listing: Listing,
    name: str,
    draw: Callable[[list[dict[str, Any]], Study], TagChild] | None = None,
) -> Callable[[], tuple[str, dict[str, str]]]:
    """`name` starts the ids of the controls, and `draw` replaces the usual table. Returns what gives the filters."""
    wanted_page, shown_page = reactive.value(0), [0]

    @reactive.calc
    def offered() -> dict[str, list[str]]:
        context.study()
        with context.folder.connect() as db:
            return {column: distinct_values(db, mart, column) for column in listing.filters}

    def asked() -> tuple[str, dict[str, str]]:
        return context.value(f"{name}_words", ""), {
            column: context.value(f"{name}_{column}", "") for column in listing.filters
        }

    def in_force() -> tuple[str, dict[str, str]]:
        # A choice made on an earlier output may have no control any more.
        words, equal = asked()
        return words, {column: value for column, value in equal.items() if value in offered()[column]}

    @reactive.effect(priority=1)
    def _() -> None:
        asked()
        wanted_page.set(0)

    def turn_by(button: str, step: int) -> None:
        @reactive.effect
        @reactive.event(context.inputs[button])
        def _() -> None:
            wanted_page.set(shown_page[0] + step)

    turn_by(f"{name}_back", -1)
    turn_by(f"{name}_next", 1)

    @context.view(f"{name}_filters", is_quiet=True)
    def _() -> TagChild:
        return [
            ui.input_text(f"{name}_words", "Search", context.kept(f"{name}_words", ""), placeholder="Any words"),
            *(
                ui.input_select(
                    f"{name}_{column}",
                    listing.filters[column],
                    {"": "All"} | {value: value.replace("_", " ") for value in values},
                    selected=context.kept(f"{name}_{column}", ""),
                )
                for column, values in offered().items()
                if values
            ),
        ]

    @context.view(f"{name}_rows")
    def _() -> TagChild:
        study, (words, equal) = context.study(), in_force()
        with context.folder.connect() as db:
            page = search(db, mart, words, equal, wanted_page())
        shown_page[0], first = page.number, page.number * PAGE_ROWS
        if not page.rows:
            return hint(f"No {listing.noun} were found.")
        last = first + len(page.rows)
        buttons = [
            ui.input_action_button(f"{name}_back", "Previous", disabled=not first, class_="btn-sm"),
            ui.input_action_button(f"{name}_next", "Next", disabled=last == page.n_found, class_="btn-sm"),
        ]
        place = tags.span(f"{first + 1:,} to {last:,} of {page.n_found:,} {listing.noun}")
        cells = (listing.cells(row, study) for row in page.rows)
        return tags.div(
            tags.div(place, buttons if page.n_found > PAGE_ROWS else None, class_="pager"),
            draw(page.rows, study) if draw else table(listing.heads, cells, mart),
            class_="panel",
        )

    return in_force
