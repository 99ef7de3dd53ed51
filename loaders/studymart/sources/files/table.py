"""The one reader of tables. Every cell stays text, and no row that holds anything is skipped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from studymart.errors import InputError, Notice
from studymart.sources.files.delimited import DelimitedText, delimited_text
from studymart.sources.files.encodings import find_encoding, text_notices
from studymart.sources.files.json_records import JsonRecords, is_json, open_json
from studymart.sources.files.limits import MAX_COLUMNS, MAX_FILE_BYTES, NotATableError, too_large
from studymart.sources.files.statistical import (
    SUFFIXES,
    Declaration,
    StatisticalFile,
    damaged_error,
    open_statistical,
    statistical_format,
)
from studymart.sources.files.workbook import Workbook, is_workbook, open_workbook

Source = DelimitedText | Workbook | JsonRecords | StatisticalFile

ROWS_TO_SAMPLE = 12
# What R and pandas call the column of row numbers that they write and then read back.
ROW_NUMBER_TITLES = ("", "X", "X1", "...1", "Unnamed: 0")


def header_key(title: str) -> str:
    """A column title without case, spaces or punctuation, so that its spellings compare equal."""
    return re.sub(r"[\W_]+", "", title.casefold())


def without_formula_guard(text: str) -> str:
    """studymart's own CSV files put an apostrophe before what a spreadsheet would take for a formula."""
    return re.sub(r"^'(?=[=+@-])", "", text)


@dataclass(frozen=True)
class Table:
    path: Path
    source: Source
    header: list[str]
    header_line: int
    # Columns before the first real one: row numbers, or an empty margin.
    margin: int
    notices: list[Notice]
    # The lines that hold no data, such as units and totals.
    set_aside: frozenset[int] = frozenset()

    @property
    def keys(self) -> list[str]:
        return [header_key(title) for title in self.header]

    @property
    def declarations(self) -> list[Declaration]:
        """What an SPSS, Stata or SAS file says of each column. Other files say nothing."""
        return self.source.declarations if isinstance(self.source, StatisticalFile) else []

    @property
    def labels(self) -> dict[int, str]:
        """The variable labels, by place in the header."""
        return {place: declared.label for place, declared in enumerate(self.declarations) if declared.label}

    @property
    def quotes_every_title(self) -> bool:
        return isinstance(self.source, DelimitedText) and self.source.quotes_every_title

    def rows(self, *, bare_na_is_blank: bool = False) -> Iterator[tuple[int, list[str]]]:
        """Each data row with the line it starts on. `bare_na_is_blank` reads an unquoted NA as R means it."""
        end = self.margin + len(self.header)
        full_width = end
        for line, cells in self.source.rows(bare_na_is_blank=bare_na_is_blank):
            if line <= self.header_line:
                full_width = len(cells)
                continue
            if line in self.set_aside:
                continue
            # A row with more cells than the header has had its values shifted, even if the last ones are blank.
            if not end <= len(cells) <= full_width:
                width = "1 cell" if len(cells) == 1 else f"{len(cells)} cells"
                raise InputError(
                    f"{self.path.name}, line {line}: the row has {width} but the header has {full_width}. "
                    "The file is cut off, or a cell holds an unquoted delimiter. Mend the line or export again."
                )
            yield line, cells if len(cells) == len(self.header) else cells[self.margin : end]

    def records(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each data row with its line, as trimmed cells by `header_key`."""
        keys = self.keys
        for line, cells in self.rows():
            yield line, {key: cell.strip() for key, cell in zip(keys, cells, strict=True)}


def open_table(path: Path, encoding: str | None = None) -> Table:
    """Find a file's format and header. `encoding` is for text that is not Unicode."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large(path.name, f"the file is over {MAX_FILE_BYTES // 10**9} GB")
        source = _open_source(path, encoding)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path and its permissions.") from None
    return table_of(path, source)


def table_of(path: Path, source: Source) -> Table:
    """Find the header. `path` only names the table."""
    if isinstance(source, JsonRecords | StatisticalFile):
        return Table(path, source, next(source.rows())[1], 1, 0, _notices(path, source.said))
    sample = list(islice(source.rows(), ROWS_TO_SAMPLE))
    if not sample:
        raise NotATableError(f"{path.name}: the file is empty. Export it again.")
    n_title_rows = _count_title_rows([cells for _, cells in sample])
    line, titles = sample[n_title_rows][0], [title.strip().lstrip("\ufeff") for title in sample[n_title_rows][1]]
    margin, end, has_row_numbers = _real_columns(source, line, titles)
    if end - margin > MAX_COLUMNS:
        raise too_large(f"{path.name}, line {line}", f"the header has over {MAX_COLUMNS:,} columns")
    said = dict(source.said)
    if n_title_rows:
        said["title_skipped"] = f"The header is on line {line}; the text above it is taken for a title."
    if has_row_numbers:
        said["column_dropped"] = "The first column only numbers the rows, so it is left out."
    return Table(path, source, titles[margin:end], line, margin, _notices(path, said))


def _open_source(path: Path, stated_encoding: str | None) -> Source:
    if file_format := statistical_format(path):
        return open_statistical(path, file_format, stated_encoding)
    if is_workbook(path):
        return open_workbook(path)
    try:
        encoding = find_encoding(path, stated_encoding)
    except NotATableError:
        if path.suffix.lower() in SUFFIXES:
            raise damaged_error(path, SUFFIXES[path.suffix.lower()]) from None
        raise
    if is_json(path, encoding):
        return open_json(path, encoding, text_notices(path, encoding) if encoding.is_guessed else {})
    return delimited_text(path, encoding)


def _notices(path: Path, said: dict[str, str]) -> list[Notice]:
    return [Notice(kind, path.name, message) for kind, message in said.items()]


def _count_title_rows(rows: list[list[str]]) -> int:
    """A title has one cell, or two if a comma splits it. The header below it has more."""
    filled = [sum(bool(cell.strip()) for cell in cells) for cells in rows]
    header = next((index for index, count in enumerate(filled) if count > 2), None)
    # A lone wide row at the end, or one among rows of two, is a ragged row of a narrow table.
    if header is not None and (2 not in filled[:header] or any(len(cells) > 2 for cells in rows[header + 1 :])):
        return header
    return next((index for index, count in enumerate(filled) if count > 1), 0)


def _real_columns(source: DelimitedText | Workbook, header_line: int, titles: list[str]) -> tuple[int, int, bool]:
    """Where the columns start and end, without empty ones at the edges, and whether the first numbers the rows."""
    named = [place for place, title in enumerate(titles) if title] or [0]
    untitled = [*range(named[0]), *range(named[-1] + 1, len(titles))]
    numbers_rows = titles[0] in ROW_NUMBER_TITLES
    used: set[int] = set()
    seen_numbers: set[str] = set()
    for line, cells in source.rows() if untitled or numbers_rows else ():
        if line > header_line:
            used.update(place for place in untitled if place < len(cells) and cells[place].strip())
            numbers_rows = numbers_rows and cells[0].isdecimal() and cells[0] not in seen_numbers
            seen_numbers.add(cells[0] if numbers_rows else "")
    kept = sorted({*named, *used} - ({0} if numbers_rows else set())) or [0]
    return kept[0], kept[-1] + 1, numbers_rows and kept[0] > 0
