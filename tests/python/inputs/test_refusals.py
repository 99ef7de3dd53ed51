import pytest

from support import EXAMPLES, field, write_dictionary

EXPORT = "Client ID,Visit No,Age,Pulse,Weight\nA,1,70,60,80\n"
DICTIONARY = "original_name,new_name,variable_category,data_type\n"
RANGES = "variable_name,min_valid,max_valid\n"


def folder_with(folder, **files):
    for name, text in files.items():
        (folder / ("study.yml" if name == "study" else f"{name}.csv")).write_text(text)
    return folder


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({}, "no export with patient rows"),
        ({"a": ""}, "a.csv: the file is empty"),
        ({"a": "Client ID,Visit No\n"}, "a.csv: the file has a header but no rows"),
        ({"a": "Name,Visit No\nx,1\n"}, "a.csv, line 1: the header has no patient column"),
        (
            {"a": EXPORT, "b": "Client ID,Age,Pulse,Weight\nB,70,60,80\n"},
            "b.csv, line 1: the header has no visit column",
        ),
        (
            {"a": EXPORT, "b": "Visit No,Age,Pulse,Weight\n1,70,60,80\n"},
            "b.csv, line 1: the header has no patient column",
        ),
        ({"a": EXPORT, "b": "Client ID,Visit No,Age\nB,1,2\n"}, "b.csv: it lacks column 4 of a.csv"),
        ({"a": EXPORT + "B,1\n"}, "a.csv, line 3: the row has 2 cells but the header has 5"),
        (
            {"a": EXPORT, "d": DICTIONARY + "Client ID,id,NA,text\nMood,m,NA,text\nPain,p,NA,text\n"},
            "dictionary of another export",
        ),
        ({"a": EXPORT, "d": "original_name,new_name\nAge,age\n"}, "no 'variable_category' column"),
        (
            {"a": EXPORT, "d": DICTIONARY + "Age,age,time_varying,numerc\n"},
            "line 2: 'numerc' is not a data_type. Did you mean 'numeric'?",
        ),
        (
            {"a": EXPORT, "d": DICTIONARY + "Age,x,NA,text\nPulse,x,NA,text\n"},
            "line 3: the name 'x' is already used on line 2",
        ),
        ({"a": EXPORT, "d": DICTIONARY + "Age,,NA,text\n"}, "'new_name' is blank"),
        ({"a": EXPORT, "d": DICTIONARY, "e": DICTIONARY}, "a second dictionary"),
        ({"a": EXPORT, "r": RANGES + "id_age,9,1\n"}, "r.csv, line 2: min_valid is above max_valid"),
        ({"a": EXPORT, "r": RANGES + "id_age,low,1\n"}, "not a plain number"),
        ({"a": EXPORT, "r": RANGES + "id_age,0,1\nid_age,0,2\n"}, "already has a range"),
        ({"a": "record_id,redcap_event_name,form_complete\n1,one_arm_1,2\n"}, "REDCap records, but no data dictionary"),
    ],
)
def test_bad_files(refused, tmp_path, files, said):
    assert said in refused(folder_with(tmp_path, **files))


def test_a_missing_file(refused, tmp_path):
    assert "no such file or folder" in refused(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    ("config", "said"),
    [
        (
            "name: x\nvisit_number: [1]",
            "line 2 (visit_number): unknown key 'visit_number'. Did you mean 'visit_numbers'?",
        ),
        (
            "checks:\n  out_of_rang: false",
            "line 2 (checks.out_of_rang): unknown key 'out_of_rang'. Did you mean 'out_of_range'?",
        ),
        ("checks: {only: [rules]}", "'rules' is not known. Did you mean 'rule'?"),
        ("date_order: ymd", "'ymd' is not known"),
        ("name: a\nname: b", "line 2 (name): 'name' is given twice"),
        ("name: [", "not valid YAML"),
        ("- a", "expected 'key: value' pairs"),
        ("a: &a [*a]", "nests without end"),
        ("rules:\n  - {id: a, when: [x], message: m}", "Put it in quotes"),
        ("rules:\n  - {id: a, when: '1'}", "line 2 (rules): 'message' is missing"),
        ("events: [{name: a, day: soon}]", "valid integer"),
        ("events: [{name: a, day: 3}]", "'schedule: start'"),
        ("events: [{name: a}, {name: a}]", "'a' is listed twice"),
        ("keys: {patient: Client IDs}", "has no column 'Client IDs'. Did you mean 'Client ID'?"),
        ("domains: {physical: ['(']}", "not a regular expression"),
        ("adverse_events: [falls]", "a study table has no forms"),
        ("limits: {id_agee: {min: 1}}", "the study has no field 'id_agee'. Did you mean 'id_age'?"),
    ],
)
def test_bad_study_yml(refused, tmp_path, config, said):
    assert said in refused(folder_with(tmp_path, a=EXPORT, study=config))


