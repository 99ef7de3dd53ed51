"""Parquet, with an Arrow schema that keeps the order of levels, and each column's label, unit and codes."""

import json
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from studymart.publish.dataset.model import Kind, Table, Variable
from studymart.publish.dataset.staging import Stage
from studymart.publish.formats.parquet import FEWEST_ROWS_PER_GROUP

CELLS_PER_ROW_GROUP = 5_000_000
TYPES = {
    Kind.CATEGORY: pa.dictionary(pa.int32(), pa.string(), ordered=True),
    Kind.BOOLEAN: pa.bool_(),
    Kind.INTEGER: pa.int32(),
    Kind.NUMBER: pa.float64(),
    Kind.DATE: pa.date32(),
    Kind.DATETIME: pa.timestamp("us"),
    Kind.TIME: pa.time64("us"),
    Kind.TEXT: pa.string(),
}
# Unless it is told these types, pandas turns such a column with a blank into floats or objects.
NULLABLE = {Kind.BOOLEAN: ("bool", "boolean"), Kind.INTEGER: ("int32", "Int32")}


def write_labelled_parquet(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> list[str]:
    schema = pa.schema([_field(variable) for variable in table.variables], _for_pandas(table))
    columns = (
        f"enum_code({each.sql})::integer" if each.kind is Kind.CATEGORY else each.sql for each in table.variables
    )
    n_rows = max(FEWEST_ROWS_PER_GROUP, CELLS_PER_ROW_GROUP // len(schema))
    with pq.ParquetWriter(path, schema, compression="snappy") as file:
        for batch in db.sql(f"select {', '.join(columns)} from {table.rows}").to_arrow_reader(n_rows):
            arrays = [_array(*pair) for pair in zip(table.variables, batch.columns, strict=True)]
            file.write_batch(pa.record_batch(arrays, schema=schema))
    return []


def _field(variable: Variable) -> pa.Field:
    codes = json.dumps([level._asdict() for level in variable.levels], ensure_ascii=False) if variable.levels else None
    about = {"label": variable.label, "unit": variable.unit, "codes": codes, "definition": variable.definition}
    return pa.field(variable.name, TYPES[variable.kind], metadata={key: text for key, text in about.items() if text})


def _array(variable: Variable, values: pa.Array) -> pa.Array:
    if variable.kind is Kind.CATEGORY:
        return pa.DictionaryArray.from_arrays(values, pa.array(variable.labels, pa.string()), ordered=True)
    return values.cast(TYPES[variable.kind])


def _for_pandas(table: Table) -> dict[str, str]:
    columns = [
        {"name": each.name, "field_name": each.name, "pandas_type": types[0], "numpy_type": types[1], "metadata": None}
        for each in table.variables
        if (types := NULLABLE.get(each.kind))
    ]
    labels = {variable.name: variable.label for variable in table.variables if variable.label}
    about = {"index_columns": [], "column_indexes": [], "columns": columns, "attributes": {"labels": labels}}
    return {"pandas": json.dumps(about)}
