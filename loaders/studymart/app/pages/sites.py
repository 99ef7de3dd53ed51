"""The report's Sites section, where each signal opens the rows behind it."""

import json

from htmltools import TagChild, tags
from shiny import reactive, ui

from studymart.app.pages.context import Context, explain
from studymart.app.pages.widgets import hint, message, table
from studymart.app.signal_rows import signal_rows
from studymart.errors import InputError
from studymart.publish.reports.page import templates
from studymart.publish.reports.sites import read_sites

ON_CLICK = """
document.addEventListener('click', event => {
  const signal = event.target.closest('[data-signal]');
  if (signal) Shiny.setInputValue('signal', signal.dataset.signal, {priority: 'event'});
});
"""


def layout() -> TagChild:
    style = tags.style(ui.HTML(templates().get_template("sites.css").render()))
    return [style, tags.script(ui.HTML(ON_CLICK)), ui.output_ui("site_signals")]


def server(context: Context) -> None:
    @context.view("site_signals")
    def _() -> TagChild:
        names = context.study().sites
        with context.folder.connect() as db:
            monitoring = read_sites(db, lambda site: names.get(site, site))
        section = templates().get_template("sites.html").render(monitoring=monitoring, links=True)
        how = hint("Click a signal, or a cell of the grid, to see its rows.") if monitoring["sites"] else None
        return [how, tags.div(ui.HTML(section), class_="panel")]

    @reactive.effect
    @reactive.event(context.inputs.signal)
    def _open_rows() -> None:
        try:
            title, content = _rows(context, *json.loads(context.inputs.signal()))
        except Exception as error:
            title, content = "Rows", message(explain(error))
        close = ui.modal_button("Close")
        ui.modal_show(
            ui.modal(tags.div(content, id="signal_rows"), title=title, size="l", easy_close=True, footer=close)
        )


def _rows(context: Context, site: str, signal: str, field: str | None) -> tuple[str, TagChild]:
    with context.folder.connect() as db:
        found = signal_rows(db, site, signal, field)
    if found is None:
        raise InputError("The output has changed, and no longer has this signal.")
    count = f"The first {len(found.rows):,} of {found.total:,} rows." if found.total > len(found.rows) else None
    rows = (["" if cell is None else str(cell) for cell in row] for row in found.rows)
    listing = table(found.heads, rows, "signal") if found.rows else hint("No row has this problem.")
    return context.study().sites.get(site, site), [message(found.message), count and hint(count), listing]
