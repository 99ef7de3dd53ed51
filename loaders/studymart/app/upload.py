"""Cleaning uploaded files, by running `studymart run` on them."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from studymart.errors import InputError

# -P keeps the working folder, which holds the uploads, off the import path.
COMMAND = (sys.executable, "-P", "-u", "-m", "studymart")
STOPPED = "The run was stopped before it ended. The last output is unchanged."


@dataclass(frozen=True)
class Progress:
    is_running: bool = False
    lines: tuple[str, ...] = ()
    error: str = ""


class Cleaner:
    """One run at a time for the whole app, so that it outlives a reload of the page."""

    def __init__(self, out: Path) -> None:
        self._out = out
        self._running: tuple[subprocess.Popen[str], threading.Thread] | None = None
        self.progress = Progress()

    def start(self, uploads: Sequence[tuple[str, Path]], as_of: str = "") -> None:
        """Each upload is its name on the user's computer, and where it is now. It is moved, and removed afterwards."""
        if self.progress.is_running:
            raise InputError("An upload is being cleaned. Wait for it to end.")
        _refuse_names([name for name, _ in uploads])
        folder = Path(tempfile.mkdtemp(prefix="studymart-upload-"))
        try:
            paths = _lay_out(uploads, folder)
            options = [f"--out={self._out.resolve()}", *([f"--as-of={as_of.strip()}"] if as_of.strip() else [])]
            # Run among the files, so that a message names them as the user knows them.
            process = subprocess.Popen(
                [*COMMAND, "run", *options, "--", *paths],
                cwd=folder,
                env=os.environ | {"PYTHONIOENCODING": "utf-8", "TTY_COMPATIBLE": "0", "FORCE_COLOR": ""},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
            )
        except BaseException:
            shutil.rmtree(folder)
            raise
        self.progress = Progress(is_running=True)
        self._running = process, threading.Thread(target=self._follow, args=(process, folder))
        self._running[1].start()

    def wait(self) -> None:
        if self._running:
            self._running[1].join()

    def stop(self) -> None:
        if self._running:
            self._running[0].terminate()
        self.wait()

    def _follow(self, process: subprocess.Popen[str], folder: Path) -> None:
        error: list[str] = []
        with process:
            for line in process.stdout or ():
                if error or line.startswith("Error: "):
                    error.append(line)
                else:
                    self.progress = replace(self.progress, lines=(*self.progress.lines, line.rstrip()))
        shutil.rmtree(folder, ignore_errors=True)
        message = "".join(error).strip() or (STOPPED if process.returncode else "")
        self.progress = replace(self.progress, is_running=False, error=message)


def _refuse_names(names: Sequence[str]) -> None:
    if not names:
        raise InputError("Choose the files first, and wait until they are uploaded.")
    for index, name in enumerate(names):
        if not name or name.startswith(".") or set(name) & set("/\\\0") or Path(name).name != name:
            raise InputError(f"{name}: a name may not start with a dot or hold a slash. Rename the file.")
        if name.casefold() in (earlier.casefold() for earlier in names[:index]):
            raise InputError(f"{name}: two files have this name. Rename one of them.")


def _lay_out(uploads: Sequence[tuple[str, Path]], folder: Path) -> list[str]:
    """Returns the paths to give to `run`, which finds SQL checks and models only under a folder that it is given.

    A SQL file is a check, unless a YAML file of the same name comes with it and so makes it a model.
    """
    names = {name for name, _ in uploads}
    models = {Path(name).stem for name in names if name.endswith(".yml") and f"{Path(name).stem}.sql" in names}
    paths = []
    for name, source in uploads:
        is_model = name.endswith((".sql", ".yml")) and Path(name).stem in models
        home = "models" if is_model else "checks" if name.endswith(".sql") else ""
        target = folder / home / name
        target.parent.mkdir(exist_ok=True)
        shutil.move(source, target)
        paths.append("." if home else name)
    return list(dict.fromkeys(paths))
