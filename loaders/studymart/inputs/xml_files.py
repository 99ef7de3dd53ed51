"""Knowing REDCap's XML by its first bytes."""

import codecs
import re
from pathlib import Path

ODM_ROOT = re.compile(r"<(?:!DOCTYPE\s+)?(?:\w+:)?ODM[\s>\[]")
DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")


def is_project_xml(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(1 << 16)
    except OSError:
        return False
    text = start.decode("utf-16" if encoding_of(start) == "utf-16" else "utf-8-sig", errors="replace")
    return text.lstrip().startswith("<") and ODM_ROOT.search(text) is not None


def encoding_of(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    declared = DECLARED_ENCODING.match(start)
    return declared[1].decode() if declared else "utf-8-sig"
