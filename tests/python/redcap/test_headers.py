"""An exact match beats a loose one, and a guess is named."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generating import exactly, some_of
from redcap.loading import landed
from studymart.errors import InputError
from studymart.fields import Field, parse_choices
from studymart.sources.files.discover import discover
from studymart.sources.redcap.combined_boxes import read_ticks
from support import field

ID = field("id", "one")
BOX = field("a", "one", "checkbox", choices="1, Cough | 99, Other | 2.5, Half")


@pytest.mark.parametrize(
    ("others", "header", "variables"),
    [
        (["a_1"], "id,a_1,a___1", ["id", "a_1", "a___1"]),
        (["a_1"], "id,a___1,A_1", ["id", "a___1", "a_1"]),
        ([], "id,a___1,a___99,a_1", ["id", "a___1", "a___99", "a_1"]),
        ([], "id,a___1,a____99", ["id", "a___1", "a____99"]),
        (["a_7"], "id,a___1,a___7", ["id", "a___1", "a___7"]),
        ([], "id,a___25", ["id", "a___2_5"]),
        ([], "id,a___2.5", ["id", "a___2_5"]),
        ([], "id,a_1,a_unk", ["id", "a___1", "a___unk"]),
        (["age"], "id,age,Age", ["id", "age", "age_2"]),
        ([], "Id,A (choice=Cough),A (choice=Not asked (NASK))", ["id", "a___1", "a___nask"]),
    ],
)
def test_a_column_goes_to_its_exact_meaning(tmp_path, others, header, variables):
    row = ",".join("1" * len(variables))
    study = landed(tmp_path, [ID, BOX, *(field(name, "one") for name in others)], records_csv=f"{header};;{row}")
    assert study.variables == variables


def test_labels_that_differ_in_signs_or_case_alone(tmp_path):
    labels = {"over": "Dose > 5", "under": "Dose < 5", "upper": "PH", "lower": "pH"}
    fields = [ID, *(field(name, "one", label=label) for name, label in labels.items())]
    study = landed(tmp_path, fields, records_csv="Id,pH,Dose < 5,dose 5,PH;;1,a,b,c,d")
    assert study.variables == ["id", "lower", "under", "over", "upper"]
    assert "'dose 5' as over" in study.notices("column_matched_by_spelling")["records.csv"]


def test_labels_that_spell_other_fields_names_are_labels(tmp_path):
    fields = [ID, field("left", "one", label="Right"), field("right", "one", label="Left")]
    assert landed(tmp_path, fields, records_csv="Id,Right,Left;;1,a,b").variables == ["id", "left", "right"]


def test_an_undeclared_box_points_to_missing_codes(tmp_path):
    study = landed(tmp_path, [ID, BOX], records_csv="id,a___unk,a___nask,a____9,a___1;;1,1,0,0,0")
    assert study.notices("missing_code_not_declared").keys() == {"UNK", "NASK", "-9"}
    assert study.blind_spots["unshown_fields"] == {"a"}


DATES = [ID, field("ward", "one"), field("came", "one", label="Date"), field("fate", "two")]
DATES.append(field("went", "two", label="Date"))


@pytest.mark.parametrize(
    ("header", "variables", "named", "unchecked"),
    [
        ("Id,Date,Date", "id came went", {"came", "went"}, {"came", "went"}),
        ("Id,Fate,Date,Complete?,Date,Ward", None, None, None),
        ("Id,Date,Fate,Ward,Date", "id went fate ward came", {"came", "went"}, set()),
        (
            "Id,Ward,Date,Complete?,Fate,Date,Complete?",
            "id ward came one_complete fate went two_complete",
            set(),
            set(),
        ),
    ],
)
def test_shared_labels_in_a_report(tmp_path, header, variables, named, unchecked):
    text = f"{header};;{','.join('1' * len(header.split(',')))}"
    if variables is None:
        with pytest.raises(InputError, match="could be any of came, went"):
            landed(tmp_path, DATES, report_csv=text)
        return
    study = landed(tmp_path, DATES, report_csv=text)
    assert study.variables == variables.split()
    assert (study.notices("column_matched_by_place").keys(), study.blind_spots["guessed_fields"]) == (named, unchecked)


@pytest.mark.parametrize(
    ("name", "text"), [("data_csv", "7,Ann,40;;8,Bob,50"), ("T_DATA_NOHDRS_csv", "x,Ann,y;;z,Bob,y")]
)
def test_a_file_without_a_header_is_refused_without_its_values(tmp_path, name, text):
    with pytest.raises(InputError, match=r"\.csv: the file has no header.*raw data") as refusal:
        landed(tmp_path, [ID, field("name", "one"), field("age", "one")], **{name: text})
    assert "Ann" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("No idea, No idea | Of course, Of course", [("No idea", "No idea"), ("Of course", "Of course")]),
        ("1, Bus | Tram | 2, Foot, slowly", [("1", "Bus"), ("Tram", "Tram"), ("2", "Foot, slowly")]),
        (r"1, Bus \n 2, Foot", [("1", "Bus"), ("2", "Foot")]),
    ],
)
def test_choices_are_split_as_redcap_splits_them(text, choices):
    assert parse_choices(text) == choices


def test_a_headerless_file_is_no_study_table_either(tmp_path):
    (tmp_path / "T_DATA_NOHDRS_1.csv").write_text("7,Ann,40\n8,Bob,50\n")
    inputs = discover([tmp_path], None, None)
    assert not inputs.data_tables and "has no header" in str(inputs.nothing_to_clean())


def test_a_label_with_a_bar_is_still_known_whole(tmp_path):
    choices = "1, Bus | tram | 2, Foot"
    assert Field("way", "one", "radio", choices_or_calculation=choices).whole_labels == {"1": "Bus | tram"}
    fields = [ID, field("way", "one", "checkbox", choices=choices)]
    study = landed(tmp_path, fields, records_csv="Id,Way (choice=Bus | tram),Way (choice=Foot);;1,Checked,Checked")
    assert study.variables == ["id", "way___1", "way___2"] and study.blind_spots["unshown_fields"] == set()
    assert "Bus | tram" in study.notices("choice_without_code")["way"]


@pytest.mark.parametrize(
    ("choices", "cells", "ticks"),
    [
        ("1, A | 2, B", ["1,2", "2", "2.0"], [("1", "1"), ("0", "1"), ("0", "1")]),
        ("1, Red, dark | 2, Red", ["Red, dark", "Red, dark,Red", "Red"], [("1", "0"), ("1", "1"), ("0", "1")]),
        ("1, 0 | 2, 1", ["0", "1"], [("1", "0"), ("0", "1")]),
        ("1, 0 | 2, 1", ["2", "1"], [("0", "1"), ("1", "0")]),
        ("2, A | 3, B", ["2,7", "1"], [("1", "2,7"), ("(1)", "0")]),
    ],
)
def test_a_checkbox_in_one_column_gets_its_boxes(tmp_path, choices, cells, ticks):
    text = "id,a;;" + ";;".join(f'{record},"{cell}"' for record, cell in enumerate(cells))
    study = landed(tmp_path, [ID, field("a", "one", "checkbox", choices=choices)], report_csv=text)
    assert [tuple(row.values())[1:] for row in study.rows] == ticks


@given(n_parts=exactly(6, st.integers(1, 3)), ticked=some_of("012345"))
def test_any_ticks_with_commas_in_their_labels_are_read_back(n_parts, ticked):
    labels = {str(code): ",".join(f"w{code}{part}" for part in range(n)) for code, n in enumerate(n_parts)}
    text = ", ".join(labels[code] for code in ticked)
    assert read_ticks(text, {label: code for code, label in labels.items()}) == (ticked, [])


REWRITTEN = [
    field("id", "one", label="Study ID"),
    field("first", "one", label="1. Seen on"),
    field("ills", "one", "checkbox", label="Ills", choices="1, Other {which}"),
    field("which", "one", label="Note"),
    field("kg", "two", label="Weight of [which]", validation="number"),
    field("remark", "two", label="Note"),
]


@pytest.mark.parametrize(
    "header",
    [
        "ï..Study.ID,X1..Seen.on,Ills..choice.Other..which..,Note,Complete.,Weight.of..which.,Note.1,Complete..1",
        "Study ID,1. Seen on,Ills (choice=Other {which}),Note,Complete?,Weight of [which],Note.1,Complete?.1",
        "Study ID,1. Seen on,Ills (choice=Other),Note...4,Complete?...5,Weight of,Note...7,Complete?...8",
        "study_id,x1_seen_on,ills_choice_other_which,note,complete,weight_of_which,note_2,complete_2",
    ],
    ids=["read.csv", "pandas", "readr", "janitor"],
)
def test_labels_as_other_programs_rewrite_them(tmp_path, header):
    study = landed(tmp_path, REWRITTEN, records_csv=f"{header};;1,a,Checked,b,Complete,70,c,Complete")
    assert study.variables == ["id", "first", "ills___1", "which", "one_complete", "kg", "remark", "two_complete"]


def test_a_number_that_belongs_to_a_label_stays(tmp_path):
    fields = [ID, field("dose", "one", label="Dose"), field("dose_a", "one", label="Dose 1")]
    assert landed(tmp_path, fields, records_csv="Id,Dose.1,Dose;;1,a,b").variables == ["id", "dose_a", "dose"]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ('"Study.ID","Weight.of..which.","X1..Seen.on";;1,NA,"NA"', {"id": "1", "first": "NA"}),
        ('"Study ID","Repeat Instance","1. Seen on";;1,NA,"NA"', {"id": "1", "first": "NA"}),
        ('"Study ID","Weight of","1. Seen on";;1,70,NA', {"id": "1", "kg": "70", "first": "NA"}),
    ],
)
def test_na_is_blank_in_a_label_export_only_if_r_wrote_it(tmp_path, text, row):
    assert landed(tmp_path, REWRITTEN, records_csv=text).rows == [row]


@pytest.mark.parametrize(("header", "said"), [("id,seen", "no visit is overdue"), ("id,start", "lacks seen")])
def test_a_schedule_that_the_export_cannot_check_is_named(tmp_path, header, said):
    fields = [ID, *(field(name, "one", validation="date_ymd") for name in ("start", "seen"))]
    config = "schedule: {start: start, visit_date: [seen]}"
    study = landed(tmp_path, fields, study_yml=config, records_csv=f"{header};;1,2025-01-01")
    assert said in study.notices("schedule_not_in_export")["schedule"]
