"""A round's folder: each site's workbook, the list for a documentation project, and a copy of the history."""

import re
import shutil
from dataclasses import dataclass
from datetime import date
from itertools import count, groupby
from pathlib import Path
from typing import Any

import duckdb

from studymart.checksums import checksum
from studymart.publish.formats.csv_files import copy_to_csv
from studymart.rounds.backup import SUFFIX, dump_history
from studymart.rounds.links import form_link
from studymart.rounds.returned import QUERY_FOLDER
from studymart.rounds.shown import show_values
from studymart.rounds.sites import NO_SITE, site_labels
from studymart.rounds.workbook import write_workbook
from studymart.sources.files.latin import latin
from studymart.warehouse.sql import records

UPLOAD_FILE = "upload.csv"
SHEET_ORDER = "site, status = 'withdrawn', position, query_id"


@dataclass(frozen=True)
class Round:
    number: int
    sent_on: date
    is_new: bool


def lines_of(number: int) -> str:
    """The query for what a round's sheets hold. Labels are today's where the issue is still there."""
    return f"""
        select
            sendings.*, queries.record_id, queries.event, queries.form, queries.field, queries.check_id, position,
            coalesce(issues.event_label, queries.event_label) as event_label,
            coalesce(issues.form_label, queries.form_label) as form_label,
            coalesce(issues.instance, queries.instance) as instance
        from queries.qry_sendings as sendings
        inner join history.queries as queries using (query_id)
        left join queries.qry_issues as issues on sendings.issue_id = issues.issue_id
        where sendings.round = {number}
    """


def upload_of(number: int) -> str:
    return f"""
        select
            query_id as queryid,
            coalesce(record_id, '') as study_id,
            cast(sent_on as varchar) as date_query,
            coalesce(form_label, '') as form,
            coalesce(event_label, '') as event,
            message || coalesce(' (instance ' || instance || ')', '') as msg
        from ({lines_of(number)})
        where is_asking
        order by position, query_id
    """


def sheet_lines(db: duckdb.DuckDBPyConnection, query: str) -> list[dict[str, Any]]:
    """The rows of a query as sheets show them: by site, with links, and values in the site's own terms."""
    (study,) = records(db, "from raw.study")
    events = "select event, event_id, arm from intermediate.int_events"
    lines = records(db, f"from ({query}) left join ({events}) using (event) order by {SHEET_ORDER}")
    # A REDCap site can look a field up by its name. One that keeps a table knows only the column's title.
    named = "select field, original_name from intermediate.int_variables, raw.study where source != 'redcap'"
    titles = dict(db.sql(named).fetchall())
    return [
        line | {"link": form_link(study, line), "field": titles.get(line["field"]) or line["field"]}
        for line in show_values(db, lines)
    ]


def round_folder(sent: Round) -> Path:
    return Path(QUERY_FOLDER) / sent.sent_on.isoformat()


def write_round(db: duckdb.DuckDBPyConnection, sent: Round, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    copy_to_csv(db, upload_of(sent.number), folder / UPLOAD_FILE)
    ((study_name,),) = db.sql("select name from raw.study").fetchall()
    labels = site_labels(db)
    names = _file_names(list(labels))
    for site, lines in groupby(sheet_lines(db, lines_of(sent.number)), key=lambda line: line["site"]):
        path = folder / names[site or ""]
        parts = [study_name, site and labels[site], f"round {sent.number} of {sent.sent_on}"]
        write_workbook(path, ", ".join(filter(None, parts)), list(lines))
        db.execute("insert into history.sheets values (?, ?, ?, ?)", [sent.number, site, path.name, checksum(path)])
    (folder / f"history_round_{sent.number}{SUFFIX}").write_bytes(dump_history(db))


def set_aside_earlier_round(
    sent: Round, out: Path, folder: Path, db: duckdb.DuckDBPyConnection | None = None
) -> list[Path]:
    """A later round of one day moves the files that it outdates, which may hold answers, to their round's folder.

    Returns the files to remove once `folder` is published.
    """
    owners = _owners(db, sent, out, sent.number - 1) if db else {}
    sites = db.sql(f"select sites from history.rounds where round = {sent.number}").fetchall()[0][0] if db else None
    moved = []
    for path in _loose_files(out, sent):
        number, site = owners.get(path, (sent.number - 1, None))
        if sites is None or site is None or site in sites or (folder / path.relative_to(out)).exists():
            moved.append(_set_aside(path, f"round_{number}", out, folder))
    return moved


def set_aside_undone_round(db: duckdb.DuckDBPyConnection, undone: Round, out: Path, folder: Path) -> Path | None:
    """Copy its files out of the way, so that nobody sends them. Returns where they go, if there are any."""
    name = f"round_{undone.number}_undone"
    files = files_of(db, undone, out)
    for path in files:
        _set_aside(out / path, name, out, folder, out / round_folder(undone))
    return round_folder(undone) / name if files else None


def files_of(db: duckdb.DuckDBPyConnection, sent: Round, out: Path) -> list[Path]:
    """A round's files, also those that a later round of its day has set aside."""
    loose = [path for path, (number, _) in _owners(db, sent, out, sent.number).items() if number == sent.number]
    aside = [path for path in (out / round_folder(sent) / f"round_{sent.number}").glob("*") if path.is_file()]
    return [path.relative_to(out) for path in (*loose, *aside)]


def _loose_files(out: Path, sent: Round) -> list[Path]:
    # ~$ files are Excel's locks.
    return sorted(path for path in (out / round_folder(sent)).glob("*") if path.is_file() and path.name[0] not in ".~")


def _owners(db: duckdb.DuckDBPyConnection, sent: Round, out: Path, up_to: int) -> dict[Path, tuple[int, str | None]]:
    """The round of each file in the day's folder, and a workbook's site."""
    of_the_day = f"""
        from history.rounds where sent_on = '{sent.sent_on}' and round <= {up_to}
        and (round = {up_to} or round not in (select round from history.undos))
    """
    sheets = db.sql(f"""
        select file_name, (max(round), arg_max(coalesce(site, ''), round))
        from history.sheets semi join ({of_the_day}) using (round) group by file_name
    """)
    owners = dict(sheets.fetchall())
    ((last,),) = db.sql(f"select coalesce(max(round), {up_to}) {of_the_day}").fetchall()
    return {path: owners.get(path.name, (last, None)) for path in _loose_files(out, sent)}


def _set_aside(path: Path, name: str, out: Path, folder: Path, day_folder: Path | None = None) -> Path:
    home = (day_folder or path.parent).relative_to(out) / name
    names = (path.name if number == 1 else f"{path.stem}_{number}{path.suffix}" for number in count(1))
    free = next(
        home / each for each in names if not (out / home / each).exists() and not (folder / home / each).exists()
    )
    (folder / home).mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, folder / free)
    return path.relative_to(out)


def _file_names(sites: list[str]) -> dict[str, str]:
    """Made from all of the study's sites, so that a site's name does not depend on who else is in the round."""
    taken: set[str] = set()
    names = {}
    for site in dict.fromkeys([*sites, ""]):
        wanted = site or (NO_SITE if any(sites) else "queries")
        name = stem = re.sub(r"[^A-Za-z0-9_-]+", "_", latin(wanted)).strip("_-")[:60] or "site"
        numbers = count(2)
        while name.lower() in taken:
            name = f"{stem}_{next(numbers)}"
        taken.add(name.lower())
        names[site] = f"{name}.xlsx"
    return names
