"""The output folder. Work is built in a private folder inside it, and moved into place only when it is whole."""

import os
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from studymart.errors import InputError
from studymart.places import BUILDING, CUTS, DATABASE, EARLIER_EXPORTS, PARSE_CACHE
from studymart.whole_files import flush_to_disk, hand_over, move_files

READY, LOCK = ".ready", ".lock"
# The files that the last run wrote, so that the next can remove those that it does not write again.
WRITTEN, STALE = ".written", ".stale"
# What was sent to sites is a record, and no run removes it.
KEPT_FOLDER = "queries/"
KEPT = (KEPT_FOLDER, f"{CUTS}/", EARLIER_EXPORTS)
IGNORE, IGNORE_TEXT = ".gitignore", "# Patient data\n*\n"


@contextmanager
def building(out: Path) -> Iterator[Path]:
    """A private, empty folder, which is removed afterwards. `publish` moves its files into `out`."""
    is_new = not out.exists()
    umask = os.umask(0o077)
    try:
        with _locked(out):
            _finish_publishing(out)
            folder = out / BUILDING
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            try:
                yield folder
            finally:
                shutil.rmtree(folder, ignore_errors=True)
        if is_new and (out / DATABASE).exists():
            hide_from_git(out)
    finally:
        os.umask(umask)
        if is_new and out.is_dir() and {path.name for path in out.iterdir()} <= {LOCK, PARSE_CACHE}:
            shutil.rmtree(out, ignore_errors=True)


def publish(
    folder: Path, *, inputs: Iterable[Path] = (), keeps_others: bool = False, removed: Iterable[Path] = ()
) -> None:
    """Move what was built into the output folder. `keeps_others` leaves the last run's other results in place."""
    out = folder.parent
    shutil.rmtree(folder / ".target", ignore_errors=True)
    names = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    earlier = _listed(out / WRITTEN)
    kept = {name for name in earlier if keeps_others and not name.startswith(".")}
    stale = (earlier - kept | {path.as_posix() for path in removed}) - names
    touched = {(out / name).resolve() for name in names | stale}
    for path in (path for path in inputs if path.resolve() in touched):
        raise InputError(f"{path}: the output would overwrite this input. Give --out another folder.")
    written = {name for name in names | kept if not name.startswith(KEPT)}
    for list_name, listed in ((WRITTEN, written), (STALE, stale)):
        (folder / list_name).write_text("\n".join(sorted(listed)), encoding="utf-8")
    flush_to_disk(folder)
    with uninterrupted():
        out.chmod(0o700)
        hand_over(folder, out / READY)
        _finish_publishing(out)


def refuse_no_output(out: Path) -> None:
    if not (out / DATABASE).exists() and not (out / READY / DATABASE).exists():
        raise InputError(f"{out}: there is no output here. Run 'studymart run' first, or give its --out.")


def _finish_publishing(out: Path) -> None:
    ready = out / READY
    if not ready.is_dir():
        return
    for name in _listed(ready / STALE):
        if (out / name).resolve().is_relative_to(out.resolve()):
            (out / name).unlink(missing_ok=True)
            with suppress(OSError):
                (out / name).parent.rmdir()
    (ready / STALE).unlink(missing_ok=True)
    if (ready / DATABASE).exists():
        # The old file's log would be replayed into the new one.
        (out / f"{DATABASE}.wal").unlink(missing_ok=True)
    move_files(ready, out)


def _listed(path: Path) -> set[str]:
    return set(path.read_text(encoding="utf-8").splitlines()) if path.exists() else set()


def hide_from_git(folder: Path) -> None:
    (folder / IGNORE).write_text(IGNORE_TEXT, encoding="utf-8")


def take_lock(folder: Path, named: Path, *, busy: str, mend: str) -> FileLock:
    """Make the folder and lock it. A refusal speaks of `named`, the folder that the user gave."""
    lock = FileLock(folder / LOCK, timeout=0, mode=0o600)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(f"{named}: {busy}. Wait for it to end.") from None
    except OSError as error:
        raise InputError(f"{named}: cannot be used as a folder ({error.strerror}). {mend}") from None
    return lock


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    lock = take_lock(out, out, busy="another studymart command is writing here", mend="Give --out another.")
    try:
        yield
    finally:
        lock.release()


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ignore Ctrl+C and a request to end until the block is over."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    # A program that embeds Python may have set a handler of its own. That reads as None, and could not be put back.
    numbers = [number for number in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(number) is not None]
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
