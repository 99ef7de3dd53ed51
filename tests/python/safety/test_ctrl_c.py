"""Ctrl+C while DuckDB is at work, which reaches Python as an error of DuckDB's."""

import signal
import threading

import duckdb
import pytest

from studymart.cli import main, watch
from studymart.commands.watch import Files


def interrupted_query(*_, **__):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with duckdb.connect() as db:
            # DuckDB now and then misses a signal, so the query has an end, and is tried again.
            for _ in range(5):
                threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
                db.execute("select sum(hash(i)) from range(1_000_000_000) as numbers(i)")
    finally:
        signal.signal(signal.SIGINT, before)


def test_it_ends_a_command_and_is_no_failure(monkeypatch, capsys):
    monkeypatch.setattr(main, "app", interrupted_query)
    with pytest.raises(SystemExit) as stop:
        main.main([])
    assert stop.value.code == 130 and capsys.readouterr().err == ""


def test_it_ends_the_watching(monkeypatch, capsys, tmp_path):
    class Idle:
        def revive(self):
            pass

    monkeypatch.setattr(Files, "wait_for_saving", lambda *_: pytest.fail("it still watches"))
    watch.watch_study(Files([tmp_path], None, tmp_path / "out"), Idle(), interrupted_query)
    assert capsys.readouterr() == ("", "")
