"""Which columns are taken for a table's keys. The loader alone decides, so nothing is built here."""

import csv
import io
import json
import re

import pytest
import yaml

from studymart.config.file import ConfigFile, read_config
from studymart.errors import InputError
from studymart.sources.files.discover import discover
from studymart.sources.landing import Landing
from studymart.sources.tables.load import land_table


def table(header, rows):
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *rows])
    return text.getvalue()


@pytest.fixture
def read(tmp_path_factory):
    """The keys as study.yml would state them, the notices by kind, and the number of rows."""

    def call(*texts, config=""):
        folder, scratch = tmp_path_factory.mktemp("table"), tmp_path_factory.mktemp("spool")
        for name, text in zip("abc", texts, strict=False):
            (folder / f"{name}.csv").write_text(text)
        (scratch / "study.yml").write_text(config)
        landing, inputs = Landing(scratch), discover([folder], None, None)
        land_table(inputs, read_config(scratch / "study.yml") if config else ConfigFile(), landing)
        raw = {name: list(map(json.loads, path.read_text().splitlines())) for name, path in landing.take_spools()}
        keys = yaml.safe_load("\n".join(raw["table_shape"][0]["key_lines"]))
        notices = {row["kind"]: row["message"] for row in raw.get("notices", [])}
        return keys, notices | {notice.kind: notice.message for notice in inputs.notices}, len(raw["rows"])

    return call


PATIENTS = range(1, 13)
VISITS = [(patient, visit) for patient in PATIENTS for visit in (0, 4, 8)]


def day(patient, visit):
    return f"2024-{visit + 1:02}-{patient + 12}"


