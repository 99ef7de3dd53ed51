"""Records as R, pandas or a spreadsheet wrote them again, with the dictionary as the API's JSON."""

import json
from datetime import datetime, time

import pytest

from support import DICTIONARY_COLUMNS, field, write_csv

# Each field's validation, what the file holds, and what that means.
FIELDS = {
    "cells": ("integer", ["2e+05", "1.23457E+11", "1.5e+00"], [200000, 123457000000, None]),
    "dose": ("number_1dp", ["1e+05", "1.2000000000000002", "1.25e0"], [100000, 1.2, None]),
    "cost": ("number", ["1.250,5", "12.000", "300"], [1250.5, 12000, 300]),
    "trace": ("number_4dp", ["1e-04", "0e+00", "#NULL!"], [0.0001, 0, None]),
    "comma": ("number_2dp_comma_decimal", ["1,5E+03", "1,234E+03", "2,50"], [1500, 1234, 2.5]),
    "lap": ("time_mm_ss", ["12:30:00", "0:45:00", "45:10"], [time(0, 12, 30), time(0, 0, 45), time(0, 45, 10)]),
    "walk": ("time_mm_ss", ["00:12:30", "00:12:00", "12:30:15"], [time(0, 12, 30), time(0, 12), None]),
    "rest": ("time_mm_ss", ["00:12:30", "00:12", "00:00:05"], [time(0, 12, 30), time(0, 12), time(0, 0, 5)]),
    "woke": ("time", ["07:30:00", "1899-12-31 07:30:00", "7:30"], [time(7, 30)] * 3),
    "seen": (
        "datetime_ymd",
        ["2024-03-04 09:05:00", "2024-03-04T09:05:00Z", "2024-03-04 09:05:00 UTC"],
        [datetime(2024, 3, 4, 9, 5)] * 3,
    ),
}


@pytest.fixture(scope="module")
def rewritten(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rewritten")
    fields = [field("id", "f"), *(field(name, "f", validation=each[0]) for name, each in FIELDS.items())]
    fields[1 + list(FIELDS).index("lap")]["max"] = "45:00:00"
    fields.append(field("why", "f", logic="[woke] = '07:30'"))
    fields.append(field("ward", "f", "dropdown", choices="100000, North | 2, South"))
    dictionary = [{title: each.get(key, "") for key, title in DICTIONARY_COLUMNS.items()} for each in fields]
    (folder / "metadata.json").write_text(json.dumps(dictionary))
    project = {"project_id": 7, "project_title": "Laps", "is_longitudinal": 0, "missing_data_codes": "UNK, Unknown"}
    (folder / "project.json").write_text(json.dumps(project))
    columns = [["1", "2", "1e+05"], *(each[1] for each in FIELDS.values()), ["x", "x", "UNK"], ["1e+05", "2", "2"]]
    units = ["", "/µL", "mg", "$", "", "", "mm:ss", "", "", "hh:mm", "", "", ""]
    totals = ["Total", "", "100002.45", *[""] * 10]
    write_csv(folder / "records.csv", [["id", *FIELDS, "why", "ward"], units, *zip(*columns, strict=True), totals])
    return run(folder)


@pytest.mark.parametrize("name", FIELDS)
def test_values_mean_what_was_typed(rewritten, name):
    assert rewritten.column(f"select {name} from forms.f") == FIELDS[name][2]


def test_only_what_was_mistyped_is_queried(rewritten):
    assert rewritten.rows("select record_id, field, check_id from issues order by all") == [
        ("100000", "cells", "invalid_value"),
        ("100000", "dose", "invalid_value"),
        ("100000", "lap", "out_of_range"),
        ("100000", "walk", "invalid_value"),
    ]


def test_each_rewriting_has_its_notice(rewritten):
    assert rewritten.notices("seconds_added").keys() == {"lap", "woke"}
    assert rewritten.notices("digits_lost").keys() == {"cells"}
    assert rewritten.notices("error_cells").keys() == {"trace"}
    assert rewritten.column("select message from notices where kind = 'row_set_aside'") == [
        "Set aside as no patient's data: line 2, with units.",
        "Set aside as no patient's data: line 6, with totals or other figures about the rows.",
    ]


def test_the_set_up_is_read_from_json(rewritten):
    assert rewritten.rows("select record_id, field from cells where state = 'missing_code'") == [("100000", "why")]
