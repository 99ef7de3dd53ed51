"""A table as a data frame that R's readRDS opens."""

import gzip
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import numpy.typing as npt

from studymart.publish.dataset.model import Kind, Table
from studymart.publish.dataset.reasons import Reason
from studymart.publish.dataset.staging import BLOCK_CELLS, Column, Stage, read_columns
from studymart.publish.formats import r_serialize as r
from studymart.warehouse.sql import identifier

CLASSES = {
    "DATE": {"class": r.strings(["Date"])},
    "TIMESTAMP": {"class": r.strings(["POSIXct", "POSIXt"]), "tzone": r.strings(["UTC"])},
    "TIME": {"class": r.strings(["hms", "difftime"]), "units": r.strings(["secs"])},
}
READINGS = {
    "DATE": "{} - date '1970-01-01'",
    "TIMESTAMP": "epoch({})",
    "TIME": "epoch({})",
    "BOOLEAN": "{}",
    "INTEGER": "{}",
    "BIGINT": "{}",
    "DOUBLE": "{}",
}


def write_rds(db: duckdb.DuckDBPyConnection, table: str, factors: Mapping[str, Sequence[str]], path: Path) -> None:
    """Any table of the database. `factors` has the listed levels of the columns that become factors."""
    (n_rows,) = db.sql(f"select count(*) from {table}").fetchall()[0]
    _write_frame(path, db.sql(f"from {table}").columns, n_rows, _plain_vectors(db, table, n_rows, factors))


def write_labelled_rds(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> list[str]:
    """With the `label` attribute that R's table packages and RStudio show, and the reasons for blanks."""
    vectors = (_labelled_vector(column, stage.reasons) for column in read_columns(db, table))
    _write_frame(path, [variable.name for variable in table.variables], table.n_rows, vectors)
    return []


def _write_frame(path: Path, names: Sequence[str], n_rows: int, vectors: Iterable[bytes]) -> None:
    with gzip.GzipFile(path, "wb", compresslevel=1, mtime=0) as file:
        file.write(r.frame_start(len(names)))
        for vector in vectors:
            file.write(vector)
        file.write(r.frame_end(names, n_rows))


def _plain_vectors(
    db: duckdb.DuckDBPyConnection, table: str, n_rows: int, factors: Mapping[str, Sequence[str]]
) -> Iterator[bytes]:
    shape = db.sql(f"from {table}")
    columns = list(zip(shape.columns, map(str, shape.types), strict=True))
    width = max(1, BLOCK_CELLS // max(1, n_rows))
    for start in range(0, len(columns), width):
        block = columns[start : start + width]
        readings = (
            f"{READINGS.get(kind, 'cast({} as varchar)').format(identifier(name))} as column_{place}"
            for place, (name, kind) in enumerate(block)
        )
        arrays = db.sql(f"select {', '.join(readings)} from {table}").fetchnumpy().values()
        for (name, kind), values in zip(block, arrays, strict=True):
            yield _plain_vector(np.ma.asarray(values), kind, factors.get(name))


def _plain_vector(values: npt.NDArray[Any], kind: str, listed: Sequence[str] | None) -> bytes:
    if kind in ("BOOLEAN", "INTEGER"):
        return r.integers(values, kind=r.LOGICAL if kind == "BOOLEAN" else r.INTEGER)
    if kind in READINGS:
        return r.reals(values, CLASSES.get(kind))
    texts = values.tolist()
    if listed is None:
        return r.strings(texts)
    labels = levels(listed, texts)
    codes = {None: r.NA_INTEGER} | {label: code for code, label in enumerate(labels, start=1)}
    return r.integers([codes[text] for text in texts], _factor(labels))


def _labelled_vector(column: Column, reasons: Sequence[Reason]) -> bytes:
    variable, values, reason_numbers = column
    # `units` would clash with that of a time.
    about = {name: r.strings([text]) for name, text in (("label", variable.label), ("unit", variable.unit)) if text}
    if variable.kind is Kind.TEXT:
        return r.strings(values.tolist(), about)
    if variable.kind is Kind.CATEGORY:
        codes = {"codes": r.strings([code for code, _ in variable.levels])}
        return r.integers(values + 1, _factor(variable.labels) | about | codes)
    if variable.kind in (Kind.BOOLEAN, Kind.INTEGER):
        return r.integers(values, about, r.LOGICAL if variable.kind is Kind.BOOLEAN else r.INTEGER)
    tags = np.array([0, *(ord(reason.letter) for reason in reasons)], np.int64)[reason_numbers]
    return r.reals(values, CLASSES.get(variable.kind.upper(), {}) | about, tags)


def _factor(labels: Sequence[str]) -> dict[str, bytes]:
    """Not an ordered one, for which R's models would fit polynomials in place of a reference level."""
    return {"levels": r.strings(labels), "class": r.strings(["factor"])}


def levels(listed: Sequence[str], values: Iterable[str | None]) -> list[str]:
    """The listed levels, used or not, then any other value, so that none becomes NA."""
    others = {value for value in values if value is not None}.difference(listed)
    return [*dict.fromkeys(listed), *sorted(others, key=_numbers_first)]


def _numbers_first(value: str) -> tuple[float, str, str]:
    number = re.match(r"-?[0-9]+(\.[0-9]+)?", value)
    return float(number[0]) if number else float("inf"), value.casefold(), value
