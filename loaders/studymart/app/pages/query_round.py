"""The Queries page's Send tab: what the next round would hold, and sending it."""

from collections.abc import Callable
from datetime import date

from htmltools import TagChild, tags
from shiny import reactive, ui

from studymart.app.pages.context import Act, Context
from studymart.app.pages.widgets import hint, panel, table
from studymart.app.review import next_sheet, refuse_earlier_format
from studymart.commands.cuts import export_doubts
from studymart.commands.outcomes import describe_round
from studymart.commands.send import send_queries
from studymart.errors import InputError
from studymart.rounds.send import outbox_counts
from studymart.rounds.sites import site_labels
from studymart.rounds.workbook import columns_for

# A select box cannot tell the site '' from no choice.
SITE_MARK = "site:"


def server(context: Context, act: Act) -> None:
    @reactive.calc
    def sites() -> dict[str, str]:
        context.study()
        with context.folder.connect() as db:
            refuse_earlier_format(db)
            return site_labels(db)

    def chosen() -> list[str]:
        site = context.value("queries_to", "")
        return [site.removeprefix(SITE_MARK)] if site else []

    @context.view("queries_round", is_quiet=True)
    def _() -> TagChild:
        choices = {"": "All sites"} | {SITE_MARK + site: label for site, label in sites().items()}
        with context.folder.connect() as db:
            doubts = export_doubts(db, context.folder.path)
        toolbar = tags.div(
            ui.input_select("queries_to", "Send to", choices, selected=context.kept("queries_to", "")),
            ui.input_text(
                "queries_day", "Dated", context.kept("queries_day", ""), placeholder="As the run, or 2026-01-31"
            ),
            ui.input_action_button("queries_send", "Send the round", class_="btn-primary"),
            class_="inline toolbar",
        )
        if not doubts:
            return toolbar
        accept = ui.input_checkbox("queries_accept", "This export is right: send all the same", width="100%")
        return [tags.div("\n".join(doubts), class_="message error", role="alert"), accept, toolbar]

    _serve_preview(context, sites, chosen)

    @act("send")
    def _() -> list[str]:
        text = context.value("queries_day", "").strip()
        try:
            day = date.fromisoformat(text) if text else None
        except ValueError:
            raise InputError("Write the round's date like 2026-01-31, or leave it out.") from None
        by, accepts = context.value("queries_by", None), context.value("queries_accept", False)
        # The tick is not meant for another export.
        ui.update_checkbox("queries_accept", value=False)
        return describe_round(send_queries(context.folder.path, day, sites=chosen(), by=by, accepts_export=accepts))


def _serve_preview(context: Context, sites: Callable[[], dict[str, str]], chosen: Callable[[], list[str]]) -> None:
    @context.view("queries_counts")
    def _() -> TagChild:
        labels, totals = sites(), dict[tuple[str, str], int]()
        with context.folder.connect() as db:
            for count in outbox_counts(db, chosen() or None):
                key = count.site or "", count.status
                totals[key] = totals.get(key, 0) + count.n
        statuses = ("new", "repeated", "reopened", "withdrawn")
        rows = [
            [labels[site], *(f"{totals.get((site, status), 0):,}" for status in statuses)]
            for site in dict.fromkeys(site for site, _ in totals)
        ]
        heads = ["Site", "New", "Repeated", "Reopened", "Withdrawals to tell"]
        return panel("The round would hold", table(heads, rows, "counts") if rows else hint("Nothing."))

    @context.view("queries_sheet", is_quiet=True)
    def _() -> TagChild:
        labels = sites()
        site = next(iter(chosen() or (labels if len(labels) == 1 else [])), None)
        if site is None:
            return hint("Choose a site to see its sheet.")
        with context.folder.connect() as db:
            lines = next_sheet(db, site)
            n_lines = sum(count.n for count in outbox_counts(db, [site]))
        columns = [
            column for column in columns_for(lines) if column.width and column.key not in (None, "link", "round")
        ]
        rows = ([line[column.key or ""] for column in columns] for line in lines)
        shown = f"The first {len(lines):,} of {n_lines:,} rows. " if n_lines > len(lines) else ""
        return panel(
            f"The sheet of {labels.get(site, site)}",
            hint(shown, "New queries get their ids, and the sheet its columns for answers, when it is sent."),
            table([column.title for column in columns], rows, "sheet"),
        )
