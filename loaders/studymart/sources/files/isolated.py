"""Reading a binary file in a process of its own: compiled readers can crash, hang or take all memory on a bad file."""

import io
import json
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from studymart.errors import InputError
from studymart.sources.files.limits import MAX_READER_MEMORY, MAX_WORKBOOK_BYTES, NotATableError, too_large

NumberedRows = Iterable[tuple[int, list[str]]]
# A reader that is this slow is caught in a loop.
START_SECONDS, BYTES_A_SECOND = 120, 100_000


def read_isolated(module: str, path: Path, damaged: InputError, **options: Any) -> tuple[dict[str, Any], bytes]:
    """What `module` says about the file, and its rows for `stored_rows`. They stay in memory, and touch no disk."""
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", module, str(path.absolute()), json.dumps(options)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            # A reader's own complaints can quote a cell.
            stderr=subprocess.DEVNULL,
            timeout=START_SECONDS + path.stat().st_size / BYTES_A_SECOND,
            check=True,
        )
        rows, _, last_line = done.stdout.rpartition(b"\n")
        about = json.loads(last_line)
    except (subprocess.SubprocessError, ValueError):
        raise damaged from None
    if "refusal" in about:
        raise (InputError if about["is_table"] else NotATableError)(about["refusal"])
    return about, rows


def stored_rows(stored: bytes) -> Iterator[tuple[int, list[str]]]:
    for line in io.BytesIO(stored):
        number, cells = json.loads(line)
        yield number, cells


def serve(read: Callable[..., tuple[dict[str, Any], NumberedRows]]) -> None:
    """The other end of `read_isolated`."""
    path, written = Path(sys.argv[1]), 0
    _confine()
    try:
        about, rows = read(path, **json.loads(sys.argv[2]))
        for row in rows:
            written += sys.stdout.buffer.write(json.dumps(row, separators=(",", ":")).encode() + b"\n")
            if written > MAX_WORKBOOK_BYTES:
                raise too_large(path.name, f"unpacked, the file is over {MAX_WORKBOOK_BYTES // 10**9} GB")
    except InputError as error:
        about = {"refusal": str(error), "is_table": not isinstance(error, NotATableError)}
    sys.stdout.buffer.write(json.dumps(about).encode())


def _confine() -> None:
    """Cap the memory, and let a crash leave no core dump, which would hold patient data."""
    if sys.platform != "win32":
        import resource

        for limit, size in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, MAX_READER_MEMORY)):
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (size, size))
