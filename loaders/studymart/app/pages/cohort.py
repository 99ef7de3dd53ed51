"""The cohort builder."""

from collections.abc import Callable, Iterator, Mapping

from htmltools import TagChild, tags
from shiny import reactive, render, ui

from studymart.app import charts, cohort, cohort_rows
from studymart.app.cohort import Cohort, Criterion
from studymart.app.pages.context import Context
from studymart.app.pages.widgets import choice_wording, figures, hint, panel, picker
from studymart.app.study import CHOICE_TYPES, RANGE_TYPES, Study, Variable, require_analysis

# A blank site or visit is a choice too, but a blank value means to a control that nothing is chosen.
MARK = "="
FIRST_DOWNLOAD = "analysis.visits"


def layout() -> TagChild:
    controls = tags.aside(ui.output_ui("cohort_controls"), ui.output_ui("cohort_criteria"))
    return tags.div(controls, ui.output_ui("cohort_result"), class_="sided")


def server(context: Context) -> Callable[[], Cohort]:
    """Returns the cohort that the controls describe."""

    def variables() -> list[Variable]:
        known = context.study().analysed
        return [known[name] for name in context.value("criteria", ()) if name in known]

    @reactive.calc
    def observed() -> dict[Variable, list[str]]:
        chosen = variables()
        with context.folder.connect() as db:
            return {variable: cohort.observed(db, variable) for variable in chosen}

    @reactive.calc
    def chosen() -> Cohort:
        study = context.study()
        criteria = tuple(_criterion(context, study, variable) for variable in variables())
        sites, visits = context.value("sites", ()), context.value("visits", ())
        return Cohort(_unmarked(sites, study.sites), _unmarked(visits, study.visits), criteria)

    # The controls are kept up to date while hidden, as the distributions depend on them.
    @context.view("cohort_controls", is_quiet=True, is_eager=True)
    def _() -> TagChild:
        study = context.study()
        usual = study.usual_criteria()
        offered = {
            variable.name: f"{variable.label} ({variable.name})" for variable in (*usual, *study.analysed.values())
        }
        kept = [name for name in context.kept("criteria", ()) if name in offered]
        sites = picker("sites", "Sites", _marked(study.sites), list(context.kept("sites", ())), "All sites")
        return panel(
            "Choose a cohort",
            sites if len(study.sites) > 1 else None,
            picker("visits", "Visits to keep", _marked(study.visits), list(context.kept("visits", ())), "All visits"),
            picker("criteria", "Criteria", offered, kept or [each.name for each in usual], "Type a variable's name"),
            hint("Criteria choose patients. A patient with no value for one that you fill in is left out."),
        )

    @context.view("cohort_criteria", is_quiet=True, is_eager=True)
    def _() -> TagChild:
        return [_controls(context, variable, values) for variable, values in observed().items()]

    _serve_result(context, chosen)
    return chosen


def _serve_result(context: Context, chosen: Callable[[], Cohort]) -> None:
    @context.view("cohort_result")
    def _() -> TagChild:
        study = context.study()
        require_analysis(study)
        with context.folder.connect() as db:
            cohort.select_rows(db, chosen())
            counts, retention, sites = (
                cohort_rows.counts(db),
                cohort_rows.retention(db),
                cohort_rows.patients_by_site(db),
            )
            n_visits, n_all_visits = cohort_rows.count_visits(db)
        total, has_overdue = counts["n_patients"], any(visit["n_overdue"] for visit in retention)
        seen = [
            (study.visits[row["event"]], row["n_seen"], [f"{row['n_overdue']:,}"] * has_overdue) for row in retention
        ]
        by_site = [(study.sites[site], count, ()) for site, count in sites.items()]
        return [
            figures(
                (total, f"of {study.summary['n_patients']:,} patients"),
                (n_visits, f"of {n_all_visits:,} visits"),
                *[(counts["n_sites"], f"of {study.summary['n_sites']:,} sites")] * (study.summary["n_sites"] > 1),
            ),
            panel(
                "Retention",
                hint("The cohort's patients who have a row at each visit. The rest may have left, or not be due yet."),
                charts.bars(["Patients", "Share", *["Due, no row"] * has_overdue], seen, total),
            ),
            panel("Sites", charts.bars(["Patients", "Share"], by_site, total)) if len(study.sites) > 1 else None,
            panel(
                "Download the cohort",
                hint("All columns, identifiers too. The analysis tables have one row per patient, visit or instance."),
                tags.div(
                    ui.input_select("table", None, _downloads(study), selected=context.kept("table", FIRST_DOWNLOAD)),
                    ui.download_button("cohort_csv", "Download CSV", class_="btn-primary"),
                    class_="inline",
                ),
            ),
        ]

    def table() -> str:
        name: str = context.value("table", "")
        return name if name in _downloads(context.study()) else FIRST_DOWNLOAD

    @render.download_button(filename=lambda: f"cohort_{table().replace('.', '_')}.csv", media_type="text/csv")
    def cohort_csv() -> Iterator[bytes]:
        with context.folder.connect() as db:
            cohort.select_rows(db, chosen())
            yield from cohort_rows.csv_chunks(db, table())


def _downloads(study: Study) -> list[str]:
    return [*study.analysis_tables, *study.tables]


def _marked(choices: Mapping[str, str]) -> dict[str, str]:
    return {MARK + value: label for value, label in choices.items()}


def _unmarked(values: tuple[str, ...], known: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(value[1:] for value in values if value[1:] in known)


def _name(variable: Variable, part: str) -> str:
    """A control's id. It has the type in it, so that what was filled in for an earlier output cannot misapply."""
    return f"{part}_{variable.data_type}_{variable.name.encode().hex()}"


def _criterion(context: Context, study: Study, variable: Variable) -> Criterion:
    lowest, highest, contains, visit = (
        context.value(_name(variable, part), "") for part in ("from", "to", "has", "at")
    )
    choices = tuple(context.value(_name(variable, "in"), ()))
    return Criterion(
        variable, lowest, highest, choices, contains, visit[1:] if visit in _marked(study.visits) else None
    )


def _controls(context: Context, variable: Variable, values: list[str]) -> TagChild:
    def text(part: str, label: str, placeholder: str = "") -> TagChild:
        name = _name(variable, part)
        return ui.input_text(name, label, context.kept(name, ""), placeholder=placeholder)

    controls: list[TagChild]
    if variable.data_type in RANGE_TYPES:
        lowest, highest = values or ("", "")
        controls = [text("from", "From", lowest), text("to", "To", highest)]
    elif variable.data_type in CHOICE_TYPES:
        name = _name(variable, "in")
        controls = [picker(name, "Is one of", choice_wording(variable, values), list(context.kept(name, ())), "Any")]
    else:
        controls = [text("has", "Contains")]
    name, visits = _name(variable, "at"), {"": "Any visit"} | _marked(context.study().visits)
    at = None if variable.is_per_patient else ui.input_select(name, "At", visits, selected=context.kept(name, ""))
    return tags.fieldset(
        tags.legend(variable.label), tags.div(*controls, at, class_="inline"), class_="panel criterion"
    )
