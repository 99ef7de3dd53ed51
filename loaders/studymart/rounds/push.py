"""The REDCap project in which a study documents its queries."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from studymart.api import Client, connect
from studymart.api.download import RECORDS_FILE, download_project
from studymart.api.records import has_hashed_ids
from studymart.api.settings import has_setting
from studymart.errors import InputError

TOKEN_VARIABLE = "REDCAP_QUERY_TOKEN"
ANSWERS_FILE = "redcap_query_answers.csv"
UPLOADED_FIELDS = ("queryid", "study_id", "date_query", "form", "event", "msg")
BATCH_SIZE = 200


@contextmanager
def documentation_project(ca_file: Path | None, folder: Path | None = None) -> Iterator[Client]:
    with connect(TOKEN_VARIABLE, ca_file, folder=folder) as client:
        fields = [row["field_name"] for row in client.export("metadata", "field_name")]
        # With the study's own token here, an import would add a patient for every query.
        if fields[:1] != ["queryid"] or not set(UPLOADED_FIELDS) <= set(fields):
            raise InputError(
                f"{TOKEN_VARIABLE}: its project is no documentation project, which starts with the fields "
                f"{', '.join(UPLOADED_FIELDS)}. Check the token; docs/queries.md says how to set such a project up."
            )
        # A push would date every query anew, and no answer would find its query.
        if has_hashed_ids(client, "queryid"):
            raise InputError(
                f"{TOKEN_VARIABLE}: its export rights hash the query ids, so queries and answers cannot be matched. "
                "Ask for the export right 'Full Data Set' in the documentation project."
            )
        yield client


def push_queries(client: Client, upload: list[dict[str, str]], reopened: set[str]) -> int:
    """Import the queries that the project lacks, and date the reopened ones anew. No answer field is ever sent."""
    present = set(client.record_ids("queryid"))
    rows = [row for row in upload if row["queryid"] not in present or row["queryid"] in reopened]
    return sum(client.import_records(rows[start : start + BATCH_SIZE]) for start in range(0, len(rows), BATCH_SIZE))


def fetch_answers(folder: Path, ca_file: Path | None, batch_size: int) -> int | None:
    """Download the project's records beside the study's, and count them. None where its token is not set."""
    if not has_setting(TOKEN_VARIABLE, [folder, Path()]):
        return None
    # Its dictionary must stay out of sight, or `run` would take it for the study's.
    hidden = folder / ".documentation"
    with documentation_project(ca_file, folder) as client:
        download = download_project(client, hidden, batch_size)
    if download.counts.records:
        (hidden / RECORDS_FILE).replace(folder / ANSWERS_FILE)
    shutil.rmtree(hidden)
    return download.counts.records
