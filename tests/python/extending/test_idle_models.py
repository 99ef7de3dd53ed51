"""A run that skips idle models gives what a run that builds them gives."""

import json

from support import write_csv

PUBLIC = """
    select table_schema || '.' || table_name from information_schema.tables
    where table_schema in ('main', 'analysis') and table_name != 'study_summary'
"""


def test_the_first_run_fills_the_cache_and_the_next_gives_the_same(run, tmp_path, monkeypatch):
    monkeypatch.setenv("STUDYMART_CACHE", str(tmp_path / "cache"))
    rows = [["Patient ID", "Visit", "Age", "Sex"], [1, 1, 70, "F"], [1, 2, 7, "M"], [2, 1, 80, "M"]]
    export = write_csv(tmp_path / "export.csv", rows)
    whole, skipping = run(export), run(export)
    assert whole.rows("from issues")
    for table in whole.column(PUBLIC):
        assert whole.rows(f"from {table} order by all") == skipping.rows(f"from {table} order by all"), table
    (shapes,) = (tmp_path / "cache").glob("*.json")
    assert len(json.loads(shapes.read_bytes()[32:])) > 30
    kind = "select table_type from information_schema.tables where table_name = 'sig_dropout'"
    assert (whole.column(kind), skipping.column(kind)) == (["VIEW"], ["BASE TABLE"])
