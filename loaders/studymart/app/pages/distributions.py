"""The cohort's variables, by domain or form and by visit."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from htmltools import TagChild, tags
from shiny import reactive, ui

from studymart.app import charts
from studymart.app.cohort import Cohort, observed, select_rows
from studymart.app.cohort_rows import counts
from studymart.app.distributions import ALL_PATIENTS, boxes, drawable, shares
from studymart.app.pages.context import Context
from studymart.app.pages.widgets import choice_wording, hint, panel
from studymart.app.study import Study, Variable, require_analysis

CHARTS_PER_PAGE = 12
Figures = TypeVar("Figures")


def layout() -> TagChild:
    return [ui.output_ui("distribution_controls", class_="filters wide"), ui.output_ui("distributions")]


def server(context: Context, chosen: Callable[[], Cohort]) -> None:
    @reactive.calc
    def pages() -> dict[str, list[Variable]]:
        found = {}
        for group, variables in drawable(context.study()).items():
            for start in range(0, len(variables), CHARTS_PER_PAGE):
                some = variables[start : start + CHARTS_PER_PAGE]
                part = f" ({start + 1} to {start + len(some)} of {len(variables)})" if some != variables else ""
                found[group + part] = some
        return found

    @context.view("distribution_controls", is_quiet=True)
    def _() -> TagChild:
        label = "Form" if context.study().summary["source"] == "redcap" else "Domain"
        return ui.input_select("group", label, list(pages()), selected=context.kept("group", None))

    @context.view("distributions")
    def _() -> TagChild:
        study = context.study()
        require_analysis(study)
        if not pages():
            return hint("The study has no numbers or choices to draw.")
        variables = pages().get(context.value("group", "")) or next(iter(pages().values()))
        drawn = []
        with context.folder.connect() as db:
            select_rows(db, chosen())
            size, numbers, choices = counts(db), boxes(db, variables), shares(db, variables)
            for variable in variables:
                chart: TagChild = hint("No values in this cohort.")
                if variable.variable_id in numbers:
                    chart = charts.box_plot(_by_visit(numbers[variable.variable_id], study))
                elif variable.variable_id in choices:
                    wording = choice_wording(variable, observed(db, variable))
                    chart = charts.stacked_bars(_by_visit(choices[variable.variable_id], study), wording)
                drawn.append(panel([variable.label, " ", tags.code(variable.name)], chart))
        about = (
            f"The {size['n_patients']:,} of {study.summary['n_patients']:,} patients chosen on the Cohort page. "
            "n counts readable values. Values more than 1.5 box widths from the box are "
            "counted as far out and not drawn."
        )
        return [hint(about), tags.div(*drawn, class_="charts")]


def _by_visit(found: Mapping[str, Figures], study: Study) -> dict[str, Figures]:
    visits = {} if ALL_PATIENTS in found and len(study.visits) == 1 else study.visits
    return {label: found[event] for event, label in ({ALL_PATIENTS: "All patients"} | visits).items() if event in found}
