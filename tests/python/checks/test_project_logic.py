"""One project XML with embedded fields, form display logic, rules and calculations, run once."""

import json
from contextlib import chdir
from xml.sax.saxutils import quoteattr

import pytest

from support import field, write_dictionary, write_records

FIELDS = [
    field("id", "intake"),
    field("start", "intake", validation="date_ymd"),
    field("sex", "intake", "radio", choices="1, <b>Female</b> | 2, Male"),
    field("grade", "intake", "radio", choices="0, None | 1, Some"),
    field("grid", "intake", "descriptive", label="Births: {births}", logic="[sex] = '1'"),
    field("births", "intake", validation="integer", required="y"),
    field("unseen", "intake", "descriptive", label="{kept}", tags="@HIDDEN"),
    field("kept", "intake", required="y"),
    field("n", "intake", validation="number"),
    field("m", "intake", validation="number"),
    field("stamp", "intake", validation="datetime_ymd"),
    field("if_none", "intake", required="y", logic="[grade] = 0"),
    field("whole", "intake", "calc", choices="round([n])"),
    field("third", "intake", "calc", choices="[n] / 3"),
    field("ratio", "intake", "calc", choices="[n] / [m]"),
    field("day", "intake", validation="date_ymd", tags="@CALCTEXT([stamp])"),
    field("side", "intake", tags="@IF([sex] = '1', @CALCTEXT('she'), @CALCTEXT('he'))"),
    field("seen", "pregnancy", validation="date_ymd", required="y"),
    field("event", "harms"),
]
FORMS = {"first_arm_1": ["intake", "pregnancy"], "later_arm_1": ["pregnancy"], "any_time_arm_1": ["harms"]}
RULES = {"Not one": "!([m] = 1) and [m] <> ''", "Broken": "[nowhere] = 1", "Stamp": "[stamp] < '2020-01-01'"}
OPENINGS = {"[first_arm_1][sex] = '1'": "later_arm_1:pregnancy", "[first_arm_1][m] = 1": "later_arm_1:pregnancy"}
SETTINGS = """
schedule: {start: start, visit_date: [seen]}
events:
  - {name: later_arm_1, day: 10, window: [-3, 7]}
rules:
  - {id: by_label, when: "[sex] = 'female'", message: m}
"""
COMMON = {"start": "2025-01-01", "grade": 1, "kept": "", "if_none": ""}
INTAKES = {
    # The browser's rounding and the server's cut date.
    "A": {"sex": 1, "births": 2, "n": -2.5, "m": 1, "whole": -2, "third": -0.83, "ratio": -2.5, "side": "she"}
    | {"stamp": "2025-01-01 10:30", "day": "2025-01-01"},
    "B": {"sex": 2, "births": 2, "n": -2.5, "m": 0, "whole": -3, "third": -0.84, "side": "it", "kept": "x"},
    "C": {"sex": 1, "side": "she", "grade": ""},
    "D": {"sex": 2, "m": 1, "side": "he"},
    "E": {"sex": 1, "births": 0, "side": "she"},
}
LATER = {"A": "2025-01-18", "E": "2025-01-07"}


