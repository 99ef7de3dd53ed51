"""The key from real ids and sites to new ones. It is user data: entries are only ever added, and no run removes it."""

import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from filelock import FileLock
from pydantic import BaseModel, ValidationError

from studymart.errors import InputError
from studymart.places import DEIDENTIFICATION_KEY
from studymart.whole_files import write_whole

KEY_FILE = Path(DEIDENTIFICATION_KEY)
# No vowels, so that no id spells a word, and nothing that is mistaken for another character.
ALPHABET, ID_LENGTH = "23456789BCDFGHJKMNPQRSTVWXZ", 7


class Key(BaseModel):
    format_version: Literal[1]
    patients: dict[str, str]
    sites: dict[str, str]


def extended_key(out: Path, record_ids: Iterable[str], sites: Iterable[str]) -> Key:
    """The output folder's key with entries for all these. It is on disk before any export can use it."""
    path = out / KEY_FILE
    path.parent.mkdir(mode=0o700, exist_ok=True)
    with FileLock(path.with_name(".lock"), mode=0o600):
        key = _read(path)
        new_ids, new_sites = set(record_ids) - key.patients.keys(), list(set(sites) - key.sites.keys())
        taken = {*key.patients, *key.patients.values(), *new_ids}
        for record_id in sorted(new_ids):
            key.patients[record_id] = _free_id(taken)
        secrets.SystemRandom().shuffle(new_sites)
        names = {*key.sites, *key.sites.values(), *new_sites}
        codes = (code for number in range(1, 2 * len(names) + 1) if (code := f"S{number:02}") not in names)
        key.sites.update(zip(new_sites, codes, strict=False))
        if new_ids or new_sites:
            write_whole(path, key.model_dump_json(indent=1).encode() + b"\n")
    return key


def _free_id(taken: set[str]) -> str:
    while (new_id := "P" + "".join(secrets.choice(ALPHABET) for _ in range(ID_LENGTH))) in taken:
        continue
    taken.add(new_id)
    return new_id


def _read(path: Path) -> Key:
    if not path.exists():
        return Key(format_version=1, patients={}, sites={})
    try:
        key = Key.model_validate_json(path.read_bytes())
    except ValidationError:
        key = None
    if key is None or any(len(set(new.values())) < len(new) for new in (key.patients, key.sites)):
        raise InputError(
            f"{path}: the key is damaged, or a newer studymart wrote it. Restore it from a backup. "
            "If you move it away, the copy under 'backup' is used; without one, every patient gets another id."
        )
    return key
