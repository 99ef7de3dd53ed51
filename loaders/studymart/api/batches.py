"""The batches of records downloaded so far, kept on disk so that an interrupted fetch can go on."""

import json
import shutil
from collections.abc import Collection, Iterator
from datetime import UTC, datetime, timedelta
from itertools import chain, islice
from pathlib import Path

from studymart.api.errors import ApiError
from studymart.api.record_files import read_rows
from studymart.csv_rows import write_rows
from studymart.whole_files import write_whole

KEPT_FOR = timedelta(hours=24)


class Batches:
    """`holder` gives each record the batch with its current rows. A batch only ever holds whole records."""

    def __init__(self, folder: Path, signature: str) -> None:
        """Batches are taken up again only if they are recent and were made under the same `signature`."""
        self._folder = folder
        self.reply_file = folder / "reply"
        self.started = self._earlier_start(signature) or self._start(signature)
        paths = sorted(folder.glob("*.csv"))
        self._count = len(paths)
        self.has_hashed_ids = False
        self.holder = {row[0]: path for path in paths for row in islice(read_rows(path), 1, None)}

    def keep_reply(self, ids: Collection[str]) -> None:
        """Keep the rows of these records. A server may add others: its database ignores case in ids."""
        self._count += 1
        path = self._folder / f"{self._count:08}.csv"
        rows = read_rows(self.reply_file)
        write_rows(path, chain([next(rows)], (row for row in rows if row[0] in ids)))
        self.holder.update(dict.fromkeys(ids, path))

    def merged_rows(self) -> Iterator[list[str]]:
        """One header, then every record's rows. Cells are matched by column name."""
        headers = {path: next(read_rows(path)) for path in sorted(set(self.holder.values()))}
        header = _union(list(dict.fromkeys(map(tuple, headers.values()))))
        yield header
        for path, own in headers.items():
            for row in islice(read_rows(path), 1, None):
                if self.holder.get(row[0]) == path:
                    if own == header:
                        yield row
                    else:
                        cells = dict(zip(own, row, strict=True))
                        yield [cells.get(column, "") for column in header]

    def discard(self) -> None:
        if self._folder.exists():
            shutil.rmtree(self._folder)

    def _earlier_start(self, signature: str) -> datetime | None:
        try:
            state = json.loads((self._folder / "state.json").read_text(encoding="utf-8"))
            started = datetime.fromisoformat(state["started"])
            is_usable = state["signature"] == signature and timedelta() <= datetime.now(UTC) - started < KEPT_FOR
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return None
        return started if is_usable else None

    def _start(self, signature: str) -> datetime:
        self.discard()
        self._folder.mkdir(mode=0o700)
        started = datetime.now(UTC)
        state = {"signature": signature, "started": started.isoformat()}
        write_whole(self._folder / "state.json", json.dumps(state).encode())
        return started


class ChangedColumnsError(ApiError):
    """Batches that cannot be one export."""


def _union(headers: list[tuple[str, ...]]) -> list[str]:
    union = list(headers[0])
    for header in headers[1:]:
        known = set(union)
        for place, column in enumerate(header):
            if column not in known:
                union.insert(union.index(header[place - 1]) + 1, column)
    # REDCap's own columns, and the boxes of missing-data codes, may be left out of a batch that does not use them.
    for column in sorted(set(union) - set(headers[0]).intersection(*headers)):
        if not (column.startswith("redcap_") or column.endswith("_timestamp") or "___" in column):
            raise ChangedColumnsError(
                f"The column '{column}' came for some records and not for others, so the user's export rights "
                "changed during the download. Fetch again."
            )
    return union
