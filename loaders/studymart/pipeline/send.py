"""`queries send`: from the last run's open issues to a recorded round."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import duckdb

from studymart.outputs.folder import publish
from studymart.outputs.summary import read_summary, summarise, write_summary
from studymart.pipeline.last_output import copy_of_last_output
from studymart.queries.history import remember
from studymart.queries.send import UPLOAD, Round, open_round, round_folder, set_aside_earlier_round, write_round
from studymart.report.page import write_report
from studymart.warehouse.dbt import Dbt
from studymart.warehouse.sql import records

# What a round changes. `issues` keeps the statuses that the run gave.
ROUND_MODELS = "qry_outbox query_history query_rounds"


@dataclass(frozen=True)
class Sent:
    round: Round
    folder: Path
    upload: list[dict[str, str]]
    statuses: dict[str, str]
    lacks_server_version: bool


def send_queries(out: Path, day: date | None, dbt: Dbt) -> Sent | None:
    with copy_of_last_output(out, dbt) as warehouse:
        folder = warehouse.folder
        with warehouse.connect() as db:
            remember(db)
            (study,) = records(db, "from raw.study")
            sent = open_round(db, day or (study["as_of"] if study["is_as_of_stated"] else date.today()))
        if sent is None:
            return None
        is_written = not sent.is_new and (out / round_folder(sent) / "upload.csv").exists()
        if sent.is_new:
            dbt.build(ROUND_MODELS)
        with warehouse.connect() as db:
            statuses = dict(db.sql("select query_id, status from queries.qry_outbox").fetchall())
            upload = records(db, UPLOAD)
            if not is_written:
                moved = set_aside_earlier_round(sent, out, folder)
                write_round(db, sent, folder / round_folder(sent))
                _refresh_query_results(db, out, folder)
        if not is_written:
            publish(folder, keeps_others=True, removed=moved)
    lacks_version = bool(study["server_url"] and not study["server_version"] and "redcap_v" not in study["server_url"])
    return Sent(sent, out / round_folder(sent), upload, statuses, lacks_version)


def _refresh_query_results(db: duckdb.DuckDBPyConnection, out: Path, folder: Path) -> None:
    """Write again the files that show the rounds."""
    write_report(db, folder)
    if earlier := read_summary(out):
        write_summary(earlier | summarise(db), folder)
