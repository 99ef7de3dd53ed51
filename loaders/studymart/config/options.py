"""Checking the options of a run, from the command line or from Python."""

import codecs
import re
from datetime import date

from studymart.errors import InputError


def known_encoding(name: str | None) -> str | None:
    try:
        if name:
            b"a\0\0\0".decode(name, errors="replace")
        return name and codecs.lookup(name).name
    except (LookupError, UnicodeError):
        raise InputError(
            f"--encoding: '{name}' is not known. Use a name such as cp1252, cp1255 or shift_jis."
        ) from None


def memory_size(size: str | None) -> str | None:
    if size and not re.fullmatch(r"\d+(\.\d+)? ?[MGT]i?B", size, re.IGNORECASE):
        raise InputError(f"--memory-limit: '{size}' is not a size. Write it like 2GB or 500MB.")
    return size


def read_day(text: str | None) -> date | None:
    try:
        return date.fromisoformat(text) if text else None
    except ValueError:
        raise InputError(f"--as-of: '{text}' is not a date. Write it like 2026-01-31.") from None
