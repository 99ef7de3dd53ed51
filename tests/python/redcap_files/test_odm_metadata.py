from pathlib import Path

from redcap_files.project_xml import STATUS, TEXT, event_definition, write_xml
from studymart.fields import Choice, Field
from studymart.sources.redcap.odm import read_project_xml
from studymart.sources.redcap.project import Designation, Event, Group


def test_fields_have_the_spellings_of_a_dictionary(tmp_path: Path) -> None:
    label = (
        "<Question><TranslatedText>Pulse</TranslatedText>"
        "<redcap:FormattedTranslatedText>&lt;b&gt;Pulse&lt;/b&gt;</redcap:FormattedTranslatedText></Question>"
    )
    limit = '<RangeCheck Comparator="LE"><CheckValue>200</CheckValue></RangeCheck>'
    logic = 'redcap:BranchingLogic="# adults\n[arm] = &#039;1&#039;"'
    codes = '<CodeList OID="c"><CodeListItem CodedValue="1"><Decode><TranslatedText>A, b</TranslatedText></Decode>'
    items = {
        "id": TEXT,
        "redcap_survey_identifier": "",
        "entry_timestamp": "",
        "arm": 'redcap:FieldType="select" redcap:FieldAnnotation="@HIDDEN"><CodeListRef CodeListOID="c"/>',
        "pulse": f'{TEXT} redcap:TextValidationType="int" redcap:RequiredField="y" {logic}>{label}{limit}',
        "hint": 'redcap:FieldType="descriptive"',
        "entry_complete": STATUS,
    }
    xml = read_project_xml(write_xml(tmp_path, forms={"entry": items}, metadata=codes + "</CodeListItem></CodeList>"))
    assert xml.project.fields == [
        Field("id", "entry", row=2),
        Field("arm", "entry", "dropdown", choices_or_calculation="1, A, b", annotation="@HIDDEN", row=3),
        Field(
            "pulse",
            "entry",
            label="<b>Pulse</b>",
            validation="integer",
            maximum="200",
            required="y",
            branching_logic="# adults\n[arm] = '1'",
            row=4,
        ),
        Field("hint", "entry", "descriptive", row=5),
    ]
    assert xml.header == ["id", "redcap_survey_identifier", "entry_timestamp", "arm", "pulse", "entry_complete"]


def test_events_groups_and_missing_codes(tmp_path: Path) -> None:
    attributes = (
        'redcap:EventName="Week 2" redcap:ArmNum="2" redcap:ArmName="Placebo" '
        'redcap:DayOffset="14" redcap:OffsetMin="1" redcap:OffsetMax="3"'
    )
    labels = ["St. Mary-Anne", "University Hospital North", "University Hospital South"]
    settings = "<redcap:MissingDataCodes>UNK, Unknown\nNA, Not applicable</redcap:MissingDataCodes>" + "".join(
        f'<redcap:DataAccessGroups group_name="{label}"/>' for label in labels
    )
    event = event_definition("week_2_arm_2", "dose", attributes=attributes)
    project = read_project_xml(write_xml(tmp_path, settings=settings, metadata=event)).project
    assert project.events == [Event("week_2_arm_2", "Week 2", 2, 14, 1, 3)]
    assert project.arms == {2: "Placebo"}
    assert project.designations == [Designation("week_2_arm_2", "dose")]
    assert project.groups == list(map(Group, ["st_maryanne", "university_hospita", "university_hospitab"], labels))
    assert project.missing_codes == [Choice("UNK", "Unknown"), Choice("NA", "Not applicable")]
    assert (project.title, project.form_labels["dose"]) == ("Trial", "The dose")
