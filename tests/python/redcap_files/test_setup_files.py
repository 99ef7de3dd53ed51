from itertools import permutations
from pathlib import Path

import pytest

from studymart.errors import InputError
from studymart.fields import Choice
from studymart.sources.files.kinds import is_setup_file
from studymart.sources.files.table import Table, open_table
from studymart.sources.redcap.project import Designation, Event, Group, Project, Repeat
from studymart.sources.redcap.setup_files import read_setup_file

EVENTS_HEADER = "event_name,arm_num,day_offset,offset_min,offset_max,unique_event_name,custom_event_label,event_id\n"
EVENTS = EVENTS_HEADER + "Screening,1,-7,0,0,screening_arm_1,,41\nWeek 2,1,14.5,2,3,week_2_arm_1,,42\n"
SECOND_ARM = "event_name,arm_num,unique_event_name\nEntry,2,entry_arm_2\n"
ARMS = "arm_num,name\n1,Active\n2,Placebo\n"
DESIGNATIONS = "arm_num,unique_event_name,form\n1,screening_arm_1,consent\n1,week_2_arm_1,vitals\n"
REPEATS = "event_name,form_name,custom_form_label\nscreening_arm_1,consent,\nweek_2_arm_1,,\n"


def table(folder: Path, text: str) -> Table:
    path = folder / "setup.csv"
    path.write_text(text, encoding="utf-8")
    return open_table(path)


def read(folder: Path, *texts: str) -> Project:
    project = Project()
    for text in texts:
        assert is_setup_file(table(folder, text))
        read_setup_file(table(folder, text), project)
    return project


def test_events_arms_designations_and_repeats(tmp_path: Path) -> None:
    project = read(tmp_path, EVENTS, ARMS, DESIGNATIONS, REPEATS)
    assert project.events == [
        Event("screening_arm_1", "Screening", 1, -7, 0, 0, "41"),
        Event("week_2_arm_1", "Week 2", 1, 14.5, 2, 3, "42"),
    ]
    assert project.arms == {1: "Active", 2: "Placebo"}
    assert project.designations == [Designation("screening_arm_1", "consent"), Designation("week_2_arm_1", "vitals")]
    assert project.repeats == [Repeat("screening_arm_1", "consent"), Repeat("week_2_arm_1", "")]


def test_labels_groups_and_project_information(tmp_path: Path) -> None:
    project = read(
        tmp_path,
        "instrument_name,instrument_label\nvitals,Vital signs\n",
        "data_access_group_name,unique_group_name,data_access_group_id\nSt Mary's,st_marys,7\n",
        "form_name,custom_form_label\nvitals,[pulse]\n",
        "project_id,project_title,is_longitudinal,missing_data_codes,server_url,server_version\n"
        '12,Trial,0,"NA, Not applicable | -99, Lost, or unknown",https://redcap.invalid/api/,14.7.3\n',
    )
    assert project == Project(
        form_labels={"vitals": "Vital signs"},
        groups=[Group("st_marys", "St Mary's", "7")],
        repeats=[Repeat("", "vitals")],
        missing_codes=[Choice("NA", "Not applicable"), Choice("-99", "Lost, or unknown")],
        title="Trial",
        project_id="12",
        server_url="https://redcap.invalid/api/",
        server_version="14.7.3",
    )


def test_neither_order_nor_a_second_copy_matters(tmp_path: Path) -> None:
    files = [EVENTS, SECOND_ARM, ARMS, REPEATS]
    expected = read(tmp_path, *files)
    assert all(read(tmp_path, *order, *order) == expected for order in permutations(files))


def test_titles_in_words_and_files_that_r_wrote(tmp_path: Path) -> None:
    project = read(
        tmp_path,
        "Event Name;Arm Num;Day Offset;Unique Event Name\nEntry;2;NA;entry_arm_2\n",
        '"","event_name","form_name","custom_form_label"\n"1","entry_arm_2",NA,NA\n',
    )
    assert project.events == [Event("entry_arm_2", "Entry", 2)]
    assert project.repeats == [Repeat("entry_arm_2", "")]


@pytest.mark.parametrize(
    "header",
    [
        "record_id,arm_num,name",
        "Record ID,Event Name,Unique Event Name",
        "record_id,instrument_name,instrument_label",
        "project_id,project_title,budget",
        "project_id,project_title,is_longitudinal,registry_complete",
        "Client ID,Visit No,Name,Form",
        "field_name,form_name,field_type",
    ],
)
def test_records_and_other_tables_are_not_set_up(tmp_path: Path, header: str) -> None:
    assert not is_setup_file(table(tmp_path, header + "\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (EVENTS_HEADER + "A,1,soon,0,0,a_arm_1,,\n", "line 2: day_offset is 'soon', but must be a number of days"),
        (EVENTS_HEADER + "A,1,nan,0,0,a_arm_1,,\n", "line 2: day_offset is 'nan'"),
        (EVENTS_HEADER + "A,1,0,0,0,,,\n", "line 2: unique_event_name is blank"),
        (EVENTS + "Other,1,0,0,0,week_2_arm_1,,\n", "line 4: event 'week_2_arm_1' is described differently"),
        (ARMS + "three,C\n", "line 4: arm_num is 'three'"),
        (ARMS + "2,Sham\n", "line 4: arm 2 is described differently"),
        (DESIGNATIONS + "1,week_2_arm_1,Vital Signs\n", "line 4: form is 'Vital Signs', but must be a unique name"),
        (REPEATS + "week_2_arm_1,vitals,\n", "line 4: whether the whole of event 'week_2_arm_1' repeats"),
        ("form_name,custom_form_label\n,[pulse]\n", "line 2: form_name is blank"),
        ("project_id,project_title,is_longitudinal\n1,A,0\n2,B,0\n", "line 3: the project is described differently"),
    ],
)
def test_bad_cells_name_the_place_and_the_cause(tmp_path: Path, text: str, message: str) -> None:
    with pytest.raises(InputError, match=f"setup.csv, {message}"):
        read(tmp_path, text)
