"""The download folder. It may hold the user's own files, and never half of a download."""

import csv
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from studymart.api.record_files import read_rows
from studymart.csv_rows import write_rows
from studymart.errors import InputError
from studymart.whole_files import hand_over, move_files

WORK_FOLDER = ".studymart-fetch"
PROJECT_FILE = "redcap_project.csv"
# The column of the project file that lists a download's files: only these are ever replaced or removed.
FILES_COLUMN = "fetched_files"


class DownloadFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.work = path / WORK_FOLDER
        self._ready = self.work / "ready"

    @contextmanager
    def opened(self) -> Iterator[None]:
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.path.chmod(0o700)
            self.work.mkdir(mode=0o700, exist_ok=True)
            with FileLock(self.work / "lock", timeout=0, mode=0o600):
                self._move_in()
                yield
        except Timeout:
            raise InputError(f"{self.path}: another fetch is writing here. Wait for it to end.") from None
        except OSError as error:
            raise InputError(
                f"{self.path}: cannot be written ({error.strerror}). Check the path, its permissions and free space."
            ) from None

    def check_room_for(self, names: Iterable[str]) -> None:
        ours = _listed_files(self.path)
        for name in [PROJECT_FILE, *names]:
            if name not in ours and (self.path / name).exists():
                raise InputError(
                    f"{self.path / name}: fetch did not write this file and would replace it. "
                    "Rename it, or fetch into another folder."
                )

    def publish(self, project: Mapping[str, str], files: Mapping[str, Iterable[Sequence[str]]]) -> None:
        """Write a whole download beside the old one, then swap them."""
        staging = self.work / "staging"
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir(mode=0o700)
        for name, rows in files.items():
            write_rows(staging / name, rows)
        listing = " ".join([PROJECT_FILE, *files])
        write_rows(staging / PROJECT_FILE, [[*project, FILES_COLUMN], [*project.values(), listing]])
        with _uninterrupted():
            hand_over(staging, self._ready)
            self._move_in()

    def _move_in(self) -> None:
        """The project file goes last, so that after a crash this can be run again to finish."""
        if not self._ready.exists():
            return
        if new := _listed_files(self._ready):
            for name in _listed_files(self.path) - new:
                (self.path / name).unlink(missing_ok=True)
        move_files(self._ready, self.path, last=PROJECT_FILE)


def _listed_files(folder: Path) -> set[str]:
    try:
        header, row = read_rows(folder / PROJECT_FILE)
        names = dict(zip(header, row, strict=True)).get(FILES_COLUMN, "").split()
    except (FileNotFoundError, ValueError, csv.Error):
        return set()
    return {name for name in names if name.startswith("redcap_") and Path(name).name == name}


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and a request to end until the block is over."""
    caught: list[int] = []
    handlers = {}
    # Only the main thread may set handlers, and only it is interrupted.
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            # None is the handler of a program that embeds Python, which could not be put back.
            if signal.getsignal(number) is not None:
                handlers[number] = signal.signal(number, lambda received, _: caught.append(received))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])
