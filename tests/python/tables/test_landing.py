"""Only a large study lands its rows through Parquet, so here the batches are small."""

import duckdb
from hypothesis import given, settings
from hypothesis import strategies as st

from generating import exactly
from studymart.sources import landing as landing_module
from studymart.sources.landing import SEPARATOR, Landing
from studymart.warehouse.raw import write_landing

CHARACTERS = 'a1 ,"\\\n\r\t\0é患\U0001f600'


@settings(max_examples=10)
@given(rows=exactly(30, exactly(3, st.text(CHARACTERS, max_size=5))), batch=st.sampled_from([1, 20, 100]))
def test_rows_land_whole_and_in_order_in_batches_of_any_size(tmp_path_factory, monkeypatch, rows, batch):
    monkeypatch.setattr(landing_module, "CHARACTERS_IN_A_BATCH", batch)
    scratch = tmp_path_factory.mktemp("landing") / "line=7 [x]"
    scratch.mkdir()
    landing, db = Landing(scratch), duckdb.connect()
    db.execute("create schema raw; create table raw.rows (source_row_id int, file_id int, line int, cells text)")
    for file_id in (1, 2):
        landing.add_rows(file_id, "a.csv", enumerate(rows))
        write_landing(landing, db)
    landed = [(file_id, line, SEPARATOR.join(cells)) for file_id in (1, 2) for line, cells in enumerate(rows)]
    assert db.sql("from raw.rows").fetchall() == [(number, *row) for number, row in enumerate(landed, start=1)]
    assert list(scratch.iterdir()) == []
