"""The process that reads an SPSS, Stata or SAS file for `statistical.py`."""

import mmap
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import pyreadstat

from studymart.errors import InputError
from studymart.sources.files.encodings import (
    REPLACEMENT,
    encoding_of_sample,
    guess_message,
    named_lines,
    spoilt_message,
)
from studymart.sources.files.isolated import NumberedRows, serve
from studymart.sources.files.limits import MAX_CELL_CHARACTERS, too_large
from studymart.sources.files.statistical import Declaration, damaged_error
from studymart.sources.files.statistical_values import notation

# Where a file does not count its rows, pyreadstat sets room aside for 100,000 in each column.
COLUMNS_AT_ONCE = 250
XPORT_CARD = 80
# Read as this, any bytes come through as they are.
AS_BYTES = "ISO-8859-1"

Columns = dict[str, list[Any]]


def read(
    path: Path, file_format: str, stated_encoding: str | None, max_columns: int, max_cells: int
) -> tuple[dict[str, Any], NumberedRows]:
    if file_format == "xport":
        _inspect_xport(path)
    said: dict[str, str] = {}
    decode: Callable[[str], str] = str
    try:
        # An older Stata file states no encoding, and ReadStat would take it for Windows-1252 unseen.
        columns, meta = _load(path, file_format, "UTF-8" if file_format == "dta" else None, max_columns, max_cells)
    except (pyreadstat.ReadstatError, UnicodeError):
        columns, meta = _load(path, file_format, AS_BYTES, max_columns, max_cells)
        decode = _decoder(path, columns, meta, stated_encoding, said)
    value_labels = _catalog_labels(path, meta, said) if file_format in ("sas7bdat", "xport") else {}
    declarations = []
    for name in columns:
        own = meta.variable_value_labels.get(name, {})
        labels = value_labels.get(name) or {code: decode(label) for code, label in own.items()}
        columns[name], declaration = _spelled(file_format, name, columns[name], meta, labels, decode)
        declarations.append(vars(declaration))
        if max(map(len, columns[name]), default=0) > MAX_CELL_CHARACTERS:
            raise too_large(path.name, f"a cell is over {MAX_CELL_CHARACTERS:,} characters long")
    if decode is not str and (spoilt := _spoilt_lines(columns)):
        said["bad_bytes"] = spoilt_message(named_lines(spoilt))
    rows = (
        (line, list(cells))
        for line, cells in enumerate(zip(*columns.values(), strict=True), start=2)
        if any(map(str.strip, cells))
    )
    return {"names": list(map(decode, columns)), "columns": declarations, "said": said}, rows


