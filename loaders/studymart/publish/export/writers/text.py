"""CSV: labels in place of codes, dates in ISO order, and NA for a blank."""

from dataclasses import replace
from pathlib import Path

import duckdb

from studymart.publish.export.model import Kind, Table
from studymart.publish.export.staging import Stage
from studymart.publish.formats.csv_files import copy_to_csv


def write(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> list[str]:
    # As text, a category is guarded against being taken for a formula too.
    variables = tuple(
        replace(each, sql=f"{each.sql}::varchar") if each.kind is Kind.CATEGORY else each for each in table.variables
    )
    copy_to_csv(db, replace(table, variables=variables).select(), path)
    return []
