"""A batch of source rows as a Parquet file."""

from array import array
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

import pyarrow as pa
from pyarrow import parquet


def write_parquet(rows: Sequence[tuple[int, int, int, str]], names: Sequence[str], path: Path) -> None:
    *numbers, texts = zip(*rows, strict=True)
    encoded = [text.encode() for text in texts]
    ends = array("q", accumulate(map(len, encoded), initial=0))
    # From buffers, since pyarrow imports pandas to convert a list, which costs half a second and 100 MB.
    columns = [
        pa.Array.from_buffers(pa.int64(), len(rows), [None, pa.py_buffer(array("q", column))]) for column in numbers
    ]
    columns.append(pa.LargeStringArray.from_buffers(len(rows), pa.py_buffer(ends), pa.py_buffer(b"".join(encoded))))
    table = pa.Table.from_arrays(columns, schema=pa.schema(zip(names, (each.type for each in columns), strict=True)))
    parquet.write_table(table, path, compression="none", use_dictionary=False, write_statistics=False)
