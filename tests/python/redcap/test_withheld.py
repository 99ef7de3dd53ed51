"""No query rests on what the export cannot show, and one cause gives one query."""

import pytest

from redcap.loading import write_study
from support import field, write_records

ISSUES = "select coalesce(field, form, ''), check_id from issues where record_id = '{}'"

CAUSE_FIELDS = [
    field("id", "entry"),
    field("smokes", "entry", "yesno", required="y"),
    field("packs", "entry", validation="integer", logic="[smokes] = '1'"),
    field("brand", "entry", logic="[packs] > 5", required="y"),
    field("pack_days", "entry", "calc", choices="if([packs] = 4, [smokes] * 4, '')"),
    field("kg", "entry", validation="number", max="200"),
    field("grams", "entry", "calc", choices="[kg] * 1000"),
    field("low", "entry", validation="integer", max="[high]"),
    field("high", "entry", validation="integer", min="[low]"),
    field("alive", "exit", "yesno", required="y"),
    field("reason", "exit", logic="[smokes] = '1'"),
]
CAUSE_CONFIG = """
time_invariant: [smokes]
limits: {grams: {max: 200000}}
rules:
  - {id: heavy, field: kg, when: "[kg] > 300", message: Too heavy for the scanner}
  - {id: unsaid, field: smokes, when: "[smokes] <> '0' and [smokes] <> '1'", message: Say whether}
"""
FINE = {"smokes": "0", "alive": "1", "brand": ""}
TWICE = ("", "duplicate_visit")
UNSAID = [("smokes", "missing_value"), ("smokes", "rule:unsaid")]
# Each record's rows, and its issues.
CAUSES = {
    "split": ([{"smokes": "1"}, {"packs": "2", "alive": "1", "reason": "Moved"}], [TWICE]),
    "twice": ([FINE | {"packs": "2"}] * 2, [TWICE, ("packs", "hidden_value")]),
    "differing": ([FINE, FINE | {"smokes": "1"}], [TWICE]),
    "both_lack": ([{"smokes": "0"}] * 2, [TWICE, ("exit", "missing_form")]),
    "bad_lead": ([FINE | {"smokes": "7", "packs": "2"}], [("smokes", "invalid_choice")]),
    "slip": ([FINE | {"kg": "250", "grams": "250000"}], [("kg", "out_of_range")]),
    "own_rule": ([FINE | {"kg": "350", "grams": "350000"}], [("kg", "out_of_range"), ("kg", "rule:heavy")]),
    "confirmed": ([FINE | {"packs": "9"}], [("packs", "hidden_value")]),
    "withdrawn": ([FINE | {"packs": "9"}], [("packs", "hidden_value")]),
    "blank_lead": ([{"alive": "1", "packs": "2", "reason": "Moved"}], UNSAID),
    "blank_input": ([{"alive": "1", "packs": "4", "pack_days": "4"}], UNSAID),
    "lead_form": ([{"entry_complete": "0", "alive": "1", "reason": "Moved"}], [("entry", "missing_form")]),
    "hidden_lead": ([FINE | {"packs": "9"}], [("packs", "hidden_value")]),
    "stale": ([FINE | {"kg": "70", "grams": "700000"}], [("grams", "stale_calculation")]),
    "swapped": ([FINE | {"low": "9", "high": "3"}], [("low", "out_of_range")]),
}


def write_causes(folder, changed):
    write_study(folder, CAUSE_FIELDS, study_yml=CAUSE_CONFIG)
    rows = ({"id": record, "entry_complete": "2"} | row for record, (own, _) in CAUSES.items() for row in own)
    write_records(folder / "records.csv", [row | changed.get(row["id"], {}) for row in rows])
    return folder


@pytest.fixture(scope="module")
def causes(run, tmp_path_factory):
    return run(write_causes(tmp_path_factory.mktemp("causes"), {}))


@pytest.mark.parametrize("record", CAUSES)
def test_one_cause_gives_one_query(causes, record):
    assert causes.rows(ISSUES.format(record)) == CAUSES[record][1]


def test_a_query_that_is_withheld_later_is_not_resolved_and_a_closed_cause_withholds_nothing(
    causes, studymart, run, tmp_path
):
    output = causes.copy_to(tmp_path / "out")
    assert studymart("queries", "send", "--out", output.folder).status == 0
    (issue_id,) = output.column("select issue_id from issues where record_id = 'withdrawn'")
    assert studymart("queries", "withdraw", issue_id, "--reason", "Known", "--out", output.folder).status == 0
    (query_id,) = output.column("select query_id from query_history where record_id = 'confirmed'")
    changed = {"twice": {"smokes": "7"}, "swapped": {"high": "10"}, "hidden_lead": {"smokes": ""}}
    study = write_causes(tmp_path / "study", changed)
    write_records(study / "answers.csv", [{"queryid": query_id, "study_id": "confirmed", "corrected": "2"}])
    run(study, out=output.folder)
    assert output.rows("select record_id, field, outcome from query_history where outcome != 'open' order by 1") == [
        ("confirmed", "packs", "confirmed"),
        ("swapped", "low", "resolved"),
        ("twice", "packs", "not_checked"),
        ("withdrawn", "packs", "withdrawn"),
    ]
    waited = output.column("select record_id from issues where field = 'brand' order by 1")
    assert {"confirmed", "withdrawn"} <= set(waited)


