"""Download every record, in batches as large as the server can serve."""

import re
from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from studymart.api.batches import Batches
from studymart.api.client import Client
from studymart.api.errors import ApiError, NotServedError, RefusedError

# Told how many records have arrived, and how many there are.
Progress = Callable[[int, int], None]

# The server's time zone is unknown, and at most 12 hours behind UTC; one more allows for its clock.
TIME_ZONE_MARGIN = timedelta(hours=13)
SUCCESSES_BEFORE_GROWING = 10
ATTEMPTS_FOR_ONE_RECORD = 2
HASH = re.compile(r"[0-9a-f]{32,}", re.IGNORECASE)


class Counts(NamedTuple):
    records: int
    resumed: int
    deleted: int


def download_records(client: Client, id_field: str, batches: Batches, batch_size: int, progress: Progress) -> Counts:
    listed = client.record_ids(id_field)
    if _are_hashed(listed, lambda one: client.download_records([one], id_field, batches.reply_file) == {one}):
        return _download_whole(listed, client, id_field, batches, progress)
    if batches.holder:
        changed = client.record_ids(id_field, changed_since=batches.started - TIME_ZONE_MARGIN)
        current = set(listed).difference(changed)
        batches.holder = {record_id: path for record_id, path in batches.holder.items() if record_id in current}
    resumed = len(batches.holder)
    pending = [record_id for record_id in listed if record_id not in batches.holder]
    size, successes, lone_misses = batch_size, 0, 0
    while pending:
        progress(len(batches.holder), len(batches.holder) + len(pending))
        ids = pending[:size]
        try:
            is_whole = client.download_records(ids, id_field, batches.reply_file).issuperset(ids)
        except NotServedError:
            if len(ids) == 1:
                raise
            size, successes = len(ids) // 2, 0
            continue
        if is_whole:
            batches.keep_reply(set(ids))
            del pending[: len(ids)]
            successes, lone_misses = successes + 1, 0
            if successes % SUCCESSES_BEFORE_GROWING == 0:
                size = min(size * 2, batch_size)
            continue
        # Nothing of a short reply is kept: it may have stopped in the middle of a record.
        existing = set(client.record_ids(id_field))
        pending = [record_id for record_id in pending if record_id in existing]
        if existing.issuperset(ids):
            size, successes = max(len(ids) // 2, 1), 0
            lone_misses += len(ids) == 1
            if lone_misses == ATTEMPTS_FOR_ONE_RECORD:
                raise ApiError(
                    f"{client.connection.url.host}, downloading records: the server lists a record that it does not "
                    f"send (number {listed.index(ids[0]) + 1} of {len(listed)}). Tell the REDCap administrator."
                )
    progress(len(batches.holder), len(batches.holder))
    return Counts(len(batches.holder), resumed, len(listed) - len(batches.holder))


def has_hashed_ids(client: Client, id_field: str) -> bool:
    return _are_hashed(client.record_ids(id_field), lambda record_id: client.knows_record(id_field, record_id))


def _are_hashed(listed: list[str], is_known: Callable[[str], bool]) -> bool:
    """Real ids can look like hashes too, but the server knows those when it is asked for one."""
    if not listed or not all(map(HASH.fullmatch, listed)):
        return False
    try:
        return not is_known(listed[0])
    except RefusedError:
        return True


def _download_whole(listed: list[str], client: Client, id_field: str, batches: Batches, progress: Progress) -> Counts:
    """The server cannot be asked for a record by its hash, so all come in one reply."""
    batches.holder, batches.has_hashed_ids = {}, True
    progress(0, len(listed))
    advice = (
        "The token's export rights hash the record ids, so the records cannot come in batches. "
        "If this goes on, ask for the export right 'Full Data Set' on the first instrument."
    )
    try:
        arrived = client.download_records([], id_field, batches.reply_file)
    except NotServedError as error:
        raise ApiError(f"{error} {advice}") from None
    absent = set(listed) - arrived
    if absent and absent.intersection(client.record_ids(id_field)):
        raise ApiError(
            f"{client.connection.url.host}, downloading records: the reply lacks some. Fetch again. {advice}"
        )
    batches.keep_reply(arrived)
    progress(len(arrived), len(arrived))
    return Counts(len(arrived), 0, len(absent))