@pytest.mark.parametrize(
    ("config", "said"),
    [
        ("required: {fields: [wieght]}", "the study has no field 'wieght'. Did you mean 'weight'?"),
        ("required: {forms: [enrollment]}", "the study has no form 'enrollment'. Did you mean 'enrolment'?"),
        ("events: [{name: week4_arm_1}]", "Did you mean 'week_4_arm_1'?"),
        ("limits: {weight: {min: heavy}}", "'heavy' is not a limit"),
        ("limits: {weight: {min: 9, max: 1}}", "min is above max"),
        ("limits: {weight: {min: '[hight]'}}", "height"),
        (
            "rules:\n  - id: r\n    when: '1 < [wieght]'\n    message: m",
            "line 3 (rules.when): rule 'r', at character 6",
        ),
        ("rules: [{id: r, when: '[wieght] > 1', message: m}]", "Did you mean 'weight'?"),
        ("rules: [{id: r, when: '[weight] >', message: m}]", "rule 'r'"),
        ("rules: [{id: r, when: '1=1', message: m}, {id: r, when: '1=1', message: m}]", "has the id 'r'"),
    ],
)
def test_bad_names_in_a_redcap_study(refused, tmp_path, config, said):
    (tmp_path / "own.yml").write_text(config)
    assert said in refused(*(EXAMPLES / "heart_failure").glob("*.csv"), "--config", tmp_path / "own.yml")


@pytest.mark.parametrize(
    ("fields", "files", "said"),
    [
        ([], {"r": "id,a\n1,2\n"}, "the dictionary has no fields"),
        (["id", "a", "a"], {"r": "id,a\n1,2\n"}, "row 4: the field 'a' is already defined in row 3"),
        (["id", "a-b"], {"r": "id,a\n1,2\n"}, "row 3: the field's name"),
        (["id", "a"], {}, "no export with patient rows"),
        (["id", "a"], {"r": "id,a\n"}, "a header but no rows"),
        (["id", "a"], {"r": "key,x,y\n1,2,3\n"}, "lacks the record id field 'id'"),
        (["id", "a"], {"r": "id,a,a\n1,2,3\n"}, "is one of two columns for a"),
        (["id", "a"], {"r": "id,redcap_repeat_instance,a\n1,x,3\n"}, "line 2: the repeat instance"),
        (["id", "a"], {"r": "id,redcap_repeat_instrument,a\n1,other,3\n"}, "line 2: the repeat instrument"),
        (
            ["id", "a", "b"],
            {"r": "id,redcap_event_name,a\n1,x_arm_1,3\n", "s": "id,b\n1,2\n"},
            "s.csv: the project has events",
        ),
        (
            ["id", "a", "b"],
            {"r": "id,a,b\n1,2,3\n", "s": "a,b\n1,2\n"},
            "s.csv, line 1: the header lacks the record id",
        ),
        (["id", "a"], {"r": "id,a\n1,2\n", "study": "events: [{name: x}]"}, "the project has no events"),
    ],
)
def test_bad_redcap_files(refused, tmp_path, fields, files, said):
    write_dictionary(tmp_path / "dictionary.csv", [field(name, "form") for name in fields])
    assert said in refused(folder_with(tmp_path, **files))


@pytest.mark.parametrize(
    ("option", "value"), [("--as-of", "15/01/2026"), ("--encoding", "klingon"), ("--memory-limit", "lots")]
)
def test_bad_options(studymart, tmp_path, option, value):
    result = studymart("run", folder_with(tmp_path, a=EXPORT), option, value, "--out", tmp_path / "out")
    assert result.status == 2 and f"{option}: '{value}'" in result.text


def test_form_names_that_differ_only_in_case(refused, tmp_path):
    write_dictionary(tmp_path / "dictionary.csv", [field("id", "intake"), field("age", "Intake")])
    assert "row 3: the form name 'Intake' differs" in refused(folder_with(tmp_path, records="id,age\n1,70\n"))
