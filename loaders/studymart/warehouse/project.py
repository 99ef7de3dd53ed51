"""The copy of the dbt project that a command builds from, and its parse, which is kept between runs.

dbt reuses a parse only while its paths stay the same. In a copy that lies inside the output, they are all relative.
"""

import hashlib
import os
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from studymart.places import BUILDING, PARSE_CACHE
from studymart.resources import resource_folder
from studymart.warehouse.generated import copy_files

FOLDERS = ("models", "macros", "seeds", "profiles", "tests/invariants")
PARSES_KEPT = 12


def copy_project(copy: Path) -> None:
    for name in FOLDERS:
        copy_files(resource_folder() / name, copy / name)
    shutil.copyfile(resource_folder() / "dbt_project.yml", copy / "dbt_project.yml")


def digest(*folders: Path, also: str = "") -> str:
    """Equal for equal files, read by the same release of dbt."""
    found = hashlib.sha256(f"{_releases()} {also}".encode())
    for folder in folders:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            found.update(f"\0{path.relative_to(folder).as_posix()}\0".encode() + path.read_bytes())
    return found.hexdigest()[:24]


@cache
def _releases() -> list[str]:
    return [sys.version, *map(version, ("dbt-core", "dbt-common", "dbt-duckdb", "jinja2"))]


def cache_folder(building: Path) -> Path:
    """In the user's folder of caches if there is one, else in the output folder."""
    out = building.parent if building.name == BUILDING else building
    if stated := os.environ.get("STUDYMART_CACHE"):
        return Path(stated).resolve()
    usual = {"win32": os.environ.get("LOCALAPPDATA"), "darwin": "~/Library/Caches"}.get(sys.platform)
    caches = Path(os.path.expanduser(os.environ.get("XDG_CACHE_HOME") or usual or "~/.cache"))  # noqa: PTH111
    return caches / "studymart" if caches.is_absolute() and os.access(caches, os.W_OK) else out / PARSE_CACHE


def restore_parse(kept: Path, parse: Path) -> bool:
    """A kept parse starts with its checksum, so that a damaged one is made anew."""
    with suppress(OSError):
        content = kept.read_bytes()
        if hashlib.sha256(content[32:]).digest() == content[:32]:
            parse.write_bytes(content[32:])
            return True
    # A full disk may have left a part of it.
    parse.unlink(missing_ok=True)
    return False


def keep_parse(parse: Path, kept: Path) -> None:
    """The file appears whole or not at all. A cache that cannot be written only costs time."""
    with suppress(OSError):
        content = parse.read_bytes()
        kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=kept.parent, suffix=kept.suffix, delete=False) as file:
            file.write(hashlib.sha256(content).digest() + content)
        Path(file.name).replace(kept)
        for old in sorted(kept.parent.glob(f"*{kept.suffix}"), key=lambda path: path.stat().st_mtime)[:-PARSES_KEPT]:
            old.unlink()
