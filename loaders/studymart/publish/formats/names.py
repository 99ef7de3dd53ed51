"""What --format takes. This module is light, so that a bad name is refused before any work."""

from collections.abc import Collection

from studymart.errors import InputError, did_you_mean

FORMATS = ("csv", "parquet", "xlsx", "rds")
DEFAULT_FORMATS = ("csv",)
EXPORT_FORMATS = (*FORMATS, "sav", "dta")


def read_formats(text: str, known: Collection[str] = FORMATS) -> Collection[str]:
    names = [name.strip().lower() for name in text.split(",")]
    for name in (name for name in names if name not in known):
        raise InputError(
            f"--format: '{name}' is not a format. Give one or more of {','.join(known)}.{did_you_mean(name, known)}"
        )
    return frozenset(names)
