"""Running statements on several connections to one database at once."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress

import duckdb

Job = Callable[[duckdb.DuckDBPyConnection], object]
SECONDS_BETWEEN_INTERRUPTS = 0.02


@contextmanager
def side_by_side(db: duckdb.DuckDBPyConnection, jobs: Iterable[Job], n_at_once: int) -> Iterator[None]:
    """Does the jobs beside the block and each other, and waits for them. After a failure or Ctrl-C, none runs on."""
    if n_at_once == 1:
        for job in jobs:
            job(db)
        yield
        return
    running: set[duckdb.DuckDBPyConnection] = set()

    def do(job: Job) -> None:
        with db.cursor() as cursor:
            running.add(cursor)
            try:
                cursor.execute("set enable_progress_bar = false")
                job(cursor)
            finally:
                running.remove(cursor)

    with ThreadPoolExecutor(n_at_once) as pool:
        started: list[Future[None]] = []
        try:
            started += [pool.submit(do, job) for job in jobs]
            yield
            for each in started:
                each.result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            # Again and again, since an interruption between two statements is not noticed.
            while wait([each for each in started if each.running()], SECONDS_BETWEEN_INTERRUPTS).not_done:
                for cursor in running.copy():
                    with suppress(duckdb.ConnectionException):
                        cursor.interrupt()