KEYS = {
    "CDISC demographics": (
        table("STUDYID,USUBJID,SUBJID,SITEID,AGE", [["S1", f"S1-{p}", p, p % 2, 50 + p] for p in PATIENTS]),
        {"patient": "USUBJID", "site": "SITEID"},
    ),
    "a study's id is no patient": (
        table("Study ID,ID,Visit,Pulse", [["S1", p, v, 60] for p, v in VISITS]),
        {"patient": "ID", "visit": "Visit"},
    ),
    "but it may be": (
        table("Study ID,Visit,Pulse", [[p, v, 60] for p, v in VISITS]),
        {"patient": "Study ID", "visit": "Visit"},
    ),
    "Castor": (
        table("Participant Id,Participant Status,Site Abbreviation", [[p, "Set", "AMS"] for p in PATIENTS]),
        {"patient": "Participant Id", "site": "Site Abbreviation"},
    ),
    "secuTrial": (
        table("mnppid,mnpaid,mnpctrid,mnpvisid,mnpvisno", [[p, f"B{p}", 7, 80 + v, v] for p, v in VISITS]),
        {"patient": "mnpaid", "visit": "mnpvisno", "site": "mnpctrid"},
    ),
    "weeks": (table("patno,week,y", [[p, v, p * v] for p, v in VISITS]), {"patient": "patno", "visit": "week"}),
    "only the first week so far": (
        table("patno,week,y", [[p, 0, p] for p in PATIENTS]),
        {"patient": "patno", "visit": "week"},
    ),
    "one patient's second week": (
        table("patno,week,y", [*([p, 0, p] for p in PATIENTS), [1, 4, 0]]),
        {"patient": "patno", "visit": "week"},
    ),
    "a survival time": (table("id,time,status", [[p, 31 * p, 1] for p in PATIENTS]), {"patient": "id"}),
    "a survival time and a duplicate": (
        table("id,time,status", [*([p, 31 * p, 1] for p in PATIENTS), [1, 9, 0]]),
        {"patient": "id"},
    ),
    "a survival time for each eye": (
        table("id,eye,time", [[p, eye, p * len(eye)] for p in PATIENTS for eye in ("left", "right")]),
        {"patient": "id"},
    ),
    "the first week of both eyes": (
        table("id,week,eye", [[p, 0, eye] for p in PATIENTS for eye in ("left", "right")]),
        {"patient": "id", "visit": "week"},
    ),
    "a reading score is no repeat": (
        table("id,year,reading", [[p, v, p + v] for p, v in VISITS]),
        {"patient": "id", "visit": "year"},
    ),
    "periods before days": (
        table("subject,day,period", [[p, v * 7 + p, v] for p, v in VISITS]),
        {"patient": "subject", "visit": "period"},
    ),
    "an id that numbers the rows": (
        table("Record ID,Patient ID,Visit", [[n, p, v] for n, (p, v) in enumerate(VISITS)]),
        {"patient": "Patient ID", "visit": "Visit"},
    ),
    "two ids that agree": (
        table("Patient ID,Subject ID,Visit", [[p, f"S{p}", v] for p, v in VISITS]),
        {"patient": "Patient ID", "visit": "Visit"},
    ),
    "a title that ends in id": (
        table("Sample ID,infant_id,Visit", [[n, p, v] for n, (p, v) in enumerate(VISITS)]),
        {"patient": "infant_id", "visit": "Visit"},
    ),
    "codes and dates without usual titles": (
        table("Kennung,Gesehen,Puls", [[f"K{p:03}", day(p, v), 60] for p, v in VISITS[::3]]),
        {"patient": "Kennung"},
    ),
    "dates without a usual title": (
        table("ID,Seen on,Pulse", [[p, day(p, v), 60] for p, v in VISITS]),
        {"patient": "ID", "visit": "Seen on"},
    ),
    "such dates, with both eyes": (
        table("ID,Seen on,Eye", [[p, day(p, v), eye] for p, v in VISITS for eye in "LR"]),
        {"patient": "ID", "visit": "Seen on"},
    ),
    "a visit date alone": (
        table("ID,Visit date,Pulse", [[p, day(p, 0), 60] for p in PATIENTS]),
        {"patient": "ID", "visit": "Visit date"},
    ),
    "months with their dates": (
        table("ID,Month,Date,Hospital", [[p, v, day(p, v), "H1"] for p, v in VISITS]),
        {"patient": "ID", "visit": "Month", "visit_date": "Date", "site": "Hospital"},
    ),
    "children, with dates as visits": (
        table("child_id,clinic_date,Height", [[p, day(p, v), 100 + v] for p, v in VISITS]),
        {"patient": "child_id", "visit": "clinic_date"},
    ),
    "an id with a row for each analyte": (
        table("Screening No,Visit,Parameter", [[p, v, test] for p, v in VISITS for test in ("Hb", "ALT")]),
        {"patient": "Screening No", "visit": "Visit"},
    ),
    "a hospital number beside the patient's id is no site": (
        table("Study No.,Hospital number,Hospital", [[p, f"RX{9000 + p}", "AB"[p % 2]] for p in [*PATIENTS, 1]]),
        {"patient": "Study No.", "site": "Hospital"},
    ),
    "nor is it where the table has none": (
        table("Study No.,Week,Hospital no", [[p, v, "" if v else 9000 + p] for p, v in VISITS]),
        {"patient": "Study No.", "visit": "Week"},
    ),
    "a hospital number that is the patient's": (
        table("Hospital number,Hospital,Age", [[9000 + p, "AB"[p % 2], 60] for p in [*PATIENTS, 1]]),
        {"patient": "Hospital number", "site": "Hospital"},
    ),
    "and one that is the site's": (
        table("Hospital number,Case,Age", [[p % 2, p, 60] for p in PATIENTS]),
        {"patient": "Case", "site": "Hospital number"},
    ),
    "a wave comes before its date": (
        table("ID,Measurement wave,Date of interview", [[p, v, day(p, v)] for p, v in VISITS]),
        {"patient": "ID", "visit": "Measurement wave", "visit_date": "Date of interview"},
    ),
    "of two dates, neither is guessed": (
        table("ID,Week,Date seen,Sample date", [[p, v, day(p, v), day(p + 1, v)] for p, v in VISITS]),
        {"patient": "ID", "visit": "Week"},
    ),
    "a plainly titled table gains no key": (
        table("ID,Visit,Date,Hospital", [[p, v, day(p, v), "H1"] for p, v in VISITS]),
        {"patient": "ID", "visit": "Visit"},
    ),
}


@pytest.mark.parametrize("case", KEYS)
def test_keys_are_found_and_the_notice_states_them(read, case):
    text, expected = KEYS[case]
    keys, notices, _ = read(text)
    assert keys == expected
    stated = re.search(r"'(keys: .*)' in study.yml", notices["keys_chosen"])[1]
    assert read(text, config=stated)[0] == expected


def at_sites(stays, header="Site,ID,Visit"):
    return table(header, [[site, patient, visit] for site, ids, visits in stays for patient in ids for visit in visits])


