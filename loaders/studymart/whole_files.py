"""Write, then rename: a command that fails or is killed leaves the last good file or folder whole."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def whole_file(path: Path, *, is_private: bool = True) -> Iterator[Path]:
    """An empty draft to fill, which takes the place of `path` if all goes well. Only its owner reads a private file."""
    draft = path.parent / f".studymart-{secrets.token_hex(8)}.partial"
    draft.touch(0o600 if is_private else 0o666, exist_ok=False)
    try:
        yield draft
        move_into_place(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def write_whole(path: Path, content: bytes) -> None:
    with whole_file(path) as draft:
        draft.write_bytes(content)


def move_into_place(draft: Path, target: Path) -> None:
    """In one step. A file may replace another, but a folder's target must be new."""
    flush_to_disk(draft)
    draft.replace(target)
    _flush_names(target.parent)


def flush_to_disk(draft: Path) -> None:
    """Without this, a power cut after the rename could leave a file, or the files of a folder, empty."""
    for path in draft.rglob("*") if draft.is_dir() else [draft]:
        if path.is_file():
            with path.open("rb+") as file:
                os.fsync(file.fileno())


def hand_over(draft: Path, ready: Path) -> None:
    """Declare a flushed folder whole. From here on, a command that finds `ready` completes the move after a kill."""
    draft.rename(ready)
    _flush_names(ready.parent)


def move_files(ready: Path, home: Path, *, last: str | None = None) -> None:
    """Move a whole folder's files in among those of `home`, and remove it. After a kill this can be run again."""
    for path in sorted(ready.rglob("*"), key=lambda path: (path.name == last, path)):
        if path.is_file():
            target = home / path.relative_to(ready)
            target.parent.mkdir(parents=True, exist_ok=True)
            path.replace(target)
    shutil.rmtree(ready)


def swap_folder(draft: Path, target: Path, aside: Path) -> None:
    """Put a flushed folder in the place of `target`, which goes to `aside`. No system does that in one step."""
    if target.exists():
        target.rename(aside)
    draft.rename(target)
    _flush_names(target.parent)


def undo_half_a_swap(draft: Path, target: Path, aside: Path) -> None:
    if aside.exists() and draft.exists() and not target.exists():
        aside.rename(target)


def _flush_names(folder: Path) -> None:
    """So that a rename outlasts a power cut. Windows, and some network drives, cannot flush a folder."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
