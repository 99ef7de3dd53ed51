"""Download a whole project into a folder that `studymart run` reads."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from studymart.api.batches import Batches, ChangedColumnsError
from studymart.api.client import Client, Row
from studymart.api.errors import ApiError
from studymart.api.folder import DownloadFolder
from studymart.api.records import Counts, Progress, download_records
from studymart.api.setup import download_setup
from studymart.counting import counted

RECORDS_FILE = "redcap_records.csv"
HASHED_IDS = (
    "The token's export rights hash the record ids, so sites cannot look a query's record up, and workbooks get no "
    "links. Before you send queries, ask for the export right 'Full Data Set' on the first instrument and fetch again."
)


class Download(NamedTuple):
    title: str
    fields: int
    counts: Counts
    notes: list[str]


def download_project(
    client: Client, path: Path, batch_size: int = 100, progress: Progress = lambda done, total: None
) -> Download:
    setup = download_setup(client)
    folder = DownloadFolder(path)
    with folder.opened():
        folder.check_room_for([*setup.tables, RECORDS_FILE])
        # The token is part of the signature, as another user may see other records and columns.
        signature = client.connection.signature(json.dumps([setup.project, setup.tables]).encode())
        batches = Batches(folder.work / "batches", signature)
        try:
            counts = download_records(client, setup.id_field, batches, batch_size, progress)
            is_unchanged = client.export("metadata", "field_name") == setup.dictionary
        except ApiError as error:
            n_kept = len(batches.holder)
            kept = (
                f" {counted(n_kept, 'record')} {'is' if n_kept == 1 else 'are'} kept for the next fetch to go on from."
            )
            raise ApiError(f"{error}{kept if batches.holder else ''}") from None
        if batches.has_hashed_ids:
            # A link to a hash would open a new, empty record.
            setup.project["server_url"] = ""
            setup.notes.append(HASHED_IDS)
        files: dict[str, Iterable[Sequence[str]]] = {name: _table(rows) for name, rows in setup.tables.items()}
        if counts.records:
            files[RECORDS_FILE] = batches.merged_rows()
        try:
            if not is_unchanged:
                raise ChangedColumnsError("The project's dictionary changed during the download. Fetch again.")
            folder.publish(setup.project, files)
        except ChangedColumnsError:
            batches.discard()
            raise
        batches.discard()
    return Download(setup.project["project_title"], len(setup.dictionary), counts, [*setup.notes, *_notes(counts)])


def _table(rows: list[Row]) -> list[list[str]]:
    header = list(dict.fromkeys(column for row in rows for column in row))
    return [header, *([row.get(column, "") for column in header] for row in rows)]


def _notes(counts: Counts) -> list[str]:
    notes = []
    if counts.resumed:
        notes.append(f"{counts.resumed:,} unchanged record(s) came from the interrupted download.")
    if counts.deleted:
        notes.append(f"{counts.deleted:,} record(s) were deleted or renamed on the server during the download.")
    if not counts.records:
        notes.append(f"The token's user sees no records, so there is no {RECORDS_FILE}.")
    return notes
