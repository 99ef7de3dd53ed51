"""The requests studymart makes of REDCap, each with a check that the reply is what was asked for."""

import csv
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path

import httpx

from studymart.api.connection import ATTEMPTS, Connection, UnexpectedReplyError
from studymart.api.errors import ApiError, NotServedError, RefusedError
from studymart.api.record_files import private, read_rows
from studymart.api.settings import is_loopback, read_token, read_url, tls_context

Row = dict[str, str]

CONNECT_SECONDS = 20
REPLY_SECONDS = 300
ERROR_BYTES = 4000


@contextmanager
def connect(
    token_variable: str = "REDCAP_TOKEN",
    ca_file: Path | None = None,
    *,
    folder: Path | None = None,
    timeout: float = REPLY_SECONDS,
    transport: httpx.BaseTransport | None = None,
) -> Iterator["Client"]:
    """A client for `REDCAP_URL`. Settings come from the environment, else `.env` in `folder`, else `./.env`."""
    folders = [folder, Path()] if folder else [Path()]
    url = read_url(folders)
    token = read_token(token_variable, folders)
    with httpx.Client(
        verify=tls_context(ca_file),
        timeout=httpx.Timeout(timeout, connect=CONNECT_SECONDS),
        # A proxy would read the token of a plain-http request.
        trust_env=not is_loopback(url),
        transport=transport,
    ) as http:
        yield Client(Connection(http, url, token))


class Client:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection

    def export(self, content: str, key: str) -> list[Row]:
        """A part of the set-up, such as `metadata` or `event`, all as text. Every row must have `key`."""
        form = {"content": content, "format": "json"}
        return self.connection.request(f"asking for '{content}'", form, partial(_json_rows, key=key))

    def version(self) -> str:
        return self.connection.request("asking for 'version'", {"content": "version"}, _version)

    def record_ids(self, id_field: str, changed_since: datetime | None = None) -> list[str]:
        """`changed_since` is in the server's time zone."""
        # JSON, because a list that is cut short then cannot pass for a whole one.
        form = {"content": "record", "format": "json", "type": "flat", "fields[0]": id_field}
        if changed_since:
            form["dateRangeBegin"] = f"{changed_since:%Y-%m-%d %H:%M:%S}"
        rows = self.connection.request("listing records", form, _json_rows)
        if not all(row.get(id_field) for row in rows):
            raise ApiError(
                f"{self.connection.url.host}, listing records: the reply lacks the record id field '{id_field}'. "
                "Give the token's user the right to export it."
            )
        return list(dict.fromkeys(row[id_field] for row in rows))

    def knows_record(self, id_field: str, record_id: str) -> bool:
        form = {"content": "record", "format": "json", "type": "flat", "fields[0]": id_field, "records[0]": record_id}
        rows = self.connection.request("listing records", form, _json_rows)
        return {row.get(id_field) for row in rows} == {record_id}

    def download_records(self, ids: Sequence[str], id_field: str, target: Path) -> set[str]:
        """Stream raw records into a CSV file, and return the ids that it holds. No `ids` means every record."""
        form = {
            "content": "record",
            "format": "csv",
            "type": "flat",
            "csvDelimiter": ",",
            "rawOrLabel": "raw",
            "rawOrLabelHeaders": "raw",
            "exportSurveyFields": "true",
            "exportDataAccessGroups": "true",
        } | {f"records[{place}]": record_id for place, record_id in enumerate(ids)}
        save = partial(_save_records, id_field=id_field, target=target)
        # Several records are better asked for in halves than again and again.
        attempts = 2 if len(ids) > 1 else ATTEMPTS
        return self.connection.request("downloading records", form, save, attempts_if_not_served=attempts)

    def import_records(self, rows: Sequence[Mapping[str, str]], *, overwrite: bool = False) -> int:
        """Save rows of raw codes, and return how many records REDCap counted. Blanks erase only with `overwrite`."""
        if not rows:
            return 0
        form = {
            "content": "record",
            "format": "json",
            "type": "flat",
            "overwriteBehavior": "overwrite" if overwrite else "normal",
            "forceAutoNumber": "false",
            "dateFormat": "YMD",
            "returnContent": "count",
            "data": json.dumps([dict(row) for row in rows]),
        }
        # Saving the same rows twice is harmless, unless each save makes a new instance.
        attempts = 1 if any(row.get("redcap_repeat_instance") == "new" for row in rows) else ATTEMPTS
        try:
            return self.connection.request("importing records", form, _count, attempts_if_not_served=attempts)
        except NotServedError as error:
            raise ApiError(f"{error} The rows may have been saved; REDCap's Logging page shows if they were.") from None
        except RefusedError as error:
            named = sorted({field for row in rows for field in row} & error.quoted_words)
            raise ApiError(f"{error} It names these fields: {', '.join(named)}." if named else str(error)) from None


def _text(reply: httpx.Response) -> str:
    return reply.read().decode("utf-8-sig", errors="replace")


def _json_rows(reply: httpx.Response, key: str | None = None) -> list[Row]:
    text = _text(reply)
    try:
        # Numbers stay as the server wrote them.
        found = json.loads(text, parse_int=str, parse_float=str, strict=False)
    except ValueError:
        raise UnexpectedReplyError("" if text.startswith("[") else text[:ERROR_BYTES]) from None
    rows = [found] if key and isinstance(found, dict) else found
    if not isinstance(rows, list) or not all(isinstance(row, dict) and (key is None or key in row) for row in rows):
        raise UnexpectedReplyError(text[:ERROR_BYTES])
    return [{name: _cell(value) for name, value in row.items()} for row in rows]


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    return "" if value is None else str(value)


def _version(reply: httpx.Response) -> str:
    text = _text(reply).strip()
    if not re.fullmatch(r"\d+(\.\d+)+", text):
        raise UnexpectedReplyError(text[:ERROR_BYTES])
    return text


def _count(reply: httpx.Response) -> int:
    rows = _json_rows(reply, "count")
    if len(rows) != 1 or not rows[0]["count"].isdecimal():
        raise UnexpectedReplyError("")
    return int(rows[0]["count"])


def _save_records(reply: httpx.Response, id_field: str, target: Path) -> set[str]:
    with open(target, "wb", opener=private) as file:
        file.writelines(reply.iter_bytes())
    ids = _ids_in(target, id_field)
    if ids is not None:
        return ids
    with target.open(encoding="utf-8-sig", errors="replace") as text:
        start = text.read(ERROR_BYTES)
    target.unlink()
    # Words in the data of a cut-off reply say nothing of the cause.
    raise UnexpectedReplyError("" if start.startswith(f"{id_field},") else start)


def _ids_in(path: Path, id_field: str) -> set[str] | None:
    """None unless the file is a whole table of records."""
    rows = read_rows(path)
    ids = set()
    try:
        header = next(rows, [id_field])  # with no rows there is no header either
        for row in rows:
            if len(row) != len(header):
                return None
            ids.add(row[0])
    except csv.Error:
        return None
    return ids if header[0] == id_field else None
