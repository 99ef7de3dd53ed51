import threading

import duckdb
import pytest

from studymart.publish.output.side_by_side import side_by_side

ENDLESS = "select count(*) from range(1e15::bigint) where hash(range) = 1"


@pytest.mark.parametrize("n_at_once", [1, 3])
def test_every_job_is_done_by_the_end(n_at_once):
    db = duckdb.connect()
    with side_by_side(db, [lambda db, n=n: db.execute(f"create table t{n} (a int)") for n in range(9)], n_at_once):
        pass
    assert db.sql("select count(*) from duckdb_tables()").fetchall() == [(9,)]


@pytest.mark.parametrize("n_at_once", [1, 3])
def test_a_failed_job_is_not_lost(n_at_once):
    with (
        pytest.raises(duckdb.CatalogException),
        side_by_side(duckdb.connect(), [lambda db: db.execute("from nowhere")], n_at_once),
    ):
        pass


def test_ctrl_c_ends_the_jobs_that_run_and_those_that_wait():
    begun = threading.Semaphore(0)

    def endless(db):
        begun.release()
        db.execute(ENDLESS).fetchall()

    def interrupt():
        with side_by_side(duckdb.connect(), [endless] * 5, 2):
            begun.acquire()
            begun.acquire()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupt()
    assert not begun.acquire(blocking=False)
