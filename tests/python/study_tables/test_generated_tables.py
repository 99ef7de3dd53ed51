"""A clean table of any shape and format keeps its patients, rows and values, and one fault raises one query."""

import json
import os
from collections import Counter
from itertools import product

import pytest
import yaml
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from generating import costly
from study_tables.generated_tables import FORMATS, Shape, tables, with_fault
from studymart.config.file import read_config
from studymart.sources.files.discover import discover
from studymart.sources.landing import Landing
from studymart.sources.tables.load import land_table

SHAPES = [
    Shape(*each)
    for each in product(["numbers", "weeks", "dates", None], [False, True], [None, "declared", "undeclared"])
]
# Between them, these have each kind of visit, id and row.
BUILT = [
    (Shape("numbers", True, "declared"), "sav", "duplicate_visit"),
    (Shape("dates", True), "xlsx", "future_date"),
    (Shape(None), "dta", "out_of_range"),
    (Shape("weeks", rows="undeclared"), "csv", "conflicting_value"),
]
if os.environ.get("STUDYMART_ALL_SHAPES"):
    BUILT += [(shape, FORMATS[index % len(FORMATS)], "out_of_range") for index, shape in enumerate(SHAPES)]


@pytest.mark.parametrize("index", range(len(SHAPES)), ids=map(str, SHAPES))
@settings(max_examples=7)
@given(data=st.data())
def test_the_keys_are_found(tmp_path_factory, index, data):
    shape = SHAPES[index]
    study = data.draw(tables(shape))
    file_format = data.draw(st.sampled_from([FORMATS[index % len(FORMATS)], *["csv"] * 8]))
    folder, scratch = study.write(tmp_path_factory.mktemp("table"), file_format), tmp_path_factory.mktemp("spool")
    landing = Landing(scratch)
    land_table(discover([folder], None, None), read_config(folder / "study.yml"), landing)
    raw = {name: list(map(json.loads, path.read_text().splitlines())) for name, path in landing.take_spools()}
    keys = yaml.safe_load("\n".join(raw["table_shape"][0]["key_lines"]))
    titles = study.titles
    assert keys["patient"] == ([titles["site"], titles["id"]] if shape.ids_within_site else titles["id"])
    assert keys.get("visit") == titles.get("visit")
    told_apart_by = [column["title"] for column in raw["columns"] if column.get("key_part") == "row"]
    assert told_apart_by == ([titles["row"]] if shape.rows else [])
    assert len(raw["rows"]) == len(study.records)


@pytest.mark.parametrize(("shape", "file_format", "check_id"), BUILT, ids=str)
@costly()
@given(data=st.data())
def test_a_clean_table_is_kept_and_one_fault_is_one_query(run, tmp_path, shape, file_format, check_id, data):
    study = data.draw(tables(shape))
    assume(len({record["sex"] for record in study.records}) == 2)
    faulty, record_id = with_fault(study, check_id)
    output = run(faulty.write(tmp_path, file_format))
    assert output.rows("select record_id, check_id from issues") == [(record_id, check_id)]

    names = dict(output.rows("select original_name, name from data_dictionary"))
    columns = [names[title] + "_numeric" * (key in ("age", "weight")) for key, title in study.titles.items()]
    expected = [
        tuple(record[key] if key in ("age", "weight") else str(record[key]) for key in study.titles)
        for record in faulty.records
    ]
    assert Counter(output.rows(f"select {', '.join(columns)} from visits")) == Counter(expected)
    places = output.rows("select distinct record_id, event, instance from cells where field = 'id_age'")
    assert Counter(place[0] for place in places if place[0] != record_id) == Counter(
        map(study.record_id, study.records)
    )
