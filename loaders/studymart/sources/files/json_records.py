"""The rows of a JSON file as REDCap's API gives it: an array of flat objects, whose keys are the columns."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

from studymart.errors import InputError
from studymart.sources.files.encodings import (
    CHUNK,
    NOT_TEXT,
    Encoding,
    named_lines,
    open_text,
    spoilt_message,
    without_bad_bytes,
)
from studymart.sources.files.limits import MAX_CELL_CHARACTERS, MAX_COLUMNS, MAX_LINE_BYTES, NotATableError, too_large

START = re.compile(r'\s*(\[\s*[{\]]|\{\s*"[^"]*"\s*:)')
GAP = re.compile(r"[\s,\x1a\0]*")
CONSTANTS = {None: "", True: "true", False: "false"}
# Numbers keep their spelling, and a repeated key stays in sight.
DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=lambda _: "", object_pairs_hook=list, strict=False
)


@dataclass(frozen=True)
class JsonRecords:
    path: Path
    encoding: str
    names: list[str]
    said: dict[str, str]

    def rows(self, *, bare_na_is_blank: bool = False) -> Iterator[tuple[int, list[str]]]:
        """The keys and then each object that holds anything, numbered as the lines of a CSV file would be."""
        yield 1, list(map(without_bad_bytes, self.names))
        for line, (_, record) in enumerate(_records(self.path, self.encoding), start=2):
            cells = [record.get(name, "") for name in self.names]
            if NOT_TEXT.search(joined := "".join(cells)):
                cells = list(map(without_bad_bytes, cells))
            if joined.strip():
                yield line, cells


def is_json(path: Path, encoding: Encoding) -> bool:
    with open_text(path, encoding.name) as file:
        return START.match(file.read(1 << 16)) is not None


def open_json(path: Path, encoding: Encoding, said: dict[str, str]) -> JsonRecords:
    """`said` holds the notices about its encoding."""
    names: dict[str, None] = {}
    spoilt: dict[int, int] = {}
    for number, (line, record) in enumerate(_records(path, encoding.name), start=1):
        names.update(dict.fromkeys(record))
        if len(names) > MAX_COLUMNS:
            raise too_large(path.name, f"its objects have over {MAX_COLUMNS:,} keys")
        joined = "".join(record.values())
        if len(joined) > MAX_CELL_CHARACTERS and max(map(len, record.values())) > MAX_CELL_CHARACTERS:
            raise too_large(f"{path.name}, line {line}", f"a cell is over {MAX_CELL_CHARACTERS:,} characters long")
        if NOT_TEXT.search(joined):
            spoilt[number] = line
    if not names:
        raise NotATableError(f"{path.name}: the file is empty. Export it again.")
    if list(names) == ["error"]:
        raise NotATableError(f"{path.name}: the file holds an error message of the API, not data. Export it again.")
    if spoilt:
        objects = named_lines(list(spoilt)).replace("line", "object")
        lines = named_lines(sorted(set(spoilt.values())))
        said = said | {"bad_bytes": spoilt_message(f"{lines}, in {objects}")}
    return JsonRecords(path, encoding.name, list(names), said)


def _records(path: Path, encoding: str) -> Iterator[tuple[int, dict[str, str]]]:
    with open_text(path, encoding) as file:
        for line, pairs in _objects(path, file):
            record = dict(pairs)
            if len(record) < len(pairs):
                raise InputError(f"{path.name}, line {line}: an object has the same key twice. Export it again.")
            if list in map(type, record.values()):
                raise NotATableError(
                    f"{path.name}, line {line}: the JSON is nested, so it is no table. "
                    "Export it as a flat array of objects, or as CSV."
                )
            yield line, {key: text if isinstance(text, str) else CONSTANTS[text] for key, text in record.items()}


def _objects(path: Path, file: TextIO) -> Iterator[tuple[int, list[tuple[str, Any]]]]:
    """Each object with its line, one at a time, whether they stand in an array or not."""
    text, place, line, is_open = "", 0, 1, False
    while True:
        start = gap.end() if (gap := GAP.match(text, place)) else place
        line, place = line + text.count("\n", place, start), start
        if text.startswith("]" if is_open else "[", place):
            place, is_open = place + 1, not is_open
            continue
        if place < len(text) and text[place] != "{":
            raise _damaged(path, line)
        try:
            pairs, end = DECODER.raw_decode(text, place)
        except RecursionError:
            raise _damaged(path, line) from None
        except json.JSONDecodeError as error:
            more = file.read(max(CHUNK, len(text) - place))
            if not more and place == len(text) and not is_open:
                return
            # Unless a string is still open, a fault well before the end is not for want of more text.
            if not more or (error.pos < len(text) - 20 and "Unterminated" not in error.msg):
                raise _damaged(path, line + text.count("\n", place, error.pos)) from None
            if len(text) - place > MAX_LINE_BYTES:
                raise too_large(
                    f"{path.name}, line {line}", f"an object is over {MAX_LINE_BYTES // 10**6} MB"
                ) from None
            text, place = text[place:] + more, 0
            continue
        yield line, pairs
        line, place = line + text.count("\n", place, end), end


def _damaged(path: Path, line: int) -> InputError:
    return InputError(f"{path.name}, line {line}: the JSON is damaged or cut off here. Export it again.")
