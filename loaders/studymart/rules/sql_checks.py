"""A study's own SQL checks."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from studymart.errors import InputError

FINAL_SEMICOLON = re.compile(r";(?=(?:\s|--[^\n']*+)*+\Z)")


def find_sql_checks(study_folders: Sequence[Path]) -> dict[str, Path]:
    """The file of each check, by its id."""
    checks: dict[str, Path] = {}
    for folder in dict.fromkeys(folder.resolve() for folder in study_folders):
        for path in sorted((folder / "checks").glob("[!.]*.sql")):
            check_id = re.sub(r"[^a-z0-9]+", "_", path.stem.lower()).strip("_")
            if not check_id or check_id in checks:
                raise InputError(f"checks/{path.name}: the name gives no id of its own. Rename it, in Latin letters.")
            checks[check_id] = path
    return checks


def read_sql_checks(checks: Mapping[str, Path]) -> dict[str, str]:
    return {check_id: read_code(path, f"checks/{path.name}") for check_id, path in checks.items()}


def read_code(path: Path, name: str) -> str:
    """A file's text. dbt puts a query inside its own statement, so the semicolon at a query's end goes."""
    try:
        text = path.read_text(encoding="utf-8-sig")
    except (UnicodeError, OSError):
        raise InputError(f"{name}: the file cannot be read as UTF-8 text. Save it as UTF-8.") from None
    return FINAL_SEMICOLON.sub("", text) if path.suffix.lower() == ".sql" else text
