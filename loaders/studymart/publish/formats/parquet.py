"""Parquet files that DuckDB writes. It cannot store a column's label, so an export uses `labelled_parquet`."""

from pathlib import Path

import duckdb

from studymart.warehouse.sql import literal

# A row group is held in memory until it is full, so a wide table gets short ones.
CELLS_PER_ROW_GROUP, FEWEST_ROWS_PER_GROUP = 10_000_000, 2_048
MOST_ROWS_PER_GROUP, MOST_ROWS_PER_PACKED_GROUP = 122_880, 1_000_000


def copy_to_parquet(db: duckdb.DuckDBPyConnection, query: str, path: Path) -> None:
    _copy(db, query, path, MOST_ROWS_PER_GROUP)


def pack_as_parquet(db: duckdb.DuckDBPyConnection, query: str, path: Path, *, has_rising_numbers: bool = False) -> None:
    """As small as it can be, for a file that is kept for good."""
    # Version 2 of Parquet stores a rising number as its steps, which makes a cell cost about a byte.
    version = "parquet_version v2, dictionary_size_limit 0" if has_rising_numbers else "parquet_version v1"
    _copy(db, query, path, MOST_ROWS_PER_PACKED_GROUP, "compression zstd", "write_bloom_filter false", version)


def _copy(db: duckdb.DuckDBPyConnection, query: str, path: Path, most_rows: int, *options: str) -> None:
    n_rows = min(max(CELLS_PER_ROW_GROUP // len(db.sql(query).columns), FEWEST_ROWS_PER_GROUP), most_rows)
    settings = ", ".join(("format parquet", f"row_group_size {n_rows}", *options))
    db.execute(f"copy ({query}) to {literal(path)} ({settings})")
