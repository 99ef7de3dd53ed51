"""However the project was exported, the marts are the same."""

import shutil

import pytest

from api.server import serve
from redcap.exports import copy_own_files, without_records, write_label_export, write_project_xml, write_split_r_export
from support import EXAMPLES, read_records

EXAMPLE = EXAMPLES / "heart_failure"
ROWS = read_records(EXAMPLE / "records.csv")


def assert_same_marts(output, expected):
    forms = [f"forms.{name}" for name in expected.column("select table_name from form_tables")]
    for mart in ("visits", "adverse_events", "issues", "data_dictionary", "form_tables", *forms):
        assert output.records(f"from {mart}") == expected.records(f"from {mart}"), mart
    assert output.rows("from cells order by all") == expected.rows("from cells order by all")


@pytest.fixture
def setup(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "study", ignore=shutil.ignore_patterns("records.csv"))


@pytest.fixture
def own_files(tmp_path):
    return copy_own_files(tmp_path / "study")


def test_labels_under_label_headers(run, heart_failure, setup):
    write_label_export(setup / "labels.csv", ROWS)
    assert_same_marts(run(setup), heart_failure)


def test_split_by_form_and_written_by_r(run, heart_failure, setup):
    write_split_r_export(setup, ROWS)
    assert_same_marts(run(setup), heart_failure)


def test_project_xml(run, heart_failure, own_files):
    write_project_xml(own_files / "project.xml", ROWS)
    assert_same_marts(run(own_files), heart_failure)


def test_api_download(studymart, run, heart_failure, own_files, monkeypatch):
    with serve(EXAMPLE) as server:
        monkeypatch.setenv("REDCAP_URL", server.url)
        monkeypatch.setenv("REDCAP_TOKEN", server.token)
        result = studymart("fetch", own_files, "--batch-size", 20)
    assert result.status == 0, result.text
    assert_same_marts(run(own_files), heart_failure)


def test_xml_with_metadata_only_gives_empty_marts(run, heart_failure, tmp_path_factory):
    output = without_records(run, tmp_path_factory)
    assert output.rows("describe visits") == heart_failure.rows("describe visits")
    assert output.rows("from visits") == output.rows("from forms.medication") == output.rows("from issues") == []


def test_init_writes_a_study_yml_that_is_valid_with_every_line_in_use(studymart, tmp_path):
    files = list(EXAMPLE.glob("*.csv"))
    assert studymart("init", *files, "--out", tmp_path).status == 0
    lines = (tmp_path / "study.yml").read_text().splitlines()
    used = [line[2:] for line in lines if line.startswith("# ") and not line[2].isupper()]
    (tmp_path / "study.yml").write_text("\n".join(used))
    result = studymart("load", *files, tmp_path, "--out", tmp_path / "out")
    assert len(used) > 20 and result.status == 0, result.text