NORTH = ("North", range(1, 11), (1, 2))
SITES = {
    "all start again": (at_sites([NORTH, ("South", range(1, 8), (1, 2))]), True),
    "a new site's first patient": (at_sites([NORTH, ("South", [1], [1])]), True),
    "two of many sites": (
        at_sites([NORTH, ("South", [1, 2], [1]), *((f"S{n}", range(n, n + 9), [1]) for n in (20, 40, 60))]),
        True,
    ),
    "by another title": (at_sites([NORTH, ("South", range(1, 8), (1, 2))], "Clinic,ID,Visit"), True),
    "dates never coincide": (
        table("Site,ID,Visit date", [[s, p, day(p + n, n)] for n, s in enumerate("NS") for p in PATIENTS]),
        True,
    ),
    "one moved": (at_sites([NORTH, ("South", [3], [3]), ("South", range(11, 20), (1, 2))]), False),
    "one moved to a new site, and both recorded the move": (at_sites([NORTH, ("South", [3], [2, 3])]), False),
    "a site closed and all moved": (at_sites([NORTH, ("South", range(1, 11), (3, 4))]), False),
    "one duplicate under another site": (at_sites([NORTH, ("South", [3, *range(11, 20)], [1])]), False),
    "sites of the body": (
        table("Site,ID,Visit,DOB", [[s, p, 1, f"19{p + 50}-01-02"] for s in ("hip", "spine") for p in PATIENTS]),
        False,
    ),
    "strangers of one sex": (
        table("Site,ID,Visit,Sex", [[s, p, 1, "FM"[p % 2]] for s in "NS" for p in PATIENTS]),
        True,
    ),
    "only the baseline is on the same day": (at_sites([("N", [1, 2], (0, 7, 30)), ("S", [1], (0, 9, 28))]), True),
}


@pytest.mark.parametrize("case", SITES)
def test_ids_that_start_again_are_told_from_patients_who_moved(read, case):
    text, start_again = SITES[case]
    keys, notices, _ = read(text)
    assert keys["patient"] == ([keys["site"], "ID"] if start_again else "ID")
    assert ("ids_within_site" in notices, "patients_moved" in notices) == (start_again, not start_again)


@pytest.mark.parametrize(
    ("stated", "patient"), [("ID", ["Site", "ID"]), ("[ID]", ["ID"]), ("[ID, Site]", ["Site", "ID"])]
)
def test_only_a_list_fixes_the_patient(read, stated, patient):
    assert read(SITES["all start again"][0], config=f"keys: {{patient: {stated}}}")[0]["patient"] == patient


def rows_of_visits(header, *kinds):
    return table(f"ID,Visit,Value,{header}", [[p, v, p + v + n, *k] for p, v in VISITS for n, k in enumerate(kinds)])


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (rows_of_visits("Lage", ["liegend"], ["stehend"]), 'row: "Lage"'),
        (rows_of_visits("Unit,Analyte", ["g", "Hb"], ["mmol", "Na"], ["mmol", "K"]), 'row: "Analyte"'),
        (rows_of_visits("Eye,Try", ["L", 1], ["L", 2], ["R", 1], ["R", 2]), 'row: ["Eye", "Try"]'),
        (rows_of_visits("Note", [""], [""]), "row: TITLE"),
    ],
)
def test_repeats_as_the_pattern_suggest_their_columns(read, text, line):
    assert f"keys: {{{line}}}" in read(text)[1]["several_rows_a_visit"]


def test_stated_row_columns_that_do_not_suffice_are_added_to(read):
    text = rows_of_visits("Eye,Try", ["L", 1], ["L", 2], ["R", 1], ["R", 2])
    assert 'row: ["Eye", "Try"]' in read(text, config="keys: {row: Eye}")[1]["several_rows_a_visit"]


@pytest.mark.parametrize(
    "extra", [[[1, 0, 99], [2, 0, 98], [3, 4, 97]], [[p, v, 60] for p, v in VISITS]], ids=["a few", "exact copies"]
)
def test_other_repeats_are_left_to_be_queried(read, extra):
    assert "several_rows_a_visit" not in read(table("ID,Visit,Pulse", [*([p, v, 60] for p, v in VISITS), *extra]))[1]


