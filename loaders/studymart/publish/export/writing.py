"""Writing every table in every format. Excel is as slow as the others together, so it can have a process of its own."""

import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from pathlib import Path

import duckdb

from studymart.errors import BuildError
from studymart.publish.dataset.model import REASONS_TABLE, Note, Table
from studymart.publish.dataset.staging import Stage
from studymart.publish.formats.csv_files import copy_to_csv

# Puts a staged table in a file, and says what the format's limits changed.
Writer = Callable[[duckdb.DuckDBPyConnection, Stage, Table, Path], Iterable[str]]
SLOWEST = "xlsx"
CELLS_WORTH_A_PROCESS = 300_000
# These formats take a long time over each cell, and a reason has eight.
SLOW_FORMATS, MOST_SLOW_REASONS = ("xlsx", "sav", "dta"), 100_000


def write_formats(stage: Stage, formats: Sequence[str], folder: Path) -> list[Note]:
    n_cells = sum(table.n_rows * len(table.variables) for table in stage.tables)
    others = [name for name in formats if name != SLOWEST]
    if SLOWEST in formats and others and n_cells >= CELLS_WORTH_A_PROCESS and not stage.memory_limit:
        with _aside(stage, SLOWEST, folder) as finish:
            return sorted(_write(stage, others, folder) + finish())
    return sorted(_write(stage, formats, folder))


def _write(stage: Stage, formats: Sequence[str], folder: Path) -> list[Note]:
    notes = []
    with stage.connect() as db:
        for name in formats:
            write = _writer(name)
            for table in stage.tables:
                path = folder / f"{table.file_name}.{name}"
                if table.file_name == REASONS_TABLE and name in SLOW_FORMATS and table.n_rows > MOST_SLOW_REASONS:
                    text = f"not written, as it would have {table.n_rows:,} rows. Ask for csv, parquet or rds."
                    notes.append(Note(path.name, text))
                else:
                    notes += [Note(path.name, text) for text in write(db, stage, table, path)]
    return notes


def _writer(name: str) -> Writer:
    """The formats' libraries are slow to import."""
    write: Writer
    match name:
        case "parquet":
            from studymart.publish.formats.labelled_parquet import write_labelled_parquet as write
        case "xlsx":
            from studymart.publish.export.workbook import write_workbook as write
        case "rds":
            from studymart.publish.formats.rds import write_labelled_rds as write
        case "sav":
            from studymart.publish.formats.spss import write_sav as write
        case "dta":
            from studymart.publish.formats.stata import write_dta as write
        case _:
            write = _write_csv
    return write


def _write_csv(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> list[str]:
    copy_to_csv(db, table.select(), path)
    return []


@contextmanager
def _aside(stage: Stage, name: str, folder: Path) -> Iterator[Callable[[], list[Note]]]:
    """Starts on a format in another process, and gives a function that waits for its notes."""
    context = get_context("spawn")
    answers, reply = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(stage, name, folder, reply))
    process.start()
    reply.close()

    def finish() -> list[Note]:
        try:
            answer: list[Note] | str = answers.recv()
        except EOFError:
            answer = "its process was stopped, perhaps for lack of memory"
        if isinstance(answer, str):
            raise BuildError(f"The {name} files could not be written ({answer}). The last export is unchanged.")
        return answer

    try:
        yield finish
    finally:
        process.kill()
        process.join()
        answers.close()


def _work(stage: Stage, name: str, folder: Path, reply: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        reply.send(_write(stage, [name], folder))
    except Exception as error:
        # A traceback, or the error's own text, could show patient data.
        reply.send(getattr(error, "strerror", None) or type(error).__name__)


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
