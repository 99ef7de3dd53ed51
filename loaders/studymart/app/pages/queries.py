"""The Queries page: reviewing the issues, adding one, sending a round, and reading what came back."""

from collections.abc import Callable
from typing import Any

from htmltools import TagChild, tags
from shiny import reactive, ui

from studymart.app.pages import query_list, query_round
from studymart.app.pages.context import Act, Context, explain
from studymart.app.pages.widgets import hint, message, panel, picker, table, with_detail
from studymart.app.review import comments_to_read, refuse_earlier_format
from studymart.commands.outcomes import describe_addition, describe_decision
from studymart.commands.review import add_query, decide_on_issues
from studymart.errors import InputError
from studymart.rounds.decisions import Decision, Selection
from studymart.rounds.history import current_user
from studymart.rounds.own import Question

DECISIONS: tuple[Decision, ...] = ("hold", "release", "withdraw")


def layout() -> TagChild:
    def parts(*names: str) -> list[TagChild]:
        return [ui.output_ui(f"queries_{name}") for name in names]

    return tags.div(
        parts("said"),
        ui.navset_underline(
            ui.nav_panel("Review", query_list.layout()),
            ui.nav_panel("Add a query", parts("question")),
            ui.nav_panel("Send", parts("round", "counts", "sheet")),
            ui.nav_panel("Comments", parts("comments")),
            ui.nav_spacer(),
            ui.nav_control(parts("name")),
        ),
        class_="queries",
    )


def server(context: Context) -> None:
    said: reactive.Value[TagChild] = reactive.value(None)
    context.view("queries_said")(said.get)

    def act(button: str) -> Callable[[Callable[[], list[str]]], None]:
        def register(action: Callable[[], list[str]]) -> None:
            @reactive.effect
            @reactive.event(context.inputs[f"queries_{button}"])
            def _() -> None:
                try:
                    said.set(message("\n".join(action())))
                except Exception as error:
                    said.set(tags.div(explain(error), class_="message error", role="alert"))

        return register

    @context.view("queries_name", is_quiet=True)
    def _() -> TagChild:
        return ui.input_text("queries_by", "Your name, for the log", context.kept("queries_by", current_user()))

    selected = query_list.server(context)
    for decision in DECISIONS:
        _serve_decision(context, act, decision, selected)
    _serve_question(context, act)
    query_round.server(context, act)
    _serve_comments(context)


def _serve_decision(context: Context, act: Act, decision: Decision, selected: Callable[[], list[str]]) -> None:
    @act(decision)
    def _() -> list[str]:
        reason, by = context.value("queries_reason", "").strip(), context.value("queries_by", None)
        if not (ids := selected()):
            raise InputError("Tick the issues first.")
        if decision != "release" and not reason:
            raise InputError("Give a reason. It is kept in the query log.")
        done = decide_on_issues(context.folder.path, decision, Selection(ids), reason, by)
        # Neither is meant for the next decision.
        ui.update_text("queries_reason", value="")
        ui.update_checkbox("queries_all", value=False)
        return describe_decision(decision, *done)


def _serve_question(context: Context, act: Act) -> None:
    @context.view("queries_question")
    def _() -> TagChild:
        study = context.study()
        with context.folder.connect() as db:
            found = db.sql("select field, label from intermediate.int_fields order by position").fetchall()
        fields = {"": ""} | {field: f"{label or field} ({field})" for field, label in found}
        events = {"": "The only one with this field"} | {name: label for name, label in study.visits.items() if name}
        return panel(
            "A query of your own",
            hint("It asks about one value, goes out with the next round, and is resolved once that value changes."),
            tags.div(
                ui.input_text("queries_record", "Record", context.kept("queries_record", "")),
                picker("queries_about", "About the field", fields, context.kept("queries_about", "")),
                ui.input_select("queries_event", "Event", events, selected=context.kept("queries_event", "")),
                ui.input_text("queries_instance", "Instance, if it repeats"),
                class_="filters wide",
            ),
            ui.input_text_area("queries_message", "What the site is asked", width="100%"),
            ui.input_action_button("queries_add", "Add the query", class_="btn-primary"),
        )

    @act("add")
    def _() -> list[str]:
        record, field, text = (context.value(f"queries_{name}", "") for name in ("record", "about", "message"))
        if not (record.strip() and field and text.strip()):
            raise InputError("Give the record, the field and what the site is asked.")
        event, instance = context.value("queries_event", None), context.value("queries_instance", "").strip()
        if instance and not instance.isdecimal():
            raise InputError("Write the instance as a number, or leave it out.")
        question = Question(record, field, text, event, int(instance) if instance else None)
        return describe_addition(*add_query(context.folder.path, question, context.value("queries_by", None)))


def _serve_comments(context: Context) -> None:
    def cells(row: dict[str, Any], sites: dict[str, str]) -> list[TagChild]:
        unclear = tags.span("not one of the choices", class_="status repeated") if row["is_unclear"] else None
        return [
            with_detail(str(row["said_on"]), row["party"]),
            row["record_id"],
            sites.get(row["site"], row["site"]),
            row["message"] or "It matches no query.",
            [row["remark"], " ", unclear],
            f"{row['file_name']}, line {row['line']}",
        ]

    @context.view("queries_comments")
    def _() -> TagChild:
        study = context.study()
        with context.folder.connect() as db:
            refuse_earlier_format(db)
            rows = comments_to_read(db)
        if not rows:
            return hint("No open query has a comment.")
        heads = ["When", "Patient", "Site", "Query", "Said", "In"]
        return panel(
            "Comments on open queries",
            hint(f"{len(rows):,} of {rows[0]['n_in_all']:,}. Words close nothing, so each may need your decision."),
            table(heads, (cells(row, study.sites) for row in rows), "comments"),
        )
