"""A study's own dbt models, in models/ beside its files."""

import pytest

from studymart.rules.own_models import find_own_models, read_own_models
from studymart.warehouse.failures import explained
from support import ROOT, field, write_csv, write_dictionary

MARKER = "Zebulon"
FILES = {
    "models/weights.sql": "select record_id, weight from {{ ref('forms__labs') }}; -- ends as people end it\n",
    # It has the name of a mart, and asks for the marts' schema.
    "models/deep/issues.sql": "{{ config(schema='main') }} select sum(weight) as total from {{ ref('weights') }}",
    "models/counted.sql": "select count(*) as n from {{ ref('studymart', 'visits') }}",
    "models/tests.yml": """
models:
  - name: weights
    description: The weight of each patient.
    columns:
      - name: record_id
        description: Whose weight it is.
        data_tests: [unique]
      - name: weight
        data_tests: [{not_null: {config: {severity: warn}}}]
""",
    "checks/heavy.sql": "select record_id, 'Heavy' as message from {{ ref('weights') }} where weight > 100",
    "checks/light.sql": "select record_id, 'Light' as message from forms.labs where weight < 100",
}


def write_study(folder, files):
    write_dictionary(
        folder / "dictionary.csv",
        [field("record_id", "labs"), field("weight", "labs", validation="number"), field("note", "labs")],
    )
    write_csv(
        folder / "records.csv", [["record_id", "weight", "note"], [1, 70, MARKER], [2, 120, MARKER], [3, "", "x"]]
    )
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.fixture(scope="module")
def extended(run, tmp_path_factory):
    return run(write_study(tmp_path_factory.mktemp("extended"), FILES))


def test_models_read_forms_marts_and_each_other(extended):
    assert extended.rows("select total, n from study.study.issues, study.study.counted") == [(190, 3)]


def test_checks_read_models_and_forms(extended):
    assert extended.rows("select record_id, check_id from issues") == [("1", "rule:light"), ("2", "rule:heavy")]


def test_a_test_that_warns_is_told(extended):
    assert "models/tests.yml: the test not_null_weights_weight fails on 1 row." in extended.text


def test_descriptions_become_comments(extended):
    query = "select comment from duckdb_columns() where table_name = 'weights' and column_name = 'record_id'"
    assert extended.column(query) == ["Whose weight it is."]


@pytest.mark.parametrize(
    ("files", "said"),
    [
        (
            {"models/a.sql": "select * from {{ ref('forms__lab') }}"},
            "models/a.sql: it refers to the model 'forms__lab'",
        ),
        ({"models/a.sql": "select cast(note as integer) from {{ ref('visits') }}"}, "models/a.sql: Conversion Error."),
        (
            {
                "models/a.sql": "select note from {{ ref('visits') }}",
                "models/a.yml": "models: [{name: a, columns: [{name: note, data_tests: [unique]}]}]",
            },
            "models/a.yml: the test unique_a_note fails on 1 row.",
        ),
        (
            {"models/a.yml": "models:\n  - name: a\n   description: b"},
            "models/a.yml: the YAML is not valid near line 3",
        ),
    ],
)
def test_a_mistake_names_its_file_and_changes_nothing(studymart, extended, tmp_path, files, said):
    out = extended.copy_to(tmp_path / "out").folder
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file() and ".cache" not in path.parts}
    result = studymart("run", write_study(tmp_path / "study", files), "--out", out)
    assert result.status == 2 and said in result.text and MARKER not in result.text, result.text
    assert {path: path.read_bytes() for path in before} == before


def test_no_message_passes_a_value_on():
    offer = f'Binder Error: Referenced column "x" not found in FROM clause!\n  Candidate bindings: "{MARKER}"'
    assert MARKER in str(explained("a", offer, "models/own/a.sql"))
    assert MARKER not in str(explained("a", offer, "models/own/a.sql", has_pivot=True))
    for text in (f"Conversion Error: Could not convert 'Binder Error: {MARKER}'", f"Compilation Error\n  {MARKER}"):
        assert MARKER not in str(explained("a", text, "models/own/a.sql"))


def test_a_view_of_another_model_is_told_to_be_a_table():
    text = 'Binder Error: Ambiguous reference to catalog or schema "study" - use a fully qualified path'
    assert "remove its 'materialized'" in str(explained("a", text, "models/own/a.sql"))


def test_only_dbt_files_of_the_study_are_taken(tmp_path):
    write_study(tmp_path, {"models/a.SQL": "select ';' ;", "models/fit.R": "", "models/.old/b.sql": ""})
    assert {str(name): text for name, text in read_own_models(find_own_models([tmp_path])).items()} == {
        "a.sql": "select ';' "
    }
    assert find_own_models([ROOT]) == {}


def test_the_example_has_a_model(heart_failure):
    walks = "select walk from forms.clinic_visit where record_id = '101' and walk is not null order by visit_date"
    first, *_, last = heart_failure.column(walks)
    assert heart_failure.column("select walk_change from study.study.walk_change where record_id = '101'") == [
        last - first
    ]
