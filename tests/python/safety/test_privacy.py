"""Marker ids, names and a token, and every failure that could quote them."""

import pytest

from studymart.commands import run as pipeline
from studymart.errors import BuildError
from studymart.warehouse.failures import explained
from support import AS_OF, Output, field, write_dictionary

MARKER = "ZQX"
HEADER = "Client ID,Visit No,Client Name,Age\n"
ROW = f"{MARKER}1,1,{MARKER} Name,{MARKER}7\n"
REDCAP = "id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,a\n"


def assert_unmarked(text, out):
    assert MARKER not in text.upper()
    assert not [
        path for path in out.rglob("*") if path.suffix in (".log", ".jsonl") or path.name in (".building", ".target")
    ]


@pytest.mark.parametrize(
    "content",
    [
        ROW + ROW,
        HEADER + ROW + f"{MARKER}2,1\n",
        HEADER + ROW + f'{MARKER}2,1,"{MARKER} cut',
        HEADER + f'{MARKER}2,1,"{MARKER}" x,1\n',
        REDCAP + f"{MARKER},e_arm_1,one,{MARKER},1\n",
        REDCAP + f"{MARKER},e_arm_1,{MARKER},1,1\n",
        f'<ODM><ClinicalData><SubjectData SubjectKey="{MARKER}"><{MARKER}',
    ],
)
def test_a_refusal_quotes_no_cell(refused, tmp_path, content):
    (tmp_path / "export.csv").write_text(content)
    if content.startswith(REDCAP):
        write_dictionary(tmp_path / "dictionary.csv", [field("id", "one"), field("a", "one")])
    assert_unmarked(refused(tmp_path), tmp_path)


def test_duckdbs_own_error_is_not_passed_on(refused, tmp_path):
    (tmp_path / "export.csv").write_text(HEADER + ROW)
    (tmp_path / "checks").mkdir()
    (tmp_path / "checks" / "cast.sql").write_text(
        "select id_client_id as record_id, 'm' as message from visits where id_age::int > 1"
    )
    message = refused(tmp_path)
    assert "checks/cast.sql: Conversion Error" in message
    assert_unmarked(message, tmp_path)


def test_a_fault_in_a_model_names_only_the_model():
    error = explained("int_rows", f"Runtime Error in model int_rows\n  Conversion Error: Could not convert '{MARKER}'")
    assert isinstance(error, BuildError) and "int_rows" in str(error) and MARKER not in str(error)


def test_a_crash_shows_no_traceback(studymart, tmp_path, monkeypatch):
    (tmp_path / "export.csv").write_text(HEADER + ROW)
    monkeypatch.setattr(pipeline, "load", lambda *_: {}[MARKER])
    result = studymart("run", tmp_path / "export.csv", "--out", tmp_path / "out")
    assert result.status == 3 and "KeyError" in result.text
    assert_unmarked(result.text, tmp_path)


@pytest.fixture(scope="module")
def strict_run(studymart, tmp_path_factory):
    """The exit status and the output of a run with --strict that finds two issues."""
    folder = tmp_path_factory.mktemp("strict")
    (folder / "export.csv").write_text(HEADER + ROW + ROW.lower() + "A,1,,70\nB,1,,71\nC,1,,72\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REDCAP_TOKEN", f"{MARKER}TOKEN")
        result = studymart("run", folder / "export.csv", "--strict", "--out", folder / "out", "--as-of", AS_OF)
    return result.status, Output(folder / "out", result.text)


def test_strict_fails_on_open_issues_but_writes_the_output(strict_run):
    status, output = strict_run
    assert status == 1 and output.column("select check_id from issues") == ["invalid_value"] * 2


def test_a_run_and_a_round_print_counts_only(studymart, strict_run, monkeypatch):
    monkeypatch.setenv("REDCAP_TOKEN", f"{MARKER}TOKEN")
    _, output = strict_run
    sent = studymart("queries", "send", "--out", output.folder)
    assert "2 queries" in sent.text
    assert_unmarked(output.text + sent.text + (output.folder / "notices.csv").read_text(), output.folder)
    assert MARKER not in (output.folder / "summary.json").read_text()
    files = (path for path in output.folder.rglob("*") if path.is_file())
    assert not [path for path in files if f"{MARKER}TOKEN".encode() in path.read_bytes()]
