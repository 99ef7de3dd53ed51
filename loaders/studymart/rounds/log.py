"""The query log, for the trial master file."""

from pathlib import Path

import duckdb

from studymart.errors import InputError
from studymart.publish.formats.csv_files import copy_to_csv
from studymart.publish.formats.excel import A4, HEADING, MAX_ROWS, footer_text, new_workbook, write_text
from studymart.rounds.workbook import MAX_CELL_CHARACTERS
from studymart.sources.files.kinds import is_query_log
from studymart.sources.files.table import open_table

NARROWEST, WIDEST = 8, 45
LOG = "select * rename (done_at as done_at_utc, masked_value as value) from queries.qry_log"
# Under other titles than a sheet has, so that a run never takes the log for answers.
SHEETS = {
    "Log": LOG,
    "Queries": """
        select
            * exclude (corrected, site_note, cc_conclusion, cc_note),
            ['No', 'Yes', 'Value confirmed correct'][corrected + 1] as site_answer, site_note as site_words,
            ['Permanently unfixable', 'Not closed', 'Programming corrected'][cc_conclusion] as conclusion,
            cc_note as centre_words
        from query_history
    """,
    "Rounds": """
        select
            round, sent_on, coalesce(array_to_string(sites, ', '), 'all') as sites,
            (select count(*) from queries.qry_sendings where round = rounds.round and is_asking) as n_sent,
            sent.done_by, sent.done_at as done_at_utc,
            undone.done_by as undone_by, undone.done_at as undone_at_utc, undone.reason as undone_because
        from history.rounds
        left join history.undos using (round)
        left join history.steps as sent on rounds.step = sent.step
        left join history.steps as undone on undos.step = undone.step
        order by round
    """,
    "Comments": f"""
        select day, action, author, detail, round, query_id, issue_id, site, record_id, message, outcome, source_file
        from ({LOG}) where action in ('unclear_answer', 'comment')
    """,
}


def refuse_target(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{path}: the log is written as Excel or CSV. End the name in .xlsx or .csv.")
    if path.exists() and path.stat().st_size:
        try:
            is_log = is_query_log(open_table(path))
        except InputError:
            is_log = False
        if not is_log:
            raise InputError(f"{path}: this file is no query log, so it is not replaced. Give another name.")


def write_log(db: duckdb.DuckDBPyConnection, path: Path) -> int:
    """Returns the number of entries."""
    n_entries = int(db.sql("select count(*) from queries.qry_log").fetchall()[0][0])
    if path.suffix.lower() == ".csv":
        copy_to_csv(db, LOG, path)
    elif n_entries > MAX_ROWS:
        raise InputError(f"{path.name}: the log has {n_entries:,} entries, too many for Excel. End the name in .csv.")
    else:
        _write_excel(db, path)
    return n_entries


def _write_excel(db: duckdb.DuckDBPyConnection, path: Path) -> None:
    ((study_name,),) = db.sql("select name from raw.study").fetchall()
    with new_workbook(path) as book:
        heading = book.add_format(HEADING)
        for name, query in SHEETS.items():
            result = db.execute(query)
            titles, rows = [column[0] for column in result.description], result.fetchall()
            sheet = book.add_worksheet(name)
            for place, title in enumerate(titles):
                longest = max(len(str(cell or "")) for cell in [title, *(row[place] for row in rows[:1000])])
                sheet.set_column(place, place, min(WIDEST, max(NARROWEST, longest + 3)))
                write_text(sheet, 0, place, title, heading)
            for number, row in enumerate(rows, start=1):
                for place, cell in enumerate(row):
                    if isinstance(cell, int | float):
                        sheet.write_number(number, place, cell)
                    elif cell is not None:
                        write_text(sheet, number, place, str(cell)[:MAX_CELL_CHARACTERS])
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows), len(titles) - 1)
            sheet.set_landscape()
            sheet.set_paper(A4)
            sheet.repeat_rows(0)
            sheet.set_footer(f"&L {footer_text(study_name or '')}&CQuery log: &A&RPage &P of &N")
