"""A large table's CSV file in pieces, since DuckDB writes a wide table on one thread."""

import shutil
from collections.abc import Collection, Iterator
from functools import partial
from pathlib import Path

import duckdb

from studymart.publish.formats.csv_files import copy_to_csv
from studymart.publish.output.side_by_side import Job

FEWEST_CELLS_IN_A_PIECE = 5_000_000


class CsvPieces:
    def __init__(self, most_pieces: int) -> None:
        self._most_pieces = most_pieces
        self._later_pieces: list[tuple[Path, Path]] = []

    def jobs(
        self, db: duckdb.DuckDBPyConnection, table: str, path: Path, guarded: Collection[str] | None
    ) -> Iterator[Job]:
        """The file is whole when these are done and `join` is called."""
        ((n_rows,),) = db.sql(f"select count(*) from {table}").fetchall()
        n_pieces = min(self._most_pieces, n_rows * len(db.sql(f"from {table}").columns) // FEWEST_CELLS_IN_A_PIECE)
        if n_pieces < 2:
            yield partial(copy_to_csv, query=f"from {table}", path=path, guarded=guarded)
            return
        size = -(-n_rows // n_pieces)
        for start in range(0, n_rows, size):
            piece = path.with_suffix(f".from_{start}") if start else path
            self._later_pieces += [(path, piece)] if start else []
            query = f"from {table} limit {size} offset {start}"
            yield partial(copy_to_csv, query=query, path=piece, guarded=guarded, has_header=not start)

    def join(self) -> None:
        for path, piece in self._later_pieces:
            with path.open("ab") as whole, piece.open("rb") as rows:
                shutil.copyfileobj(rows, whole)
            piece.unlink()
