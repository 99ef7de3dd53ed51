"""The base's recordings on disk, which several comparisons may share."""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from importlib.metadata import version
from pathlib import Path

from filelock import FileLock

from compare.study import Plan

RECORDER = Path(__file__).parent / "recorder"
LIBRARIES = ("duckdb", "dbt-core", "dbt-duckdb", "pandas", "pyarrow", "pyreadstat")


def key_of(commit: str, plan: Plan, inputs: Path) -> str:
    """A digest of all that a recording depends on."""
    digest = hashlib.sha256(repr((commit, plan, sys.version_info[:2], [*map(version, LIBRARIES)])).encode())
    # A handed-over history holds the day on which the base wrote it.
    digest.update(str(date.today()).encode() if plan.is_handed_over else b"")
    for folder, pattern in ((RECORDER, "*.py"), (inputs, "*")):
        for file in sorted(filter(Path.is_file, folder.rglob(pattern))):
            digest.update(file.relative_to(folder).as_posix().encode() + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()[:24]


@contextmanager
def entry(cache: Path, key: str) -> Iterator[Path]:
    """An entry's folder, locked so that a second comparison waits for the first and does not repeat its work."""
    folder = cache / "recordings" / key
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "lock"):
        yield folder
