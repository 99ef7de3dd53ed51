"""The first page: the study's figures, its files, and the upload."""

from pathlib import Path
from urllib.parse import quote

from htmltools import TagChild, tags
from shiny import reactive, ui

from studymart.app.pages.context import Context, explain
from studymart.app.pages.widgets import figures, hint, message, panel, table
from studymart.app.upload import Cleaner
from studymart.counting import noun_for
from studymart.errors import InputError

FIGURES = {
    "n_patients": "patient",
    "n_observations": "row",
    "n_variables_total": "variable",
    "n_open_issues": "open issue",
}
CONTENTS = {
    "report.html": "The quality report, to open in a browser",
    "visits.csv": "Each row of the export, cleaned and typed",
    "adverse_events.csv": "The adverse-event variables",
    "issues.csv": "The problems found in the data",
    "data_dictionary.csv": "Each variable's label, type and limits",
    "changes.csv": "What changed since the last cut",
    "notices.csv": "What was assumed or skipped",
    "study.duckdb": "All tables, and the query history",
    "summary.json": "The headline figures",
    "docs/index.html": "The dbt docs site",
}
REPLACING = (
    "The results in this folder are replaced. The history of sent queries is kept and compared with the upload: "
    "a query whose problem is no longer found can count as resolved. So upload the whole export, with the same "
    "study.yml and checks as before. For another study, or to try something, start the app with another --out."
)


def layout() -> TagChild:
    upload = panel(
        "Clean an export", ui.output_ui("upload_form"), ui.output_ui("upload_action"), ui.output_ui("progress")
    )
    return tags.div(ui.output_ui("results"), upload, class_="halves")


def server(context: Context, cleaner: Cleaner) -> None:
    _serve_results(context)
    _serve_upload(context, cleaner)


def _serve_results(context: Context) -> None:
    @context.view("results")
    def _() -> TagChild:
        summary = context.study().summary
        first, last = summary["first_visit_date"], summary["last_visit_date"]
        files = (
            [tags.a(name, href=f"files/{quote(name)}", download=""), CONTENTS.get(name), _size(path)]
            for name, path in context.folder.files().items()
        )
        return [
            figures(*((summary[key], noun_for(summary[key], noun)) for key, noun in FIGURES.items())),
            panel(
                "Download the results",
                hint(f"Checked as of {summary['as_of']}.", f" Visits from {first} to {last}." if first else None),
                table(["File", "Holds", "Size"], files, "files"),
            ),
        ]


def _serve_upload(context: Context, cleaner: Cleaner) -> None:
    refusal, n_started = reactive.value(""), reactive.value(0)

    @reactive.poll(lambda: cleaner.progress, 0.2)
    def progress() -> TagChild:
        now = cleaner.progress
        lines = [*(now.lines or ["Starting ..."] * now.is_running)]
        return [
            tags.div(class_="working", role="progressbar") if now.is_running else None,
            tags.pre("\n".join(lines)) if lines else None,
            tags.div(now.error, class_="message error", role="alert") if now.error else None,
        ]

    context.view("progress")(lambda: message(refusal()) if refusal() else progress())

    @context.view("upload_form")
    def _() -> TagChild:
        # New controls for each upload, as the last one's files are gone.
        return [
            hint(
                "Choose all the files at once: a study table, or a REDCap project's records and dictionary, "
                "with study.yml and any .sql checks. They stay on this computer, and the copies are removed afterwards."
            ),
            ui.input_file(f"files_{n_started()}", "Files", multiple=True, width="100%"),
            ui.input_text("as_of", "Check as of", context.kept("as_of", ""), placeholder="Today, or like 2026-01-31"),
        ]

    @context.view("upload_action")
    def _() -> TagChild:
        context.study_or_message()
        agreement = ui.input_checkbox(f"replace_{n_started()}", "Replace the results", width="100%")
        return [
            tags.div(tags.p(REPLACING), agreement, class_="message") if context.folder.has_database else None,
            ui.input_action_button("clean", "Clean and check", class_="btn-primary"),
        ]

    @reactive.effect
    @reactive.event(context.inputs.clean)
    def _() -> None:
        uploads = [(file["name"], Path(file["datapath"])) for file in context.value(f"files_{n_started()}", [])]
        try:
            if uploads and context.folder.has_database and not context.value(f"replace_{n_started()}", False):
                raise InputError("There are results in this folder. Tick 'Replace the results' to go on.")
            cleaner.start(uploads, context.value("as_of", ""))
        except Exception as error:
            refusal.set(explain(error))
        else:
            refusal.set("")
            n_started.set(n_started() + 1)


def _size(path: Path) -> str:
    size = path.stat().st_size
    return f"{size / 1e6:,.1f} MB" if size >= 1e6 else f"{max(1, round(size / 1e3))} kB"
