"""The Excel workbook that a site answers its queries in."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from studymart.publish.formats.excel import A4, footer_text, new_workbook, write_text
from studymart.rounds.answers import CONCLUSION_LABELS, CORRECTED_LABELS

MAX_LINKS, MAX_CELL_CHARACTERS = 65_000, 32_000
# In points. Excel allows no taller row.
LINE_HEIGHT, MAX_ROW_HEIGHT = 14.5, 409
HEADER_ROW = 2


class Column(NamedTuple):
    title: str
    key: str | None
    width: int
    choices: Sequence[str] = ()
    is_optional: bool = False
    # Who fills it in.
    owner: str = "studymart"


# Together they are narrow enough to be read on one landscape page.
COLUMNS = (
    Column("Query ID", "query_id", 12),
    Column("Study ID", "record_id", 8),
    Column("Event", "event_label", 10),
    Column("Form", "form_label", 11),
    Column("Instance", "instance", 9, is_optional=True),
    Column("Field", "field", 11),
    Column("Value", "masked_value", 15),
    Column("Message", "message", 28),
    Column("Status", "status_note", 14),
    Column("Thread", "thread", 22, is_optional=True),
    Column("Corrected?", None, 12, CORRECTED_LABELS, owner="site"),
    Column("Site comment", None, 17, owner="site"),
    Column("CC conclusion", None, 12, CONCLUSION_LABELS, owner="centre"),
    Column("CC note", None, 10, owner="centre"),
    Column("Link", "link", 7, is_optional=True),
    Column("Round", "round", 7),
)
# They are of no use on paper.
UNPRINTED = ("Link", "Round")
# The colours of a heading, its text, and the cells below it.
COLOURS = {
    "studymart": ("#1F3A5F", "#FFFFFF", "#FFFFFF"),
    "site": ("#FFD24D", "#000000", "#FFF8DC"),
    "centre": ("#A9BCD0", "#000000", "#E6ECF3"),
}
WHAT_TO_DO = (
    "Please check each row against your source. Correct the value, or enter the missing one, in the study database. "
    "Under 'Corrected?' choose Yes, No or Value confirmed correct, put any words under 'Site comment', and send "
    "this file back. Leave the grey-blue columns to the coordinating centre (CC)."
)
INSTRUCTIONS = (
    "Site staff: correct the data in the study database, then fill in the yellow columns.",
    "Corrected? Yes: you changed the data. No: it cannot be changed; say why under Site comment.",
    "Value confirmed correct: you checked an unusual value against the source. This does not close a missing value.",
    "Only these three count as answers. Anything else is kept as a comment, and the query stays open.",
    "Thread: what you and the coordinating centre have said about the query so far.",
    "Coordinating centre: CC conclusion 'Permanently unfixable' closes a query for good; 'Not closed' keeps it open.",
    "You may sort and filter. Leave the other columns as they are, and send the whole file back.",
    "(masked) stands for a value that identifies the patient; look it up in the study database.",
)


def columns_for(queries: list[dict[str, Any]]) -> list[Column]:
    columns = [each for each in COLUMNS if not each.is_optional or any(query.get(each.key or "") for query in queries)]
    if any(query.get("form_label") for query in queries):
        return columns
    # A study table may have no forms. Programs still find the column, hidden, and the titles under Field get its room.
    widths = {"Form": 0, "Field": sum(each.width for each in columns if each.title in ("Form", "Field"))}
    return [each._replace(width=widths.get(each.title, each.width)) for each in columns]


def write_workbook(path: Path, title: str, queries: list[dict[str, Any]]) -> None:
    columns = columns_for(queries)
    n_printed = sum(column.title not in UNPRINTED for column in columns)
    last_row = HEADER_ROW + len(queries)
    with new_workbook(path, is_streamed=False) as book:
        sheet = book.add_worksheet("Queries")
        _write_heading(book, sheet, f"Data queries: {title}", columns, n_printed)
        _write_queries(book, sheet, queries, columns)
        for place, column in enumerate(columns):
            if column.choices:
                refusal = {
                    "error_title": "Please choose from the list",
                    "error_message": "Words go in the next column.",
                }
                choices = {"validate": "list", "source": list(column.choices)}
                sheet.data_validation(HEADER_ROW + 1, place, last_row, place, choices | refusal)
        sheet.freeze_panes(HEADER_ROW + 1, 2)
        sheet.autofilter(HEADER_ROW, 0, last_row, len(columns) - 1)
        sheet.ignore_errors({"number_stored_as_text": f"A1:Z{last_row + 1}"})
        _lay_out_page(sheet, title)
        sheet.print_area(0, 0, last_row, n_printed - 1)
        sheet.repeat_rows(HEADER_ROW)

        help_sheet = book.add_worksheet("How to answer")
        help_sheet.set_column(0, 0, 110)
        _lay_out_page(help_sheet, title)
        write_text(help_sheet, 0, 0, title, book.add_format({"bold": True}))
        for row, text in enumerate(INSTRUCTIONS, start=1):
            write_text(help_sheet, row, 0, text)


def _write_heading(book: Workbook, sheet: Any, title: str, columns: list[Column], n_printed: int) -> None:
    large = book.add_format({"bold": True, "font_size": 16, "font_color": COLOURS["studymart"][0], "valign": "vcenter"})
    wrapped = book.add_format({"text_wrap": True, "valign": "top", "font_size": 12})
    for row, (text, style, height) in enumerate([(title, large, 28), (WHAT_TO_DO, wrapped, 38)]):
        sheet.merge_range(row, 0, row, n_printed - 1, "", style)
        write_text(sheet, row, 0, text, style)
        sheet.set_row(row, height)
    heading = {"bold": True, "text_wrap": True, "valign": "top", "border": 1, "border_color": "#FFFFFF"}
    sheet.set_row(HEADER_ROW, 2 * LINE_HEIGHT + 4)
    for place, column in enumerate(columns):
        ground, ink, _ = COLOURS[column.owner]
        style = book.add_format(heading | {"font_color": ink, "bg_color": ground})
        sheet.set_column(place, place, column.width, None, {"hidden": not column.width})
        write_text(sheet, HEADER_ROW, place, column.title, style)


def _write_queries(book: Workbook, sheet: Any, queries: list[dict[str, Any]], columns: list[Column]) -> None:
    cell = {"text_wrap": True, "valign": "top", "num_format": "@", "border": 1, "border_color": "#A6A6A6"}
    styles = {owner: book.add_format(cell | {"bg_color": colours[2]}) for owner, colours in COLOURS.items()}
    faded = book.add_format(cell | {"font_color": "#595959", "italic": True})
    link = book.add_format(cell | {"font_color": "#0563C1", "underline": 1})
    for row, query in enumerate(queries, start=HEADER_ROW + 1):
        texts = [str(query.get(column.key or "") or "")[:MAX_CELL_CHARACTERS] for column in columns]
        sheet.set_row(row, min(MAX_ROW_HEIGHT, LINE_HEIGHT * _lines_needed(texts, columns) + 4))
        for place, (column, text) in enumerate(zip(columns, texts, strict=True)):
            style = faded if query.get("status") == "withdrawn" else styles[column.owner]
            if column.key == "link" and text and row <= MAX_LINKS:
                sheet.write_url(row, place, text, link, "Open")
            elif text:
                write_text(sheet, row, place, text, style)
            else:
                sheet.write_blank(row, place, None, style)


def _lay_out_page(sheet: Any, title: str) -> None:
    """One page wide, which a printer with Letter paper scales by itself."""
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(left=0.3, right=0.3, top=0.4, bottom=0.6)
    sheet.set_footer(f"&L {footer_text(title)}&RPage &P of &N", {"margin": 0.3})


def _lines_needed(texts: list[str], columns: list[Column]) -> int:
    """Excel does not fit a row to wrapped text until someone edits it. Two lines leave room to write by hand."""
    needed = (
        sum(1 if len(line) < column.width else len(textwrap.wrap(line, column.width)) for line in text.splitlines())
        for text, column in zip(texts, columns, strict=True)
        if column.key != "link"
    )
    return max(2, *needed)
