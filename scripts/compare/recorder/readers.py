"""Each kind of written file as tables of text."""

import csv
import gzip
import hashlib
import io
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import duckdb
import openpyxl
import pyarrow.parquet
import pyreadstat

from compare.recorder.recording import Table, table_of_lines

PUBLIC_SCHEMAS = ["main", "forms", "analysis", "study", "history"]
LABELS = ("column_names_to_labels", "variable_value_labels", "missing_ranges", "missing_user_values", "file_label")

# Tables by what is added to the file's name.
Parts = dict[str, Table]


def read(file: Path) -> dict[str, Table]:
    if file.suffix == ".duckdb":
        return _database(file)
    return {f"{file.as_posix()}{part}": table for part, table in READERS.get(file.suffix, _text)(file).items()}


def _database(file: Path) -> dict[str, Table]:
    tables = {}
    with duckdb.connect(file, read_only=True) as database:
        listing = "select table_schema, table_name from information_schema.tables where table_schema in ? order by all"
        for schema, name in database.execute(listing, [PUBLIC_SCHEMAS]).fetchall():
            quoted = ".".join('"' + part.replace('"', '""') + '"' for part in (file.stem, schema, name))
            relation = database.sql(f"from {quoted}")
            columns = dict(zip(relation.columns, map(str, relation.types), strict=True))
            rows = database.execute(f"select cast(columns(*) as varchar) from {quoted}").fetchall()
            tables[f"table {schema}.{name}"] = Table(columns, [list(row) for row in rows])
    return tables


def _csv(file: Path) -> Parts:
    text = _decoded(file)
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    header, *rows = list(csv.reader(io.StringIO(text, newline=""))) or [[]]
    if len(set(header)) < len(header) or any(len(row) != len(header) for row in rows):
        return _text(file)
    # Quotes and line ends are lost in reading, and matter to other programs.
    spelling = f"has quotes: {chr(34) in text}\nhas carriage returns: {chr(13) in text}"
    return {"": _table(dict.fromkeys(header, ""), rows), " spelling": table_of_lines(spelling)}


def _workbook(file: Path) -> Parts:
    workbook = openpyxl.load_workbook(file)
    parts = {" sheets": table_of_lines("\n".join(workbook.sheetnames))}
    for sheet in workbook:
        columns = {f"column {number + 1}": "" for number in range(sheet.max_column)}
        parts[f" sheet {sheet.title}"] = _table(columns, ([*map(_sheet_cell, row)] for row in sheet.iter_rows()))
    return parts


def _sheet_cell(cell: Any) -> str | None:
    if cell.value is None:
        return None
    kind = "" if cell.data_type == "s" else f" ({type(cell.value).__name__}, {cell.number_format})"
    return f"{cell.value}{kind}" + (f" <{cell.hyperlink.target}>" if cell.hyperlink else "")


def _parquet(file: Path) -> Parts:
    table = pyarrow.parquet.ParquetFile(file).read()
    columns = {field.name: f"{field.type} {field.metadata or ''}".strip() for field in table.schema}
    return {"": _table(columns, zip(*(column.to_pylist() for column in table.columns), strict=True))}


def _statistical(file: Path) -> Parts:
    reader = pyreadstat.read_sav if file.suffix == ".sav" else pyreadstat.read_dta
    values, about = reader(file, user_missing=True, output_format="dict", disable_datetime_conversion=True)
    columns = {name: f"{about.readstat_variable_types[name]} {about.original_variable_types[name]}" for name in values}
    labels = "\n".join(f"{name}: {getattr(about, name)}" for name in LABELS)
    return {"": _table(columns, zip(*values.values(), strict=True)), " labels": table_of_lines(labels)}


def _rds(file: Path) -> Parts:
    content = file.read_bytes()
    unpacked = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    return {"": table_of_lines(f"content {hashlib.sha256(unpacked).hexdigest()[:16]}")}


def _page(file: Path) -> Parts:
    """A line for each tag, whatever the template's layout."""
    tags = (" ".join(tag.split()) for tag in re.split(r"(?=<[^/]|</svg|</figure)", _decoded(file)))
    return {"": table_of_lines("\n".join(tags).replace(" </", "</"))}


def _text(file: Path) -> Parts:
    return {"": table_of_lines(_decoded(file))}


def _name_only(_: Path) -> Parts:
    return {"": Table({}, [])}


def _decoded(file: Path) -> str:
    return file.read_bytes().decode(errors="backslashreplace")


def _table(columns: dict[str, str], rows: Iterable[Sequence[object]]) -> Table:
    return Table(columns, [[None if cell is None else str(cell) for cell in row] for row in rows])


READERS: dict[str, Callable[[Path], Parts]] = {
    ".csv": _csv,
    ".xlsx": _workbook,
    ".parquet": _parquet,
    ".sav": _statistical,
    ".dta": _statistical,
    ".rds": _rds,
    ".html": _page,
    ".backup": _name_only,
}
