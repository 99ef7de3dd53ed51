"""The `studymart` command of the tree that is first on the path."""

import io
import os
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from importlib import import_module
from typing import Any

# Gives the exit status, and what was printed to the standard output and to the standard error.
Command = Callable[[Sequence[str]], tuple[int, str, str]]


@contextmanager
def command_line() -> Iterator[Command]:
    """In this process and with one dbt process for all calls, where the tree allows it: that saves their imports."""
    try:
        module: Any = import_module("studymart.warehouse.dbt")
        dbt, main = module.Dbt, import_module("studymart.cli.main").main
    except (ImportError, AttributeError):
        dbt = None
    if dbt is None or os.environ.get("COMPARE_SUBPROCESSES"):
        yield _in_subprocess
        return
    with dbt() as shared:

        class Lent:
            def __init__(self, *_: object, **__: object) -> None:
                pass

            def __enter__(self) -> object:
                return shared

            def __exit__(self, *_: object) -> None:
                pass

        module.Dbt = Lent
        yield lambda arguments: _in_process(main, arguments)


def _in_process(main: Callable[[Sequence[str]], None], arguments: Sequence[str]) -> tuple[int, str, str]:
    out, err, status = io.StringIO(), io.StringIO(), 0
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main(list(arguments))
        except SystemExit as stop:
            status = int(stop.code or 0)
        except Exception:
            status = 1
            traceback.print_exc()
    return status, out.getvalue(), err.getvalue()


def _in_subprocess(arguments: Sequence[str]) -> tuple[int, str, str]:
    command = [sys.executable, "-m", "studymart", *arguments]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", check=False)
    return done.returncode, done.stdout, done.stderr