REPORT_FIELDS = [
    field("id", "entry"),
    field("start", "entry", validation="date_ymd"),
    field("name", "entry", identifier="y", required="y"),
    field("alias", "entry", validation="integer", logic="[name] <> ''"),
    field("race", "entry", "checkbox", choices="1, A | 2, B", required="y"),
    field("pets", "entry", "checkbox", choices="1, Cat | 2, Dog", required="y"),
    field("signs", "entry", "checkbox", choices="1, Cough | 2, Fever", required="y"),
    field("heat", "entry", validation="number", logic="[signs(2)] = '1'", required="y"),
    field("drink", "entry", "radio", choices="1, Water | Tea"),
    field("pulse", "vitals", validation="integer", required="y"),
    field("remark", "vitals"),
    field("iron", "labs", validation="number", required="y"),
    field("home", "labs", "radio", choices="EU, Europe | NA, North America", logic="[iron] > 9"),
    field("seen", "visit", validation="date_ymd", required="y"),
    field("spoke", "call", "yesno", required="y"),
]
REPORT_CONFIG = """
schedule: {start: start}
events:
  - {name: entry_arm_1, forms: [entry, vitals, labs]}
  - {name: visit_arm_1, forms: [visit], day: 30}
  - {name: call_arm_1, forms: [call], day: 60}
"""
REPORT = """\
id,redcap_event_name,start,name,alias,race___1,race___2,race___unk,pets___1,signs,heat,drink,pulse,seen,spoke
1,entry_arm_1,2025-01-01,,3,0,0,1,0,1,,Tea,,,
1,visit_arm_1,,,,,,,,,,,,2025-01-31,
2,entry_arm_1,2025-01-01,,,0,0,0,1,"1,2",,1,60,,
2,visit_arm_1,,,,,,,,,,,,2025-01-31,
3,entry_arm_1,2025-01-01,,,1,0,0,1,,,1,60,,"""
LABS = '"id","redcap_event_name","iron","home";;1,"entry_arm_1",5,NA;;2,"entry_arm_1",NA,NA'


@pytest.fixture(scope="module")
def report(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    return run(write_study(folder, REPORT_FIELDS, study_yml=REPORT_CONFIG, report_csv=REPORT, labs_csv=LABS))


def test_a_report_raises_only_what_it_shows(report):
    assert [report.rows(ISSUES.format(record)) for record in "123"] == [
        [],
        [("race", "missing_value"), ("heat", "missing_value"), ("labs", "missing_form")],
        [("signs", "missing_value"), ("visit", "missing_form")],
    ]


def test_what_a_report_cannot_show_is_a_notice(report):
    assert report.notices("event_not_in_export").keys() == {"call_arm_1"}
    assert report.notices("row_not_in_file").keys() == {"labs"}
    assert "name" in report.notices("identifiers_stripped")["identifiers"]
    assert "home" in report.notices("na_is_a_code")["labs.csv"]


def test_codes_that_look_like_blanks_or_lack_a_label_keep_their_meaning(report):
    assert report.rows("select drink_factor, home_factor from visits where id = '1'")[0] == ("Tea", "North America")
    assert report.rows("select record_id, field from cells where state = 'missing_code'") == [("1", "race___unk")]


def test_a_report_without_repeat_columns_or_the_exit_field(run, tmp_path):
    fields = [field(name, "entry", validation="date_ymd") for name in ("id", "start", "left")]
    fields += [field("drug", "drugs"), field("seen", "visit", required="y")]
    config = (
        "schedule: {start: start, exit: left};;events:;;  - {name: entry_arm_1, forms: [entry, drugs]};;"
        "  - {name: visit_arm_1, forms: [visit], day: 30}"
    )
    rows = [f"{record},entry_arm_1,{cells}" for record in "123" for cells in ("2025-01-01,,", ",Iron,", ",Zinc,")]
    text = ";;".join(["id,redcap_event_name,start,drug,seen", *rows, "1,visit_arm_1,,,Yes"])
    output = run(write_study(tmp_path, fields, study_yml=config, report_csv=text))
    assert output.rows("from issues") == []
    assert output.notices("keys_not_in_export") and output.notices("exit_not_in_export")["schedule"].startswith("2 ")
