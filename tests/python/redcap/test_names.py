"""The unique names of events and groups."""

from hashlib import md5
from itertools import islice

import pytest

from redcap.loading import landed
from studymart.sources.redcap.labels import unique_group_name, unique_name, with_clash_endings
from support import field

FIELDS = [field("id", "one"), field("x", "one")]
EVENTS = "event_name,arm_num,unique_event_name;;"
MAPPING = "arm_num,unique_event_name,form;;"


@pytest.mark.parametrize(
    ("label", "event", "group"),
    [
        (" Day 0 - Entry ", "day_0__entry", "day_0__entry"),
        ("Twelve month call - late", "twelve_month_call", "twelve_month_call"),
        ("Six weeks' visit - late", "six_weeks_visit__l", "six_weeks_visit__l"),
        ("- Über - -", "ber", "_ber_"),
        ("随访", *[md5("随访".encode()).hexdigest()[:10]] * 2),
    ],
)
def test_derived_names(label, event, group):
    assert (unique_name(label), unique_group_name(label)) == (event, group)


def test_clashes_take_letters():
    assert list(islice(with_clash_endings("e"), 28))[:2] + list(islice(with_clash_endings("e"), 25, 28)) == [
        *("e", "eb"),
        *("ez", "eaa", "eab"),
    ]


LONG = ["Telephone follow-up early", "Telephone follow-up late"]


@pytest.mark.parametrize(
    ("rows", "files", "names"),
    [
        (["1,Day 1", "1,DAY 1"], {}, ["day_1_arm_1", "day_1_arm_1b"]),
        (["1,DAY 1"], {"events_csv": EVENTS + "Day 1,1,day_1_arm_1;;DAY 1,1,day_1_arm_1b"}, ["day_1_arm_1b"]),
        (["1,day  1"], {"events_csv": EVENTS + "Day 1,1,day_1_arm_1"}, ["day_1_arm_1"]),
        (["1,Day 1 (Arm 2)"], {"events_csv": EVENTS + "Day 1 (Arm 2),1,day_1_arm_2_arm_1"}, ["day_1_arm_2_arm_1"]),
        (["1,Day 1 - Entry"], {"mapping_csv": MAPPING + "1,day_1_entry_arm_1,one"}, ["day_1_entry_arm_1"]),
        (["1,Day 1"], {"mapping_csv": MAPPING + "2,day_1_arm_2,one"}, ["day_1_arm_2"]),
        (
            [f"1,{LONG[1]}", f"2,{LONG[0]}", f"2,{LONG[1]}"],
            {"mapping_csv": MAPPING + "1,telephone_followup_arm_1,one;;1,telephone_followup_arm_1b,one"},
            ["telephone_followup_arm_1b", "telephone_followup_arm_1"],
        ),
    ],
)
def test_events_by_label(tmp_path, rows, files, names):
    study = landed(tmp_path, FIELDS, records_csv="Id,Event Name;;" + ";;".join(rows), **files)
    assert list(study.names("event").values()) == names


def test_groups_that_clash_are_told_apart_in_order_of_label(tmp_path):
    rows = "1,General Hospital, West;;2,General Hospital, East".replace(", ", " of ")
    assert landed(tmp_path, FIELDS, records_csv=f"Id,Data Access Group;;{rows}").names("site") == {
        "General Hospital of West": "general_hospital_ob",
        "General Hospital of East": "general_hospital_o",
    }


def test_the_list_of_groups_comes_first(tmp_path):
    groups = "data_access_group_name,unique_group_name;;North,north;;NORTH,northb;;Old Town,centre"
    study = landed(tmp_path, FIELDS, records_csv="Id,Data Access Group;;1,NORTH;;2,Old town", groups_csv=groups)
    assert study.names("site") == {"NORTH": "northb", "Old town": "centre"}


def test_an_instruments_label_beats_another_forms_name(tmp_path):
    study = landed(
        tmp_path,
        [*FIELDS, field("y", "labs"), field("z", "labs_new")],
        records_csv="Id,Repeat Instrument,Repeat Instance,Z;;1,Labs,1,5",
        forms_csv="instrument_name,instrument_label;;labs,Old labs;;labs_new,Labs",
    )
    assert study.names("repeat_instrument") == {"Labs": "labs_new"}