REFUSALS = {
    "two ids": (
        table("Patient ID,Subject ID,Visit", [[p, (p + v) % 12, v] for p, v in VISITS]),
        ['patient: "Patient ID"', 'patient: "Subject ID"'],
    ),
    "two visits": (
        table("ID,Week,Day", [[p, v, (v + p) % 12] for p, v in VISITS]),
        ['visit: "Week"', 'visit: "Day"'],
    ),
    "no id": (table("Who,Visit", [["abcdefghijklm"[p], v] for p, v in VISITS]), ['patient: "Who"']),
    "no id, and a measurement first": (
        table("weight,Time,Chick", [[p + v / 10 + 0.05, v, p] for p, v in VISITS]),
        ['patient: "Chick"', "patient: none"],
    ),
    "codes that only dates tell apart": (
        table("Gesehen,Kennung", [[day(p, v), f"K{p:03}"] for p, v in VISITS]),
        ['patient: "Kennung"', "patient: none"],
    ),
    "no ids at all": (
        table("Sex,Weight", [["FM"[p % 2], p + 70.5] for p in PATIENTS]),
        ["patient: TITLE", "patient: none"],
    ),
    "ids within arms": (
        table("Arm,ID,Visit", [[arm, p, v] for arm in "AB" for p, v in VISITS]),
        ['patient: ["Arm", "ID"]', 'patient: ["ID"]'],
    ),
    "one id of two sexes": (
        table("Ort,ID,Visit,Sex", [[o, p, v, "FM"[p * n % 2]] for n, o in enumerate("AB") for p, v in VISITS]),
        ['patient: ["Ort", "ID"]', 'patient: ["ID"]'],
    ),
    "ids on first rows only": (
        table("ID,Visit,Pulse", [["" if v else p, v, 60] for p, v in VISITS]),
        ['patient: "ID"'],
    ),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_refusal_shows_lines_that_work(read, case):
    text, lines = REFUSALS[case]
    with pytest.raises(InputError) as refusal:
        read(text)
    offered = re.findall(r"keys:\n  .*", str(refusal.value))
    assert offered == [f"keys:\n  {line}" for line in lines]
    for config in (each for each in offered if "TITLE" not in each):
        assert read(text, config=config)[0].items() >= yaml.safe_load(config)["keys"].items()


@pytest.mark.parametrize("title", ["Ward", "Screening No"])
def test_neither_a_date_nor_a_column_of_few_values_is_offered_as_the_patient(read, title):
    with pytest.raises(InputError, match="patient: TITLE"):
        read(table(f"{title},Admitted", [[v, day(p, v)] for p, v in VISITS]))


def test_a_date_that_is_not_chosen_is_offered(read):
    text = KEYS["a plainly titled table gains no key"][0]
    stated = re.search(r"'(keys: .*)' in study.yml", read(text)[1]["visit_date_not_chosen"])[1]
    keys, notices, _ = read(text, config=stated)
    assert keys["visit_date"] == "Date" and "visit_date_not_chosen" not in notices


@pytest.mark.parametrize(("title", "said"), [("Puls", "Did you mean 'Pulse'"), ("ID", "is a key column")])
def test_codes_of_one_column_need_an_ordinary_column(read, title, said):
    with pytest.raises(InputError, match=said):
        read(KEYS["dates without a usual title"][0], config=f"column_missing_codes: {{{title}: [9]}}")


def test_lines_stand_in_for_the_ids_of_one_table_only(read):
    text, config = REFUSALS["no ids at all"][0], "keys: {patient: none}"
    assert "patients_by_line" in read(text, config=config)[1]
    with pytest.raises(InputError, match="only one table"):
        read(text, text.replace("F", "X"), config=config)


def test_a_refusal_does_not_show_a_headerless_file(read):
    with pytest.raises(InputError) as refusal:
        read("Smith,1950-03-14,70\nJones,1951-04-15,80\n")
    assert "Smith" not in str(refusal.value)


def test_files_that_each_number_their_patients_are_not_merged(read):
    with pytest.raises(InputError, match="add a column 'Site'"):
        read(*(table("ID,Visit,Pulse", [[p, v, p + n] for p, v in VISITS]) for n in (60, 70)))


def test_a_list_of_patients_beside_a_table_of_visits_is_passed_over(read):
    keys, notices, n_rows = read(table("ID,Code", [[p, "x"] for p in PATIENTS]), KEYS["weeks"][0])
    assert (keys["patient"], n_rows) == ("patno", len(VISITS)) and "file_not_recognised" in notices


def test_none_says_that_there_is_no_such_column(read):
    keys, _, _ = read(SITES["all start again"][0], config="keys: {site: none, row: Site}")
    assert keys == {"patient": "ID", "visit": "Visit", "site": "none", "row": "Site"}


@pytest.mark.parametrize("n_headers", [2, 3], ids=["workbook", "csv"])
def test_qualtrics_headers_are_no_responses(read, n_headers):
    headers = [["Start Date", "Response ID", "How are you?"], [f'{{"ImportId":"{name}"}}' for name in "abc"]]
    responses = [["2024-01-02 10:00:00", f"R_{p}x", "Well"] for p in PATIENTS]
    keys, _, n_rows = read(table("StartDate,ResponseId,Q1", headers[: n_headers - 1] + responses))
    assert (keys, n_rows) == ({"patient": "ResponseId"}, len(PATIENTS))


def test_openclinica_describes_its_extract_above_the_header(read):
    preamble = "Dataset Name:,All\nStudy Name:,Trial\nStudy Event Definition 1,Baseline,E1\nCRF1,Vitals - 1,C1\n\n"
    data = table("Study Subject ID,Protocol ID,Sex,PULSE_E1_C1", [[p, "T1", "f", 60] for p in PATIENTS])
    keys, _, n_rows = read(preamble + data)
    assert (keys, n_rows) == ({"patient": "Study Subject ID"}, len(PATIENTS))
