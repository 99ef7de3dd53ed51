"""The rows of a delimited text file."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from studymart.errors import InputError
from studymart.sources.files.backslash_quotes import read_row
from studymart.sources.files.encodings import Encoding, open_text, text_notices, without_bad_bytes
from studymart.sources.files.limits import MAX_CELL_CHARACTERS, too_large

DELIMITERS = ",;\t|^"
EXCEL_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
# A quote opens a cell only at its start; 5'10" in the middle of one is text.
QUOTED = re.compile(r'(?<![^,;\t|^\r\n ])"(?:[^"]+|"")*+(?:"|\Z)')
INNER_BACKSLASH_QUOTE = re.compile(r'\\"(?![,;\t|^\r\n"])')
NULS_BESIDE_QUOTE = re.compile(r'(?<=")\x00+|\x00+(?=")')
LINES_TO_SAMPLE = 40
LINES_IN_A_ROW = 500

csv.field_size_limit(MAX_CELL_CHARACTERS)


@dataclass(frozen=True)
class DelimitedText:
    path: Path
    encoding: str
    delimiter: str
    has_separator_line: bool
    quotes_every_title: bool
    said: dict[str, str] = field(default_factory=dict)

    def rows(self, *, bare_na_is_blank: bool = False) -> Iterator[tuple[int, list[str]]]:
        """Each row that holds anything, with the line it starts on."""
        with open_text(self.path, self.encoding) as file:
            is_spoilt = "bad_bytes" in self.said
            # A NUL beside a cell's quote would leave the cell unclosed.
            lines: Iterable[str] = (NULS_BESIDE_QUOTE.sub("", text) for text in file) if is_spoilt else file
            lines = _without_bare_na(lines, self.delimiter) if bare_na_is_blank else lines
            for line, cells in self._split(_Lines(lines)):
                if any(cell.strip(" \t\r\n\xa0\x1a\ufeff\0") for cell in cells) and (
                    line > 1 or not self.has_separator_line
                ):
                    yield line, list(map(without_bad_bytes, cells)) if is_spoilt else cells

    def _split(self, lines: "_Lines") -> Iterator[tuple[int, list[str]]]:
        """A row is read in the standard way if it can be, and else with REDCap's backslashes."""
        line, width = 1, 0
        reader = csv.reader(lines, delimiter=self.delimiter, strict=True, skipinitialspace=True)
        while True:
            lines.taken.clear()
            try:
                cells = next(reader)
            except StopIteration:
                return
            except csv.Error as error:
                cells = self._with_backslashes(lines, width) or []
                if not cells:
                    raise self._refusal(error, line) from None
            if len(cells) != width:
                cells = self._with_backslashes(lines, width) or cells
                width = max(width, len(cells))
            yield line, cells
            line += len(lines.taken)

    def _with_backslashes(self, lines: "_Lines", width: int) -> list[str] | None:
        if not any('\\"' in text for text in lines.taken):
            return None
        n_taken = len(lines.taken)
        for _ in islice(lines, LINES_IN_A_ROW):
            pass
        text = "".join(lines.taken)
        row = read_row(text, self.delimiter, width)
        lines.keep_taken(len(io.StringIO(text[: row[1] + 1], newline="").readlines()) if row else n_taken)
        return row[0] if row else None

    def _refusal(self, error: csv.Error, line: int) -> InputError:
        where = f"{self.path.name}, line {line}"
        if "field limit" in str(error):
            return too_large(where, f"a cell is over {MAX_CELL_CHARACTERS:,} characters long")
        return InputError(
            f"{where}: a quoted cell is not closed properly. "
            "The file is cut off, or a quote inside a cell is not doubled. Mend the line or export again."
        )


class _Lines(Iterator[str]):
    """A file's lines, of which those taken for one row can be looked at again, or put back."""

    def __init__(self, lines: Iterable[str]) -> None:
        self.taken: list[str] = []
        self._lines = iter(lines)
        self._put_back: deque[str] = deque()

    def __next__(self) -> str:
        self.taken.append(self._put_back.popleft() if self._put_back else next(self._lines))
        return self.taken[-1]

    def keep_taken(self, count: int) -> None:
        self._put_back.extendleft(reversed(self.taken[count:]))
        del self.taken[count:]


def delimited_text(path: Path, encoding: Encoding) -> DelimitedText:
    said = text_notices(path, encoding)
    with open_text(path, encoding.name) as file:
        start = INNER_BACKSLASH_QUOTE.sub("", "".join(islice(file, LINES_TO_SAMPLE)))
    stated = EXCEL_SEPARATOR_LINE.match(start)
    unquoted = QUOTED.sub('""', start[stated.end() if stated else 0 :])
    lines = [line for line in re.split(r"[\r\n]+", unquoted) if line.strip()]
    delimiter = stated[1] if stated else max(DELIMITERS, key=lambda candidate: _regularity(lines, candidate))
    header = next((line for line in lines if delimiter in line), "")
    return DelimitedText(path, encoding.name, delimiter, bool(stated), set(header) == {'"', delimiter}, said)


def _regularity(lines: list[str], delimiter: str) -> tuple[int, int]:
    """How many lines have the same number of the delimiter, and that number. One of them must be an early line."""
    counts = [line.count(delimiter) for line in lines]
    lines_with = Counter(counts)
    return max(((lines_with[count], count) for count in counts[:6] if count), default=(0, 0))


def _without_bare_na(lines: Iterable[str], delimiter: str) -> Iterator[str]:
    edge = rf"[^{re.escape(delimiter)}\r\n]"
    bare_na = re.compile(rf"(?<!{edge})NA(?!{edge})")
    inside_quotes = False
    for line in lines:
        parts = line.split('"')
        outside = slice(int(inside_quotes), None, 2)
        parts[outside] = [bare_na.sub("", part) for part in parts[outside]]
        inside_quotes ^= len(parts) % 2 == 0
        yield '"'.join(parts)
