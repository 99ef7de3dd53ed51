"""The export's folder. It is built beside its place, and moved there only when it is whole."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from studymart.checksums import checksum
from studymart.errors import InputError
from studymart.publish.export.manifest import MANIFEST, listed_checksums
from studymart.publish.output.folder import LOCK, hide_from_git, take_lock, uninterrupted
from studymart.whole_files import flush_to_disk, swap_folder, undo_half_a_swap

NEW, OLD = "new", "old"
# File managers leave these in any folder that is looked at.
LITTER = (".DS_Store", "Thumbs.db")


@contextmanager
def exporting(folder: Path) -> Iterator[tuple[Path, Path]]:
    """A private folder to fill, which takes the place of `folder` if all goes well, and one for scratch files."""
    target = folder.resolve()
    if Path.cwd().resolve().is_relative_to(target):
        raise InputError(f"{folder}: an export replaces its whole folder, and you are in this one. Name a new folder.")
    umask = os.umask(0o077)
    try:
        with _workplace(folder, target) as work:
            _refuse_others(folder, target)
            (work / NEW).mkdir()
            hide_from_git(work / NEW)
            yield work / NEW, work
            flush_to_disk(work / NEW)
            _refuse_others(folder, target)
            with uninterrupted():
                swap_folder(work / NEW, target, work / OLD)
    finally:
        os.umask(umask)


@contextmanager
def _workplace(folder: Path, target: Path) -> Iterator[Path]:
    work = target.with_name(f".{target.name}.studymart-export")
    lock = take_lock(work, folder, busy="another export is being written here", mend="Name another.")
    try:
        _clear(work, target)
        hide_from_git(work)
        yield work
    finally:
        _clear(work, target)
        lock.release()
        shutil.rmtree(work, ignore_errors=True)


def _clear(work: Path, target: Path) -> None:
    """An export that stopped between its two renames has left the earlier one here."""
    undo_half_a_swap(work / NEW, target, work / OLD)
    for path in work.iterdir():
        if path.is_dir():
            shutil.rmtree(path)
        elif path.name != LOCK:
            path.unlink()


def _refuse_others(folder: Path, target: Path) -> None:
    if not target.exists():
        return
    if not target.is_dir():
        raise InputError(f"{folder}: this is a file. Name a new or empty folder.")
    listed = listed_checksums(target)
    for path in sorted(target.iterdir()):
        if path.is_file() and (path.name in LITTER or (listed and path.name == MANIFEST)):
            continue
        if not path.is_file() or path.name not in listed:
            problem = "is not part of an earlier export"
        elif checksum(path) != listed[path.name]:
            problem = "has been changed since it was exported"
        else:
            continue
        raise InputError(
            f"{folder / path.name} {problem}, so the folder is not replaced. Move it, or name a new folder."
        )