def _inspect_xport(path: Path) -> None:
    """A transport file does not count its rows, so ReadStat reads on into a second table and misses a cut."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        if len(content) % XPORT_CARD:
            raise damaged_error(path, "xport")
        member = b"HEADER RECORD*******MEMB"
        if content.find(member, content.find(member) + 1) > 0:
            raise InputError(f"{path.name}: the file holds several tables. Export the study's table by itself.")


def _load(path: Path, file_format: str, encoding: str | None, max_columns: int, max_cells: int) -> tuple[Columns, Any]:
    # As a data frame, a plain missing integer that follows an extended one would come back as 0.
    options: dict[str, Any] = {"encoding": encoding, "output_format": "dict", "disable_datetime_conversion": True}
    if file_format != "xport":
        options["user_missing"] = True
    reader = getattr(pyreadstat, f"read_{file_format}")
    _, meta = reader(path, metadataonly=True, **options)
    names = meta.column_names
    if len(names) > max_columns:
        raise too_large(path.name, f"the file has over {max_columns:,} columns")
    max_rows = max_cells // len(names)
    too_long = too_large(path.name, f"the file has over {max_cells:,} cells (CSV has no such limit)")
    if (meta.number_rows or 0) > max_rows:
        raise too_long
    if meta.number_rows is not None:
        columns, meta = reader(path, **options)
        return columns, meta
    columns = {}
    for start in range(0, len(names), COLUMNS_AT_ONCE):
        wanted = names[start : start + COLUMNS_AT_ONCE] if len(names) > COLUMNS_AT_ONCE else None
        columns |= reader(path, usecols=wanted, row_limit=max_rows + 1, **options)[0]
        if len(columns[names[0]]) > max_rows:
            raise too_long
    return columns, meta


def _decoder(path: Path, columns: Columns, meta: Any, stated: str | None, said: dict[str, str]) -> Callable[[str], str]:
    """For a file that states no encoding, or has bytes outside the one that it states."""
    texts = {*columns, *meta.column_labels}
    texts.update(label for labels in meta.value_labels.values() for label in labels.values())
    texts.update(cell for cells in columns.values() for cell in cells if isinstance(cell, str))
    words = sorted(text for text in texts if text and not text.isascii())[:5000]
    encoding = encoding_of_sample(path, "\n".join(words).encode("latin-1", "replace"), stated)
    if encoding.is_guessed:
        said["encoding_guessed"] = guess_message(encoding.name)

    def decode(text: str) -> str:
        try:
            return text.encode("latin-1").decode(encoding.name, "replace")
        except UnicodeEncodeError:
            return text

    return decode


def _spoilt_lines(columns: Columns) -> list[int]:
    lines = {line for cells in columns.values() for line, cell in enumerate(cells, start=2) if REPLACEMENT in cell}
    return sorted(lines)


def _catalog_labels(path: Path, meta: Any, said: dict[str, str]) -> dict[str, dict[Any, str]]:
    """SAS keeps value labels in a catalog of formats, beside the table."""
    beside = {file.name.lower(): file for file in path.parent.glob("*.[sS][aA][sS]7[bB][cC][aA][tT]")}
    catalog = beside.get(f"{path.stem.lower()}.sas7bcat") or beside.get("formats.sas7bcat")
    if not catalog:
        return {}
    try:
        formats = pyreadstat.read_sas7bcat(catalog, output_format="dict")[1].value_labels
    except (pyreadstat.ReadstatError, UnicodeError):
        said["file_not_used"] = f"{catalog.name} cannot be read, so the values have no labels."
        return {}
    by_name = {name.upper(): labels for name, labels in formats.items()}
    return {
        name: by_name.get(re.sub(r"[\d.]+$", "", (display or "").upper()), {})
        for name, display in meta.original_variable_types.items()
    }


def _spelled(
    file_format: str, name: str, values: list[Any], meta: Any, labels: dict[Any, str], decode: Callable[[str], str]
) -> tuple[list[str], Declaration]:
    storage = meta.readstat_variable_types[name]
    is_text = storage == "string"
    stored_as, spell_number = notation(
        file_format, meta.original_variable_types[name] or "", is_single=storage == "float"
    )

    def spell(value: Any) -> str:
        if isinstance(value, str):
            # Among numbers, a letter is an extended missing value.
            return decode(value).strip() if is_text else f".{value}"
        return "" if value is None or value != value else spell_number(value)

    ranges = [(each["lo"], each["hi"]) for each in meta.missing_ranges.get(name, [])]
    spellings = {value: spell(value) for value in set(values)}
    known = [*spellings, *labels, *(low for low, high in ranges if low == high)]
    missing = {spell(value) for value in known if _is_missing(value, ranges, is_text=is_text)} - {""}
    used = set(spellings.values()) - {""}
    value_labels = {spell(code): label.strip() for code, label in labels.items() if spell(code) and label.strip()}
    if stored_as == "time" and any(not re.match(r"([01]\d|2[0-3]):", text) for text in used - missing):
        # These are lengths of time, which a time of day cannot hold.
        is_text = True
    return [spellings[value] for value in values], Declaration(
        label=" ".join(decode(meta.column_names_to_labels[name] or "").split()),
        stored_as="text" if is_text else stored_as,
        value_labels=value_labels,
        missing_values=sorted(missing),
        unused_codes=sorted(value_labels.keys() - used),
        labels_every_value=used - missing <= value_labels.keys(),
    )


def _is_missing(value: Any, ranges: Iterable[tuple[Any, Any]], *, is_text: bool) -> bool:
    if value is None:
        return False
    if isinstance(value, str) and not is_text:
        return True
    # The open end of LOWEST THRU -1 can come as NaN, which is neither below nor above anything.
    return value == value and any(not (value < low or value > high) for low, high in ranges)


if __name__ == "__main__":
    serve(read)
