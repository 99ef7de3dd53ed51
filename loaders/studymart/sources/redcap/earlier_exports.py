"""REDCap dates the name of each export, so last month's file stays in the folder when this month's is saved there."""

import re

from studymart.sources.landing import Landing
from studymart.sources.redcap.records import RecordsFile

STAMP = re.compile(r"(\d{4}-\d\d-\d\d)(?:_(\d{4}))?")
ROW_KEYS = ("record", "event", "repeat_instrument", "repeat_instance")
# Some rows are deleted between two exports. One that lacks more may be of some sites or events only.
LEAST_SHARE_KEPT = 0.9


def without_earlier_exports(files: list[RecordsFile], landing: Landing) -> list[RecordsFile]:
    """The files, less those that a later export of the same name, fields and rows replaces."""
    latest_first = sorted(files, key=_stamp, reverse=True)
    used = []
    for file in files:
        if later := next((other for other in latest_first if _replaces(other, file)), None):
            message = f"{later.name} is a later export of the same records, so this file is not used."
            landing.notice("earlier_export", file.name, message)
        else:
            used.append(file)
    return used


def _stamp(file: RecordsFile) -> list[tuple[str, str]]:
    return STAMP.findall(file.name)


def _replaces(later: RecordsFile, earlier: RecordsFile) -> bool:
    if STAMP.sub("", later.name) != STAMP.sub("", earlier.name) or _stamp(later) <= _stamp(earlier):
        return False
    if not _fields(earlier) <= _fields(later):
        return False
    keys = _row_keys(earlier)
    return len(keys & _row_keys(later)) >= LEAST_SHARE_KEPT * len(keys)


def _fields(file: RecordsFile) -> set[str]:
    return {variable.field.name for variable in file.variables.values() if not variable.role}


def _row_keys(file: RecordsFile) -> set[tuple[str, ...]]:
    places = [file.place(role) for role in ROW_KEYS]
    return {tuple("" if place is None else cells[place].strip() for place in places) for _, cells in file.source.rows()}
