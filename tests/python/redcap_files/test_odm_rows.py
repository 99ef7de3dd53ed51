from pathlib import Path

from redcap_files.project_xml import (
    FORMS,
    STATUS,
    TEXT,
    event_data,
    event_definition,
    form_data,
    form_holding,
    repeating,
    subject,
    write_xml,
)
from studymart.sources.redcap.odm import read_project_xml
from studymart.sources.redcap.project import Repeat

REPEAT_COLUMNS = "redcap_repeat_instrument,redcap_repeat_instance"


def as_csv(path: Path) -> list[str]:
    xml = read_project_xml(path)
    return [",".join(cells) for cells in [xml.header, *(cells for _, cells in xml.rows())]]


def notices(path: Path) -> list[tuple[str, str]]:
    xml = read_project_xml(path)
    list(xml.rows())
    return [(notice.kind, notice.subject) for notice in xml.notices]


def test_metadata_only_has_a_header_and_no_rows(tmp_path: Path) -> None:
    assert as_csv(write_xml(tmp_path)) == ["id,note,entry_complete,mg,dose_complete"]


def test_a_form_never_saved_has_status_zero_and_rows_are_numbered(tmp_path: Path) -> None:
    path = write_xml(tmp_path, subject("007", form_data("entry", id="007", entry_complete="2")) + subject("8"))
    assert list(read_project_xml(path).rows()) == [(1, ["007", "", "2", "", "0"]), (2, ["8", "", "0", "", "0"])]


def test_repeating_events_and_a_form_that_repeats_in_one_event_only(tmp_path: Path) -> None:
    events = "".join(event_definition(event, "entry", "dose") for event in ("start", "ward", "call"))
    data = subject(
        "1",
        event_data("start", form_data("entry", id="1", redcap_data_access_group="north"), form_data("dose", mg="1")),
        event_data("call", form_data("dose", mg="5"), instance=1),
        event_data("call", form_data("entry", note="n"), form_data("dose", mg="6"), instance=3),
        event_data("ward", form_data("dose", 10, mg="3"), form_data("dose", 2, mg="2"), form_data("entry", note="w")),
        event_data("end", form_data("dose", mg="9")),
    )
    events += event_definition("end", "dose")
    path = write_xml(tmp_path, data, settings=repeating(("ward", "dose"), ("call", "")), metadata=events)
    assert as_csv(path) == [
        f"id,redcap_event_name,{REPEAT_COLUMNS},redcap_data_access_group,note,entry_complete,mg,dose_complete",
        "1,start,,,north,,0,1,0",
        "1,ward,,,north,w,0,,",
        "1,ward,dose,2,north,,,2,0",
        "1,ward,dose,10,north,,,3,0",
        "1,call,,1,north,,0,5,0",
        "1,call,,3,north,n,0,6,0",
        "1,end,,,north,,,9,0",
    ]
    assert notices(path) == []


def test_the_id_alone_makes_no_row_beside_a_repeating_form(tmp_path: Path) -> None:
    data = subject("1", form_data("entry", id="1"), form_data("dose", mg="4"))
    path = write_xml(tmp_path, data, settings=repeating(("event_1_arm_1", "dose")))
    assert as_csv(path)[1:] == ["1,dose,1,,,4,0"]
    assert read_project_xml(path).project.repeats == [Repeat("", "dose")]


def test_instances_of_a_form_not_set_to_repeat_are_all_kept(tmp_path: Path) -> None:
    path = write_xml(tmp_path, subject("1", form_data("dose", 1, mg="4"), form_data("dose", 2, mg="5")))
    assert as_csv(path)[1:] == ["1,dose,1,,,4,0", "1,dose,2,,,5,0"]
    assert notices(path) == [("xml_undeclared_repeat", "dose")]


def test_instances_of_an_event_not_set_to_repeat_are_all_kept(tmp_path: Path) -> None:
    data = subject("1", *(event_data("call", form_data("dose", mg=f"{n}0"), instance=n) for n in (1, 2)))
    path = write_xml(tmp_path, data, metadata=event_definition("call", "dose"))
    assert as_csv(path)[1:] == ["1,call,,1,,,10,0", "1,call,,2,,,20,0"]
    assert notices(path) == [("xml_undeclared_repeat", "call")]


def test_an_undefined_item_gets_a_column_and_a_notice(tmp_path: Path) -> None:
    path = write_xml(tmp_path, subject("1", form_data("dose", old="x")))
    assert as_csv(path) == ["id,note,entry_complete,mg,dose_complete,old", "1,,0,,0,x"]
    assert notices(path) == [("xml_undefined_item", "old")]


def test_a_listed_field_that_lost_its_definition_keeps_its_values(tmp_path: Path) -> None:
    path = write_xml(tmp_path, subject("1", form_data("dose", mg="4")))
    path.write_text(path.read_text().replace('<ItemDef OID="', '<ItemDef OID="x').replace('"xid"', '"id"'))
    assert as_csv(path) == ["id,mg", "1,4"]
    assert {("xml_undefined_item", "mg"), ("xml_undefined_item", "note")} < set(notices(path))


def test_contradicting_values_are_both_kept(tmp_path: Path) -> None:
    path = write_xml(tmp_path, subject("1", form_data("dose", mg="4"), form_data("dose", mg="5")))
    assert as_csv(path)[1:] == ["1,,0,4,0", "1,,0,5,0"]
    assert notices(path) == [("xml_conflicting_values", "mg")]


def test_checkbox_columns_have_the_names_of_an_export(tmp_path: Path) -> None:
    box = 'redcap:FieldType="checkbox"><CodeListRef CodeListOID="boxes"/>'
    codes = '<CodeList OID="boxes" redcap:CheckboxChoices="-99, None|Five.5, Half|A, Ay"/>'
    forms = {"entry": {"id": TEXT, "f____99": box, "f___Five.5": box, "f___a": box, "entry_complete": STATUS}}
    path = write_xml(tmp_path, subject("1", form_data("entry", **{"f___Five.5": "1"})), forms, metadata=codes)
    assert as_csv(path) == ["id,f____99,f___five_5,f___a,entry_complete", "1,0,1,0,0"]


def test_only_datetime_fields_lose_the_t(tmp_path: Path) -> None:
    minutes, seconds = (
        f'{TEXT} redcap:TextValidationType="{kind}"' for kind in ("datetime_dmy", "datetime_seconds_ymd")
    )
    forms = {"entry": {"id": TEXT, "entry_timestamp": "", "a": minutes, "b": minutes, "c": seconds, "d": TEXT}}
    moment = "2024-01-31T08:05:00"
    data = subject("1", form_data("entry", entry_timestamp=moment, a=moment, b="NOT DONE", c=moment, d=moment))
    assert as_csv(write_xml(tmp_path, data, forms))[1:] == [
        f"1,2024-01-31 08:05:00,2024-01-31 08:05,NOT DONE,2024-01-31 08:05:00,{moment}"
    ]


def test_files_give_their_name_and_typed_items_their_text(tmp_path: Path) -> None:
    forms = {"entry": {**FORMS["entry"], "scan": 'redcap:FieldType="file"'}}
    items = (
        '<ItemDataBase64Binary ItemOID="scan" redcap:DocName="ecg.pdf"><![CDATA[QUJD]]></ItemDataBase64Binary>'
        '<ItemDataString ItemOID="note">a &amp; b</ItemDataString>'
    )
    assert as_csv(write_xml(tmp_path, subject("1", form_holding("entry", items)), forms))[1:] == ["1,a & b,0,ecg.pdf"]
