"""One patient's visits, with each kind of blank told apart in words as well as in colour."""

from collections import defaultdict
from collections.abc import Mapping

from htmltools import TagChild, tags
from shiny import reactive, ui

from studymart.app.pages.context import Context
from studymart.app.pages.patient_changes import changes_panel
from studymart.app.pages.widgets import TICKS, hint, panel, picker, table, with_detail
from studymart.app.patient import Cell, Place, Section, open_issues, patient_sections, patient_sites, record_ids
from studymart.app.study import Study, Variable

STATES = {
    "filled": ("filled", "from the patient's first value"),
    "not_this_visit": ("not at this visit", "recorded at another"),
    "never_recorded": ("never recorded", "blank at all visits"),
    "missing_code": ("missing-data code", ""),
    "hidden_by_logic": ("hidden by logic", ""),
    "form_not_started": ("form not started", ""),
}
# A wider study is shown one domain or form at a time, which keeps the page quick.
MOST_VARIABLES = 250
Flags = Mapping[tuple[Place, str | None], list[str]]


def layout() -> TagChild:
    controls = tags.div(ui.output_ui("patient_picker"), ui.output_ui("patient_part"), class_="filters wide")
    return [controls, ui.output_ui("patient_visits")]


def server(context: Context) -> None:
    @reactive.calc
    def patients() -> list[str]:
        context.study()
        with context.folder.connect() as db:
            return record_ids(db)

    def first_or(record_id: str) -> str:
        return record_id if record_id in patients() else next(iter(patients()), "")

    @reactive.calc
    def parts() -> dict[str, str]:
        variables = context.study().variables.values()
        groups = {variable.group: variable.group for variable in variables if not variable.role}
        return groups if len(variables) > MOST_VARIABLES else {"": "All"} | groups

    @context.view("patient_picker", is_quiet=True)
    def _() -> TagChild:
        return picker("record", "Patient", {each: each for each in patients()}, first_or(context.kept("record", "")))

    @context.view("patient_part", is_quiet=True)
    def _() -> TagChild:
        label = "Form" if context.study().summary["source"] == "redcap" else "Domain"
        return ui.input_select("part", label, parts(), selected=context.kept("part", None))

    @context.view("patient_visits")
    def _() -> TagChild:
        study, record_id, part = context.study(), first_or(context.value("record", "")), context.value("part", "")
        part = part if part in parts() else next(iter(parts()), "")
        with context.folder.connect() as db:
            sections, issues = patient_sections(db, study, record_id), open_issues(db, record_id)
            sites = ", ".join(study.sites[site] for site in patient_sites(db, record_id))
            changes = changes_panel(db, record_id)
        flags = defaultdict(list)
        for event, name, instance, text in issues:
            flags[(event, instance), name].append(text)
        listed = (tags.li(tags.b(study.visits.get(event, "")), " ", text) for event, _, _, text in issues)
        shown = [panel(name, _grid(study, each, flags)) for name, each in sections.items() if part in ("", name)]
        return [
            panel(
                f"Patient {record_id}" + (f", {sites}" if sites else ""),
                tags.ul(*listed, class_="flags") if issues else hint("No open issues."),
                _legend(sections),
            ),
            changes,
            shown or hint("Nothing of this kind belongs to the patient's visits."),
        ]


def _legend(sections: Mapping[str, Section]) -> TagChild:
    places = (places for section in sections.values() for places in section.cells.values())
    states = {cell.state for each in places for cells in each.values() for cell in cells}
    keys = (
        tags.span(_chip(state), " ", meaning) for state, (_, meaning) in STATES.items() if meaning and state in states
    )
    return tags.div(*keys, class_="legend")


def _grid(study: Study, section: Section, flags: Flags) -> TagChild:
    heads: list[TagChild] = ["Variable"]
    for event, instance in section.places:
        n_rows = max(len(places.get((event, instance), ())) for places in section.cells.values())
        notes = [f"instance {instance}" if instance else "", f"{n_rows} rows, values in no order" if n_rows > 1 else ""]
        heads.append(with_detail(study.visits[event], ", ".join(filter(None, notes))))
    rows = (
        [
            tags.span(variable.label, title=variable.name),
            *(
                _cells(variable, places.get(place, []), flags.get((place, variable.name), []))
                for place in section.places
            ),
        ]
        for variable, places in section.cells.items()
    )
    return table(heads, rows, "grid")


def _cells(variable: Variable, cells: list[Cell], problems: list[str]) -> TagChild:
    drawn = [tags.div(_content(variable, cell), data_state=cell.state) for cell in dict.fromkeys(cells)]
    return [drawn, tags.span("issue", class_="chip issue", title="\n".join(problems)) if problems else None]


def _content(variable: Variable, cell: Cell) -> TagChild:
    if cell.state not in ("value", "filled", "missing_code"):
        return _chip(cell.state)
    text = TICKS[cell.label] if cell.label and variable.data_type == "checkbox" else cell.label or cell.value
    return text if cell.state == "value" else [text, " ", _chip(cell.state)]


def _chip(state: str) -> TagChild:
    return tags.span(STATES[state][0], class_=f"chip {state}")
