"""Each table as a data frame that R's readRDS opens."""

import gzip
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import numpy.typing as npt

from studymart.publish.formats import r_serialize as r
from studymart.publish.formats.factors import levels, listed_levels
from studymart.publish.output.tables import Table
from studymart.warehouse.sql import identifier

# Columns are read in blocks of about this many cells, so that memory does not grow with a table's width.
BLOCK_CELLS = 1_000_000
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


def write_rds_files(db: duckdb.DuckDBPyConnection, tables: Sequence[Table], folder: Path) -> None:
    factors = listed_levels(db)
    for table in tables:
        write_rds(db, table.sql, factors.get((table.schema, table.name), {}), table.new_file(folder, "rds"))


def write_rds(db: duckdb.DuckDBPyConnection, table: str, factors: Mapping[str, Sequence[str]], path: Path) -> None:
    shape = db.sql(f"from {table}")
    columns = list(zip(shape.columns, map(str, shape.types), strict=True))
    (n_rows,) = db.sql(f"select count(*) from {table}").fetchall()[0]
    width = max(1, BLOCK_CELLS // max(1, n_rows))
    with gzip.GzipFile(path, "wb", compresslevel=1, mtime=0) as file:
        file.write(r.frame_start(len(columns)))
        for start in range(0, len(columns), width):
            block = columns[start : start + width]
            readings = (
                f"{READINGS.get(kind, 'cast({} as varchar)').format(identifier(name))} as column_{place}"
                for place, (name, kind) in enumerate(block)
            )
            arrays = db.sql(f"select {', '.join(readings)} from {table}").fetchnumpy().values()
            for (name, kind), values in zip(block, arrays, strict=True):
                file.write(_column(np.ma.asarray(values), kind, factors.get(name)))
        file.write(r.frame_end(shape.columns, n_rows))


def _column(values: npt.NDArray[Any], kind: str, listed: Sequence[str] | None) -> bytes:
    if kind in ("BOOLEAN", "INTEGER"):
        return r.integers(values, kind=r.LOGICAL if kind == "BOOLEAN" else r.INTEGER)
    if kind in READINGS:
        return r.reals(values, CLASSES.get(kind))
    texts = values.tolist()
    if listed is None:
        return r.strings(texts)
    labels = levels(listed, texts)
    codes = {None: r.NA_INTEGER} | {label: code for code, label in enumerate(labels, start=1)}
    return r.integers([codes[text] for text in texts], {"levels": r.strings(labels), "class": r.strings(["factor"])})
