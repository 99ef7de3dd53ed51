"""The cache saves time and changes nothing else."""

from support import write_csv

OBJECTS = """
    select table_schema, table_name, table_type, column_name, data_type
    from information_schema.tables join information_schema.columns using (table_catalog, table_schema, table_name)
    order by table_schema, table_name, ordinal_position
"""


def test_a_first_and_a_later_run_build_the_same_objects(run, tmp_path, monkeypatch):
    monkeypatch.setenv("STUDYMART_CACHE", str(tmp_path / "cache"))
    rows = [["Patient ID", "Visit", "Age", "Sex"], [1, 1, 70, "F"], [1, 2, 7, "M"], [2, 1, 80, "M"]]
    export = write_csv(tmp_path / "export.csv", rows)
    first = run(export)
    (kept,) = (tmp_path / "cache").iterdir()
    written = kept.stat().st_mtime_ns
    later = run(export)
    assert kept.stat().st_mtime_ns == written
    assert first.rows(OBJECTS) == later.rows(OBJECTS)
    for table in ("issues", "visits", "analysis.patients"):
        assert first.rows(f"from {table} order by all") == later.rows(f"from {table} order by all") != []
