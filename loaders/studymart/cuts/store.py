"""The folder `cuts` of an output: naming, finding, checking and removing its cuts."""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from studymart.checksums import checksum
from studymart.cuts.manifest import CHECKSUMS, FORMAT_VERSION, MANIFEST, Manifest
from studymart.errors import InputError, did_you_mean
from studymart.places import CUTS

LONGEST_NAME = 60
ROUND_NAME = re.compile(r"round-\d+(-\d+)?", re.IGNORECASE)
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
DATA_FILES = ("dictionary.parquet", "rows.parquet", "values.parquet", "cells.parquet", "open_issues.parquet")


@dataclass(frozen=True)
class Cut:
    folder: Path
    manifest: Manifest

    @property
    def name(self) -> str:
        return self.folder.name


@dataclass(frozen=True)
class Unusable:
    """A cut that is damaged, or that a later release wrote."""

    folder: Path
    fault: str

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def message(self) -> str:
        return f"The cut '{self.name}' {self.fault}."


def cut_folders(out: Path) -> list[Path]:
    found = (out / CUTS).iterdir() if (out / CUTS).is_dir() else ()
    return sorted(path for path in found if path.is_dir() and not path.name.startswith("."))


def list_cuts(out: Path, *, reads_all: bool = False) -> list[Cut | Unusable]:
    """The oldest first, and last those that cannot be used."""
    cuts = [read_cut(folder, reads_all=reads_all) for folder in cut_folders(out)]
    whole = sorted((cut for cut in cuts if isinstance(cut, Cut)), key=lambda c: (c.manifest.number, c.manifest.made_at))
    return [*whole, *(cut for cut in cuts if isinstance(cut, Unusable))]


def read_cut(folder: Path, *, reads_all: bool = True) -> Cut | Unusable:
    """Without `reads_all`, only cut.json is held against its checksum, and the other files need only be there."""

    def damaged(name: str, fault: str) -> Unusable:
        return Unusable(folder, f"is damaged: {name} {fault}. Restore its folder from a backup, or remove it")

    name = MANIFEST
    try:
        content = json.loads((folder / name).read_bytes())
        if content["format_version"] > FORMAT_VERSION:
            return Unusable(folder, "was made by a newer studymart. Upgrade studymart to use it")
        manifest = Manifest.model_validate(content)
        name = CHECKSUMS
        lines = (line.split("  ", 1) for line in (folder / name).read_text(encoding="utf-8").splitlines())
        sums = {file: expected for expected, file in lines}
        for name in dict.fromkeys([MANIFEST, *DATA_FILES, *(table.file for table in manifest.tables), *sums]):
            (folder / name).stat()
            if (reads_all or name == MANIFEST) and checksum(folder / name) != sums.get(name):
                return damaged(name, "does not match its checksum")
    except FileNotFoundError:
        return damaged(name, "is missing")
    except (OSError, ValueError, KeyError, TypeError, ValidationError):
        return damaged(name, "cannot be read")
    return Cut(folder, manifest)


def find_folder(out: Path, name: str) -> Path:
    """A name is looked up among the cuts and never joined to a path. Its case does not matter."""
    folders = {folder.name: folder for folder in cut_folders(out)}
    found = folders.get(name) or next((path for known, path in folders.items() if _is_same(known, name)), None)
    if found is None:
        advice = did_you_mean(name, folders) + " 'studymart cuts' lists them."
        raise InputError(f"{out}: there is no cut '{name}'.{advice if folders else ' It has no cuts yet.'}")
    return found


def open_cut(out: Path, name: str) -> Cut:
    cut = read_cut(find_folder(out, name))
    if isinstance(cut, Unusable):
        raise InputError(f"{cut.folder}: {cut.message}")
    return cut


def refuse_bad_name(name: str) -> None:
    """A name must serve as a folder's on every system."""
    is_plain = re.fullmatch(r"[^\W_]([\w .-]*\w)?", name) and not WINDOWS_DEVICE.fullmatch(name)
    if not is_plain or len(name) > LONGEST_NAME:
        raise InputError(
            f"{name!r} cannot name a cut. Use up to {LONGEST_NAME} letters and digits, with hyphens, underscores, "
            "dots or spaces between them, as in interim-2026."
        )
    if ROUND_NAME.fullmatch(name):
        raise InputError(f"'{name}' is kept for the cut that a round of queries makes. Choose another name.")


def taken_as(out: Path, name: str) -> str | None:
    """Some file systems cannot tell names apart that differ only in case."""
    paths = (out / CUTS).iterdir() if (out / CUTS).is_dir() else ()
    return next((path.name for path in paths if _is_same(path.name, name)), None)


def name_for_round(out: Path, number: int) -> str:
    """A history that was started afresh counts its rounds from 1 again, and the earlier cuts stay."""
    name, attempt = f"round-{number}", 1
    while taken_as(out, name):
        attempt += 1
        name = f"round-{number}-{attempt}"
    return name


def next_number(out: Path) -> int:
    return 1 + max((cut.manifest.number for cut in list_cuts(out) if isinstance(cut, Cut)), default=0)


def remove_cut(folder: Path, scratch: Path) -> None:
    """The rename comes first, so that a kill leaves the whole cut or none of it."""
    moved = folder.rename(scratch / "removed")
    if not moved.is_symlink():
        shutil.rmtree(moved)


def size_of(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _is_same(one: str, other: str) -> bool:
    return one.casefold() == other.casefold()
