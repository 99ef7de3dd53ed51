"""The copy of the dbt project that a command builds from, and its parse, which is kept between runs.

dbt reuses a parse only while its paths stay the same. In a copy that lies inside the output, they are all relative.
"""

import hashlib
import os
import re
import shutil
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_dir

from studymart.places import BUILDING, PARSE_CACHE
from studymart.resources import resource_folder
from studymart.whole_files import write_whole

FOLDERS = ("models", "macros", "seeds", "profiles", "tests/invariants")
FILES = ("dbt_project.yml", "package-lock.yml")
UNIT_TESTS = "*.test.yml"
TOP_KEY = re.compile(rb"^([\w-]+):", re.MULTILINE)
DESCRIBING_KEYS = {b"version", b"models", b"macros"}
# dbt reads a YAML file again unless its time is the one in the parse. A kept parse is chosen by the files' contents.
FILE_TIME = 1_700_000_000
PARSES_KEPT = 12


def copy_project(copy: Path, *, is_described: bool = False) -> None:
    """Without the files' modes, as an installed package may be read-only and its copy must be removed again.

    Unit tests, generic tests and contracts test the project and not the study, so they are left to plain dbt. Only the
    docs need the YAML that describes the models, and dbt starts sooner without it.
    """
    project = resource_folder()
    found = [path for name in FOLDERS for path in (project / name).rglob("*") if path.is_file()]
    for path in [*(project / name for name in FILES), *found]:
        if not path.match(UNIT_TESTS) and (is_described or not only_describes(path)):
            target = copy / path.relative_to(project)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)
            os.utime(target, (FILE_TIME, FILE_TIME))


def only_describes(path: Path) -> bool:
    """Whether it is YAML about models or macros, without which dbt builds the same."""
    return path.suffix == ".yml" and bool(keys := set(TOP_KEY.findall(path.read_bytes()))) and keys <= DESCRIBING_KEYS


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
    # platformdirs does not heed XDG_CACHE_HOME on every system.
    caches = Path(os.environ.get("XDG_CACHE_HOME") or user_cache_dir())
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
        write_whole(kept, hashlib.sha256(content).digest() + content)
        for old in sorted(kept.parent.glob(f"*{kept.suffix}"), key=lambda path: path.stat().st_mtime)[:-PARSES_KEPT]:
            old.unlink()