def project_xml():
    rules = "".join(f"<r:DataQualityRules rule_name='{n}' rule_logic={quoteattr(t)}/>" for n, t in RULES.items())
    openings = "".join(
        f"<r:FormDisplayLogicConditions control_condition={quoteattr(logic)} forms_events='{places}'/>"
        for logic, places in OPENINGS.items()
    )
    events = "".join(
        f"<StudyEventDef OID='Event.{event}' r:UniqueEventName='{event}' r:EventName='{event[:-6]}'>"
        + "".join(f"<FormRef FormOID='Form.{form}'/>" for form in forms)
        + "</StudyEventDef>"
        for event, forms in FORMS.items()
    )
    items = "".join(
        f"<FormDef OID='Form.{each['form']}'><ItemGroupRef ItemGroupOID='g.{each['name']}'/></FormDef>"
        f"<ItemGroupDef OID='g.{each['name']}'><ItemRef ItemOID='{each['name']}'/></ItemGroupDef>"
        f"<ItemDef OID='{each['name']}' r:FieldType='text'/>"
        for each in FIELDS
        if each["type"] != "descriptive"
    )
    return (
        "<?xml version='1.0'?><ODM xmlns='http://www.cdisc.org/ns/odm/v1.3' xmlns:r='https://projectredcap.org'><Study>"
        f"<GlobalVariables><r:DataQualityRulesGroup>{rules}</r:DataQualityRulesGroup>"
        f"<r:FormDisplayLogicConditionsGroup>{openings}</r:FormDisplayLogicConditionsGroup></GlobalVariables>"
        f"<MetaDataVersion>{events}{items}</MetaDataVersion></Study></ODM>"
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    write_dictionary(folder / "dictionary.csv", FIELDS)
    (folder / "project.xml").write_text(project_xml())
    (folder / "study.yml").write_text(SETTINGS)
    rows = [{"id": id, "redcap_event_name": "first_arm_1"} | COMMON | values for id, values in INTAKES.items()]
    rows = [row | {"seen": "" if row["id"] == "B" else "2025-01-01"} for row in rows]
    rows += [{"id": id, "redcap_event_name": "later_arm_1", "seen": seen} for id, seen in LATER.items()]
    write_records(folder / "records.csv", [*rows, {"id": "A", "redcap_event_name": "any_time_arm_1", "event": "Fall"}])
    return folder


@pytest.fixture(scope="module")
def output(run, folder, tmp_path_factory):
    here = tmp_path_factory.mktemp("here")
    (here / "study.yml").write_text("name: Not given")
    with chdir(here):
        return run(folder)


def found(output, check):
    return set(output.rows(f"select record_id, coalesce(field, event) from issues where check_id = '{check}'"))


def test_an_embedded_field_is_asked_for_only_with_its_host(output):
    assert found(output, "missing_value") == {("C", "births")}
    assert found(output, "hidden_value") == {("B", "births")}


def test_a_form_is_asked_for_where_any_condition_opens_it_or_none_governs_it(output):
    assert found(output, "missing_form") == {("B", "first_arm_1"), ("C", "later_arm_1"), ("D", "later_arm_1")}


def test_a_result_of_either_side_is_right_at_the_shorter_decimals(output):
    assert found(output, "stale_calculation") == {("B", "third"), ("B", "side")}


def test_the_rules_of_the_xml_fire_and_a_broken_one_is_a_notice(output):
    assert output.rows("select record_id, check_id from issues where check_id like 'rule:%'") == [("B", "rule:not_one")]
    assert "no field [nowhere]" in output.notices("logic_not_evaluated")["broken"]


def test_a_notice_gives_the_one_reason_that_applies(output):
    reasons = {name: text.partition("there. ")[2] for name, text in output.notices("logic_undecided").items()}
    assert reasons == {
        "if_none": "REDCap's browser and its server give different results.",
        "stamp": "It compares [stamp], which is blank.",
    }


def test_a_label_in_place_of_a_code_is_warned_of(output):
    message = output.notices("not_a_code")["by_label"]
    assert "Use its code, '1'" in message and f"Warning: {message}" in output.text


def test_a_window_has_two_sides(output):
    assert found(output, "visit_window") == {("E", "seen")}


def test_an_event_for_logs_is_no_visit(output):
    assert output.column("select event from quality_by_visit where not is_visit") == ["any_time_arm_1"]
    assert output.column("select n_visits from quality_by_patient where record_id = 'A'") == [2]
    retention = (output.folder / "report.html").read_text().partition('id="retention"')[2].partition("</section>")[0]
    assert "later" in retention and "any_time" not in retention


def test_a_run_names_its_settings_and_those_it_passed_over(output, folder):
    assert f"Settings: {folder / 'study.yml'}" in output.text
    assert f"studymart run {folder} --config study.yml --out" in output.text


def test_dictionary_check_reads_the_logic_of_the_xml(studymart, folder):
    result = studymart("dictionary", "check", folder / "project.xml", "--json")
    report = json.loads(result.text)
    assert (result.status, report["expressions"]) == (1, len(RULES) + len(OPENINGS))
    assert [(each["field"], each["row"]) for each in report["findings"]] == [("Broken", 0)]
