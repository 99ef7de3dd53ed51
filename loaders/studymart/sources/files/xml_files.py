"""Knowing REDCap's XML by its first bytes, and reading it as text."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from studymart.errors import InputError, Notice
from studymart.sources.files.encodings import (
    LINES_TO_NAME,
    MARK_UNDECODED,
    REPLACEMENT,
    UNDECODED,
    named_lines,
    spoilt_message,
)

ODM_ROOT = re.compile(r"<(?:!DOCTYPE\s+)?(?:\w+:)?ODM[\s>\[]")
FIRST_PART = re.compile(r"<(?:\w+:)?(Study|ClinicalData)[\s>/]")
DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")
# What XML forbids, bare or as a reference. Bytes that are not text are decoded to a character of this kind.
FORBIDDEN = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
    r"|&#(?:0{0,3}(?:[0-8]|1[124-9]|2\d|3[01])|x0{0,3}(?:[0-8bcefBCEF]|1[\da-fA-F]));"
)
PADDING = re.compile(r'\x00+(?=["<]|\Z)')
CHUNK_CHARACTERS = 1 << 18


def is_project_xml(path: Path) -> bool:
    text = _start(path)
    return text.lstrip().startswith("<") and ODM_ROOT.search(text) is not None


def is_records_xml(path: Path) -> bool:
    """ODM whose records come with no `Study` before them."""
    first = FIRST_PART.search(_start(path)) if is_project_xml(path) else None
    return first is not None and first[1] == "ClinicalData"


def _start(path: Path) -> str:
    try:
        with path.open("rb") as file:
            start = file.read(1 << 16)
    except OSError:
        return ""
    return start.decode("utf-16" if encoding_of(start) == "utf-16" else "utf-8-sig", errors="replace")


def encoding_of(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    declared = DECLARED_ENCODING.match(start)
    return declared[1].decode() if declared else "utf-8-sig"


def xml_chunks(path: Path, size: int = CHUNK_CHARACTERS) -> Iterator[str]:
    """The text, with a mark in the place of each character that would stop an XML parser."""
    return (FORBIDDEN.sub(REPLACEMENT, PADDING.sub("", chunk)) for chunk in _chunks(path, size))


def xml_notices(path: Path) -> list[Notice]:
    line, spoilt = 1, {}
    n_undecoded = n_decoded = 0
    try:
        for chunk in _chunks(path, CHUNK_CHARACTERS):
            place = 0
            if not chunk.isascii():
                n_undecoded += chunk.count(UNDECODED)
                n_decoded += len(chunk) - len(chunk.encode("ascii", "ignore")) - chunk.count(UNDECODED)
            for found in FORBIDDEN.finditer(chunk):
                line, place = line + chunk.count("\n", place, found.start()), found.start()
                spoilt[line] = True
            line += chunk.count("\n", place)
    except (LookupError, UnicodeError, OSError):
        # The parser meets the same fault, and refuses the file.
        return []
    if len(spoilt) > LINES_TO_NAME and n_undecoded > max(LINES_TO_NAME, n_decoded):
        raise InputError(
            f"{path.name}, line {min(spoilt)}: the file is not in the encoding it states. Export it again."
        )
    return [Notice("bad_bytes", path.name, spoilt_message(named_lines(list(spoilt))))] if spoilt else []


def _chunks(path: Path, size: int) -> Iterator[str]:
    with path.open("rb") as binary:
        encoding = encoding_of(binary.read(200))
    with path.open(encoding=encoding, errors=MARK_UNDECODED) as file:
        rest = ""
        while chunk := file.read(size):
            text = rest + chunk
            # A reference is kept in one piece, and a NUL with what follows it.
            cut = found.start() if (found := re.search(r"(&[#\w]{0,7}|\x00+)\Z", text[-8:])) else 8
            cut += max(len(text) - 8, 0)
            text, rest = text[:cut], text[cut:]
            yield text
        yield rest
