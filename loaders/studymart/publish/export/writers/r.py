"""RDS: a data frame with factors, and the `label` attribute that R's table packages and RStudio show."""

import gzip
from collections.abc import Sequence
from pathlib import Path

import duckdb
import numpy as np

from studymart.publish.export.model import Kind, Table
from studymart.publish.export.reasons import Reason
from studymart.publish.export.staging import Column, Stage, read_columns
from studymart.publish.formats import r_serialize as r
from studymart.publish.formats.rds import CLASSES


def write(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> list[str]:
    with gzip.GzipFile(path, "wb", compresslevel=1, mtime=0) as file:
        file.write(r.frame_start(len(table.variables)))
        for column in read_columns(db, table):
            file.write(_vector(column, stage.reasons))
        file.write(r.frame_end([variable.name for variable in table.variables], table.n_rows))
    return []


def _vector(column: Column, reasons: Sequence[Reason]) -> bytes:
    variable, values, reason_numbers = column
    # `units` would clash with that of a time.
    about = {name: r.strings([text]) for name, text in (("label", variable.label), ("unit", variable.unit)) if text}
    if variable.kind is Kind.TEXT:
        return r.strings(values.tolist(), about)
    if variable.kind is Kind.CATEGORY:
        # Not an ordered factor, for which R's models would fit polynomials in place of a reference level.
        factor = {"levels": r.strings(variable.labels), "class": r.strings(["factor"])}
        return r.integers(values + 1, factor | about | {"codes": r.strings([code for code, _ in variable.levels])})
    if variable.kind in (Kind.BOOLEAN, Kind.INTEGER):
        return r.integers(values, about, r.LOGICAL if variable.kind is Kind.BOOLEAN else r.INTEGER)
    tags = np.array([0, *(ord(reason.letter) for reason in reasons)], np.int64)[reason_numbers]
    return r.reals(values, CLASSES.get(variable.kind.upper(), {}) | about, tags)
