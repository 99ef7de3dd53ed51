"""Ctrl+C while DuckDB is at work, which reaches Python as an error of DuckDB's, and while files are moved."""

import signal
import threading

import duckdb
import pytest

from studymart.cli import main, watch
from studymart.commands.watch import Files
from studymart.publish.output.folder import uninterrupted


@pytest.fixture
def interrupted_query(press_ctrl_c):
    def query(*_, **__):
        # After Ctrl+C, DuckDB lets its other threads end their tasks, and all of this query is one task.
        with duckdb.connect(config={"threads": 1}) as db:
            db.execute("set enable_progress_bar = true; set enable_progress_bar_print = false")
            has_ended = threading.Event()

            def press_once_it_runs():
                while not has_ended.wait(0.01):
                    if db.query_progress() >= 0:
                        press_ctrl_c()
                        return

            user = threading.Thread(target=press_once_it_runs)
            user.start()
            try:
                db.execute("select sum(hash(i)) from range(5_000_000_000) as numbers(i)")
            finally:
                has_ended.set()
                user.join()

    return query


def test_it_ends_a_command_and_is_no_failure(monkeypatch, capsys, interrupted_query):
    monkeypatch.setattr(main, "app", interrupted_query)
    with pytest.raises(SystemExit) as stop:
        main.main([])
    assert stop.value.code == 130 and capsys.readouterr().err == ""


def test_it_ends_the_watching(monkeypatch, capsys, tmp_path, interrupted_query):
    class Idle:
        def revive(self):
            pass

    monkeypatch.setattr(Files, "wait_for_saving", lambda *_: pytest.fail("it still watches"))
    watch.watch_study(Files([tmp_path], None, tmp_path / "out"), Idle(), interrupted_query)
    assert capsys.readouterr() == ("", "")


def test_it_ends_the_wait_for_a_saved_file(tmp_path, press_ctrl_c):
    files = Files([tmp_path], None, tmp_path / "out")
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, press_ctrl_c).start()
        files.wait_for_saving(files.snapshot())


@pytest.mark.parametrize(
    "handler", [signal.SIG_IGN, signal.SIG_DFL, lambda *_: pytest.fail("interrupted")], ids=["ignored", "system", "own"]
)
def test_moving_files_is_not_interrupted_and_keeps_the_handler(press_ctrl_c, handler):
    signal.signal(signal.SIGINT, handler)
    with uninterrupted():
        press_ctrl_c()
    assert signal.getsignal(signal.SIGINT) is handler


def test_the_handler_of_a_program_that_embeds_python_is_left_alone(monkeypatch):
    monkeypatch.setattr(signal, "getsignal", lambda _: None)
    monkeypatch.setattr(signal, "signal", lambda *_: pytest.fail("it could not be put back"))
    with uninterrupted():
        pass
