import shutil

import pytest

from api.server import Reply, is_batch, serve
from rounds.rounds import DAY, VALUES
from studymart.errors import InputError
from studymart.rounds import push
from support import EXAMPLES, read_records, write_records

DICTIONARY = EXAMPLES / "documentation_project" / "dictionary.csv"
ANSWERED = {"queryid": f"N_high_{DAY}_1", "study_id": "N_high", "corrected": "2"}


@pytest.fixture
def project(tmp_path):
    header = [row["Variable / Field Name"] for row in read_records(DICTIONARY)]
    write_records(tmp_path / "served" / "records.csv", [ANSWERED], [*header, "data_clean_complete"])
    shutil.copy(DICTIONARY, tmp_path / "served")
    return tmp_path / "served"


def is_import(request):
    return "data" in request


def test_the_dictionary_is_ready_to_upload(studymart):
    result = studymart("dictionary", "check", DICTIONARY, "--json")
    assert result.status == 0 and '"findings": []' in result.text


def test_push_sends_only_what_is_new_and_is_safe_to_repeat(studymart, checked, project, monkeypatch):
    monkeypatch.setattr(push, "BATCH_SIZE", 2)
    with serve(project) as server:
        monkeypatch.setenv("REDCAP_URL", server.url)
        monkeypatch.setenv("REDCAP_QUERY_TOKEN", server.token)
        server.fail(Reply(403, '{"error": "no rights"}'), when=is_import, times=1, after=1)
        failed = studymart("queries", "send", "--out", checked.output.folder, "--push")
        assert failed.status == 2 and "The round is recorded" in failed.text and server.token not in failed.text
        assert len(server.imported) == 2
        assert "Nothing has changed" in checked.send("--push")
    assert {row["study_id"] for row in server.imported} == {"N_blank", "N_born", "S_high", "S_low"}
    assert {name for row in server.imported for name in row} == set(push.UPLOADED_FIELDS)
    assert checked.output.column("select max(last_round) from query_history") == [1]

    with serve(project) as server:
        monkeypatch.setenv("REDCAP_URL", server.url)
        assert push.fetch_answers(checked.data, None, 100) == 1
    statuses = checked.run(DAY, VALUES)
    assert statuses.pop("N_high") == "confirmed" and set(statuses.values()) == {"repeated"}


def test_the_studys_own_token_is_refused_before_a_round_opens(studymart, heart_failure, tmp_path, monkeypatch):
    output = heart_failure.copy_to(tmp_path / "out")
    with serve(EXAMPLES / "heart_failure") as server:
        monkeypatch.setenv("REDCAP_URL", server.url)
        monkeypatch.setenv("REDCAP_QUERY_TOKEN", server.token)
        result = studymart("queries", "send", "--out", output.folder, "--push")
    assert result.status == 2 and "no documentation project" in result.text
    assert server.imported == [] and output.rows("from query_history") == []


@pytest.mark.parametrize("reply", [Reply(body="[]"), Reply(400, '{"error": "Not with hashed ids"}')])
def test_hashed_query_ids_are_refused_and_the_last_answers_stay(project, tmp_path, monkeypatch, reply):
    with serve(project) as server:
        monkeypatch.setenv("REDCAP_URL", server.url)
        monkeypatch.setenv("REDCAP_QUERY_TOKEN", server.token)
        server.project.rows[0]["queryid"] = "0f" * 16
        assert push.fetch_answers(tmp_path, None, 100) == 1
        server.project.rows[0]["queryid"] = "1e" * 16
        server.fail(reply, when=is_batch)
        with pytest.raises(InputError, match="hash the query ids"):
            push.fetch_answers(tmp_path, None, 100)
    assert read_records(tmp_path / push.ANSWERS_FILE)[0]["queryid"] == "0f" * 16
