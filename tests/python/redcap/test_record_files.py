"""Reports, copies, files from R, and the exports that list stored values."""

import pytest

from redcap.loading import landed
from redcap_files.project_xml import form_data, subject, write_xml
from studymart.errors import InputError
from support import field

FIELDS = [
    field("id", "entry"),
    field("size", "entry", validation="integer"),
    field("home", "entry", "radio", choices="EU, Europe | NA, North America"),
    field("mg", "dose", validation="number"),
    field("ways", "dose", "checkbox", choices="1, Mouth | 2, Skin"),
]

REPEATS = "form_name,custom_form_label;;dose,"
INSTANCE = {"redcap_repeat_instrument": "dose", "redcap_repeat_instance": "1"}
RAW = "id,redcap_event_name,size,home,ways___1;;1,day_1_arm_1,5,EU,1;;2,day_1_arm_1,6,NA,0"
LABELS = "Id,Event Name,Size,Home,Ways (choice=Mouth);;1,Day 1,5,Europe,Checked;;2,Day 1,6,North America,Unchecked"
JSON = '[{"id":1,"redcap_event_name":"day_1_arm_1","size":5,"home":"EU","ways___1":"1"}]'


@pytest.mark.parametrize(
    ("files", "layouts"),
    [
        ({"a_csv": LABELS, "b_csv": RAW}, {"b.csv": 1}),
        ({"a_csv": RAW, "b_json": JSON}, {"a.csv": 1}),
        ({"a_csv": RAW, "b_csv": LABELS.replace("6", "7")}, {"a.csv": 1, "b.csv": 2}),
        ({"a_csv": RAW, "b_csv": RAW.replace("5", "8").replace("6", "9")}, {"a.csv": 1, "b.csv": 1}),
        ({"a_csv": RAW, "b_csv": RAW.replace("day_1", "day_2")}, {"a.csv": 1, "b.csv": 1}),
    ],
)
def test_only_files_with_other_rows_stack(tmp_path, files, layouts):
    study = landed(tmp_path, FIELDS, **files)
    assert {file["name"]: file["layout_id"] for file in study.tables["files"]} == layouts
    assert bool(study.notices("same_records")) == (list(layouts.values()) != [1, 1])


PRIVATE = [
    field("id", "entry"),
    field("size", "entry", validation="integer"),
    field("name", "entry", identifier="y"),
    field("phone", "entry", identifier="y"),
    field("note", "entry", "notes"),
]


@pytest.mark.parametrize(
    ("rows", "stripped"),
    [
        ("1,5,,,;;2,6,,,;;3,7,,,", {"name", "phone", "note"}),
        ("1,5,,,;;2,6,,,;;3,7,,,text", {"name", "phone"}),
        ("1,5,,,;;2,6,,,;;3,7,Ann,,", set()),
        ("1,5,,,;;2,6,,,;;3,,,,", set()),
    ],
)
def test_identifiers_that_are_all_blank_were_stripped(tmp_path, rows, stripped):
    assert (
        landed(tmp_path, PRIVATE, records_csv=f"id,size,name,phone,note;;{rows}").blind_spots["unshown_fields"]
        == stripped
    )


EAV = """record,event_id,redcap_repeat_instrument,redcap_repeat_instance,field_name,value
1,41,,,id,1
1,41,,,__GROUPID__,7
1,41,,,size,\t-5
1,41,,,entry_complete,2
1,41,entry_timestamp,2025-01-02 10:00:00
1,41,dose,1,ways,2
1,41,dose,1,ways,UNK
2,41,,,id,2"""


def test_eav(tmp_path):
    study = landed(
        tmp_path,
        FIELDS,
        eav_csv=EAV,
        events_csv="event_name,arm_num,unique_event_name,event_id;;Day 1,1,day_1_arm_1,41",
        groups_csv="data_access_group_name,unique_group_name,data_access_group_id;;North,north,7",
    )
    keys = {"id": "1", "redcap_event_name": "day_1_arm_1", "redcap_data_access_group": "north"}
    assert study.rows == [
        keys | {"size": "-5", "entry_complete": "2", "entry_timestamp": "2025-01-02 10:00:00"},
        keys | INSTANCE | {"ways___1": "0", "ways___2": "1", "ways___unk": "1"},
        {"id": "2", "redcap_event_name": "day_1_arm_1"},
    ]
    # The first form has its status, so its blank field was exported. Nothing shows that of the second.
    assert "home" in study.variables and "mg" not in study.variables


def test_two_values_for_one_cell_of_an_eav_export_are_both_kept(tmp_path):
    study = landed(tmp_path, FIELDS, eav_csv="value,field_name,record;;5,size,1;;6,size,1")
    assert study.rows == [{"id": "1", "size": "5"}, {"id": "1", "size": "6"}]


def test_a_broken_eav_row_is_refused_by_its_line(tmp_path):
    with pytest.raises(InputError, match=r"eav\.csv, line 3"):
        landed(tmp_path, FIELDS, eav_csv="record,field_name,value;;1,size,5;;1,size;;2,size,6")


def test_data_only_xml_takes_its_columns_from_the_dictionary(tmp_path):
    data = subject("1", form_data("entry", id="1", size="5"), form_data("dose", mg="2", ways___2="1"))
    xml = f"<ODM><ClinicalData>{data}</ClinicalData></ODM>"
    assert landed(tmp_path, FIELDS, data_xml=xml, repeats_csv=REPEATS).rows == [
        {"id": "1", "size": "5"},
        {"id": "1", "mg": "2", "ways___1": "0", "ways___2": "1"} | INSTANCE,
    ]


def test_data_only_xml_beside_the_project_xml(tmp_path):
    write_xml(tmp_path)
    xml = f"<ODM><ClinicalData>{subject('1', form_data('dose', mg='2'))}</ClinicalData></ODM>"
    assert landed(tmp_path, None, data_xml=xml).rows == [{"id": "1", "mg": "2"}]


def test_data_only_xml_needs_a_dictionary(tmp_path):
    with pytest.raises(InputError, match="Pass the project's data dictionary"):
        landed(tmp_path, None, data_xml="<ODM><ClinicalData></ClinicalData></ODM>")
