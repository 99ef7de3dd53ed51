"""What a project that has run for some months brings along, and must raise no false or unclear query."""

import pytest

from redcap.loading import landed
from support import field

ID = field("id", "visit")
MARCH, APRIL = "K_DATA_2026-03-02_0912_csv", "K_DATA_2026-04-01_0800_csv"
SIZES = [ID, field("size", "visit"), field("age", "visit")]


@pytest.mark.parametrize(
    ("march", "april", "is_replaced"),
    [
        ("id,size;;1,5;;2,6", "id,size;;1,5;;2,7;;3,8", True),
        ("id,size;;1,5;;2,6", "id,size,age;;1,50,1;;2,60,1", True),
        ("id,size;;1,5;;2,6", "id,size;;3,5;;4,6", False),
        ("id,size;;1,5;;2,6", "id,size;;1,5", False),
        ("id,size;;1,5;;2,6", "id,age;;1,5;;2,6", False),
        ("id,redcap_event_name,size;;1,a_arm_1,5", "id,redcap_event_name,size;;1,b_arm_1,5", False),
    ],
)
def test_an_earlier_export_gives_way_only_to_one_that_covers_it(tmp_path, march, april, is_replaced):
    study = landed(tmp_path, SIZES, **{MARCH: march, APRIL: april})
    assert bool(study.notices("earlier_export")) == is_replaced
    assert any("03-02" in file["name"] for file in study.tables["files"]) != is_replaced


@pytest.mark.parametrize(
    ("validation", "config", "is_doubtful"),
    [("integer", "", True), ("number_3dp", "", False), ("integer", "limits: {n: {max: 30}}", False)],
)
def test_a_limit_of_decimals_or_thousands_is_left_to_the_model(tmp_path, validation, config, is_doubtful):
    fields = [ID, field("n", "visit", validation=validation, max="20.000")]
    study = landed(tmp_path, fields, a_csv="id,n;;1,5", study_yml=config)
    assert study.tables["doubtful_limits"] == [{"field": "n", "side": "maximum", "written": "20.000"}] * is_doubtful


def test_a_label_that_cannot_stand_alone_gets_the_words_that_lead_to_it(tmp_path):
    table = (
        "<table><tr><th></th><th>Systolic</th><th>Diastolic</th></tr><tr><td>Lying:</td><td>{s}</td><td>{d}</td></tr>"
    )
    hosts = [
        field("ill", "visit", "checkbox", label="Illness", choices="1, Cancer {a} | 2, Other: {b:icons} | 3, Gout {c}"),
        field("bp", "visit", "descriptive", label=table + "</table> Cuff {e}"),
        field("diet", "visit", "radio", label="Diet", choices="1, Vegan | 9, Other"),
    ]
    expected = {
        "a": ("Specify", "Illness, Cancer: Specify"),
        "b": ("Specify", "Illness, Other: Specify"),
        "c": ("Joint affected", "Joint affected"),
        "s": ("mmHg", "Lying, Systolic: mmHg"),
        "d": ("", "Lying, Diastolic"),
        "e": ("Type", "Cuff: Type"),
        "f": ("Specify", "Diet, Other: Specify"),
        "g": ("If other, which?", "If other, which?"),
    }
    fields = [
        field(name, "visit", label=own, logic="[diet] = '9'" * (name in "fg")) for name, (own, _) in expected.items()
    ]
    study = landed(tmp_path, [ID, *hosts, *fields], a_csv=f"id,{','.join(expected)};;1{',x' * len(expected)}")
    rows = {each["field"]: each for each in study.tables["fields"] if each["field"] in expected}
    assert {name: row["label"] for name, row in rows.items()} == {
        name: own or name for name, (own, _) in expected.items()
    }
    assert {name: row.get("telling_label") or row["label"] for name, row in rows.items()} == {
        name: telling for name, (_, telling) in expected.items()
    }


@pytest.mark.parametrize(
    ("events", "days"),
    [
        ("Entry,1,0;Month 1,2,0;End,3,0", [0, None, None]),
        ("Entry,1,0;Day 2,2,0;End,3,0", [0, 1, None]),
        ("Entry,0,0;Month 1,30,7;End,999,0", [0, 30, None]),
        ("Entry,0,0;Month 1,30,7;End,365,14", [0, 30, 365]),
    ],
)
def test_an_offset_that_only_orders_the_events_is_no_planned_day(tmp_path, events, days):
    rows = events.split(";")
    study = landed(
        tmp_path,
        [ID, field("seen", "visit", validation="date_ymd"), field("left", "leaving", validation="date_ymd")],
        events_csv="event_name,day_offset,offset_max,arm_num,unique_event_name"
        + "".join(f";;{row},1,{name}_arm_1" for row, name in zip(rows, "abc", strict=True)),
        forms_csv="arm_num,unique_event_name,form;;1,a_arm_1,visit;;1,b_arm_1,visit;;1,c_arm_1,leaving",
        a_csv="id,redcap_event_name,seen,left;;1,a_arm_1,2025-01-01,",
        study_yml="schedule: {start: seen, exit: [left]}",
    )
    assert [event["day"] for event in study.tables["events"]] == days
    assert bool(study.notices("offsets_not_used")) == (None in days)


def test_a_formula_that_reads_one_arm_of_two_is_noticed(tmp_path):
    formulas = {
        "one": "[size] - [a_arm_1][size]",
        "both": "sum([a_arm_1][size], [a_arm_2][size])",
        "own": "[size] - [first-event-name][size]",
    }
    entries = "".join(f";;- {{name: {name}, formula: '{formula}'}}" for name, formula in formulas.items())
    records = "id,redcap_event_name,size;;1,a_arm_1,5;;2,a_arm_2,6"
    notices = landed(tmp_path, SIZES, a_csv=records, study_yml="derived:" + entries).notices("derived_from_one_arm")
    assert list(notices) == ["one"] and "patients of arm 2" in notices["one"]
