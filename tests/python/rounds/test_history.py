import duckdb
import pytest

from rounds.rounds import DAY, sheet_rows
from studymart.rounds.links import form_link
from support import EXAMPLES, plain_dbt, write_records

HISTORY = "select query_id, outcome from query_history"


@pytest.fixture
def study(checked):
    checked.send()
    return checked


def test_a_second_round_on_one_day_reuses_no_id_and_keeps_the_first_rounds_files(study):
    study.do("hold", *study.ids(*study.statuses()), "--reason", "Later")
    study.do("add", "N_high", "--field", "potassium", "--message", "Was it haemolysed?")
    study.send()
    assert [row["queryid"] for row in study.upload(DAY)] == [f"N_high_{DAY}_2"]
    names = ["history_round_2.backup", "north.xlsx", "round_1", "upload.csv"]
    assert sorted(path.name for path in study.folder(DAY).iterdir()) == names
    assert sheet_rows(study.folder(DAY) / "round_1" / "south.xlsx").keys() == {"S_high", "S_low"}


def test_a_round_with_nothing_to_ask_says_so(study):
    study.do("hold", *study.ids(*study.statuses()), "--reason", "Later")
    assert ": 0 queries" in study.send()


@pytest.mark.parametrize(
    ("example", "said"), [("sarcopenia", "its kind of export differs"), ("heart_failure", "its fields differ")]
)
def test_another_study_is_refused(studymart, study, example, said):
    before = study.output.rows(HISTORY)
    result = studymart("run", EXAMPLES / example, "--out", study.output.folder)
    assert result.status == 2 and said in result.text
    assert study.output.rows(HISTORY) == before


def test_a_sister_study_with_the_same_dictionary_is_refused(studymart, study):
    (study.data / "study.yml").write_text("name: Sodium study")
    write_records(study.data / "records.csv", [{"id": "X1", "potassium": 9}])
    assert "its name differs" in studymart("run", study.data, "--out", study.output.folder).text


def test_a_newer_format_is_refused(studymart, study):
    with duckdb.connect(study.output.folder / "study.duckdb") as db:
        db.execute("update history.format set version = 99")
    for command in (("run", study.data), ("queries", "send")):
        result = studymart(*command, "--out", study.output.folder)
        assert result.status == 2 and "a newer studymart" in result.text


def test_a_database_that_cannot_be_read_is_not_replaced(studymart, study):
    (study.output.folder / "study.duckdb").write_bytes(b"damaged" * 2000)
    for command in (("run", study.data), ("queries", "send")):
        assert "may hold the query history" in studymart(*command, "--out", study.output.folder).text
    assert (study.output.folder / "study.duckdb").read_bytes() == b"damaged" * 2000


def test_format_2_is_as_released(study):
    """A later format must migrate this one, so its tables never change."""
    columns = "select table_name, string_agg(column_name, ' ' order by column_index) from duckdb_columns()"
    assert dict(study.output.rows(f"{columns} where schema_name = 'history' group by 1")) == {
        "format": "version",
        "study": "source name project_id fields history_id",
        "steps": "step command done_by done_at reason",
        "rounds": "round step sent_on sites",
        "undos": "round step",
        "sheets": "round site file_name sha256",
        "queries": "query_id issue_id record_id site event event_label form form_label instance field check_id message "
        "has_row first_sent_on round rule_key",
        "sendings": "query_id round value status site message masked_value status_note thread",
        "answers": "answer_id step received_on file_name line query_id round date_query record_id form event message "
        "corrected cc_conclusion answered_on site_note cc_note other_answer other_conclusion concluded_on "
        "site_signature cc_signature",
        "answer_links": "answer_id issue_id round value",
        "resolutions": "issue_id step resolved_on",
        "decisions": "step decision issue_id record_id site event_label form_label instance field check_id message "
        "value masked_value",
        "own_queries": "step issue_id record_id site event event_label form form_label instance field message has_row "
        "value masked_value",
        "rules": "step rule_key rule_id form logic",
        "retired": "query_id round",
    }
    assert study.ids("N_high") == ["b81a763366eb84079602"]


def test_the_history_survives_load_and_a_full_refresh_with_plain_dbt(studymart, study, tmp_path):
    before = study.output.rows(HISTORY)
    assert studymart("load", study.data, "--out", study.output.folder).status == 0
    assert "loaded but not checked" in studymart("queries", "send", "--out", study.output.folder).text
    places = ["--target-path", tmp_path / "target", "--log-path", tmp_path / "logs", "--no-write-json"]
    built = plain_dbt(
        "build", "--full-refresh", "--exclude", "test_type:unit", *places, STUDYMART_OUT=study.output.folder
    )
    assert built.returncode == 0, built.stdout
    assert study.output.rows(HISTORY) == before


def test_send_needs_an_output_and_a_day_that_is_not_past(studymart, study, tmp_path):
    assert "no output here" in studymart("queries", "send", "--out", tmp_path / "nowhere").text
    assert (
        "before the last round"
        in studymart("queries", "send", "--out", study.output.folder, "--as-of", "2020-01-01").text
    )


@pytest.mark.parametrize(
    ("url", "query", "link"),
    [
        (
            "https://h.example/redcap_v14.1.0/",
            {"event": "e", "event_id": "7", "instance": 2},
            "/redcap_v14.1.0/DataEntry/index.php?pid=3&id=a+%26+b&page=f&event_id=7&instance=2",
        ),
        (
            "https://u:p@h.example/redcap_v15.0.1/index.php?pid=3",
            {"event": "e"},
            "/redcap_v15.0.1/DataEntry/record_home.php?pid=3&id=a+%26+b&arm=1",
        ),
    ],
)
def test_links(url, query, link):
    study = {"server_url": url, "project_id": "3", "server_version": None}
    query = dict.fromkeys(["event_id", "instance", "arm"]) | {"record_id": "a & b", "form": "f"} | query
    assert form_link(study, query) == f"https://h.example{link}"
    assert form_link(study | {"server_url": "https://h.example/api/"}, query) is None
    assert form_link(study | {"server_url": "https://h.example/api/", "server_version": "9.1"}, query).startswith(
        "https://h.example/redcap_v9.1/DataEntry/"
    )
