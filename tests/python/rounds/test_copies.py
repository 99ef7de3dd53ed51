"""Copies of the history, restoring one, and commands that are killed."""

import gzip
import json
import shutil
from itertools import count
from pathlib import Path

import duckdb
import pytest

from rounds.rounds import DAY
from studymart.commands.sharing import unknown_names
from studymart.publish.output import folder as output_folder
from studymart.rounds.backup import history_rows, open_copy

HISTORY = "select query_id, outcome from query_history"


@pytest.fixture
def sent(checked):
    checked.do("hold", *checked.ids("S_low"), "--reason", "Later")
    checked.send()
    return checked


def copy_of(study):
    (path,) = study.folder(DAY).glob("history*")
    return path


def rewritten(path, target, change):
    content = json.loads(gzip.decompress(path.read_bytes()))
    change(content)
    target.write_bytes(gzip.compress(json.dumps(content).encode()))
    return target


def test_a_round_is_copied_whole_to_its_folder_and_the_backup_folder(sent, tmp_path):
    latest, of_round = sorted((tmp_path / "safe").glob("history*"))
    assert latest.read_bytes() == of_round.read_bytes() == copy_of(sent).read_bytes()
    with open_copy(of_round) as copy, duckdb.connect(sent.output.folder / "study.duckdb") as db:
        assert history_rows(copy) == history_rows(db)
    sent.do("release", "--site", "south")
    assert latest.read_bytes() != of_round.read_bytes() and latest.stat().st_mode & 0o077 == 0


def test_a_backup_folder_that_cannot_be_used_is_a_warning(checked, tmp_path):
    (tmp_path / "safe").write_text("a file")
    assert "is not copied" in checked.send() and len(checked.outcomes()) == 5


def test_restoring_keeps_what_it_replaces_and_gives_no_id_or_round_twice(sent, tmp_path):
    first, before = shutil.copy(copy_of(sent), tmp_path), (sent.output.rows(HISTORY), sent.statuses()["S_low"])
    sent.do("release", "--site", "south")
    sent.send()
    later = sent.output.rows(HISTORY)
    sent.do("restore", first)
    assert (sent.output.rows(HISTORY), sent.statuses()["S_low"]) == before
    (replaced,) = (sent.output.folder / "queries" / "replaced").iterdir()
    sent.do("release", "--site", "south")
    assert "Round 3" in sent.send() and f"S_low_{DAY}_2" in dict(sent.output.rows(HISTORY))
    sent.do("restore", replaced)
    assert sent.output.rows(HISTORY) == later


def test_a_damaged_file_and_another_studys_are_refused(sent, tmp_path):
    def of_study(**study):
        return lambda content: content["tables"]["study"][0].update(history_id="other", **study)

    whole, before, bad = copy_of(sent).read_bytes(), sent.files(), tmp_path / "bad"
    middle = len(whole) // 2
    for content in (b"", whole[:-5], whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :], b"a,b\n1,2\n"):
        bad.write_bytes(content)
        assert "damaged" in sent.do("restore", bad, status=2)
    changes = {
        "damaged": lambda content: content["tables"].pop("answers"),
        "newer studymart": lambda content: content.update(studymart_query_history=99),
        "its name differs": of_study(name="Sodium study"),
        "fields differ": of_study(fields=["a", "b", "c"]),
    }
    for said, change in changes.items():
        assert said in sent.do("restore", rewritten(copy_of(sent), bad, change), status=2)
    assert sent.files() == before


def test_a_damaged_database_is_set_aside_and_the_next_run_has_the_history(sent, tmp_path):
    before = sent.output.rows(HISTORY)
    (sent.output.folder / "study.duckdb").write_bytes(b"damaged" * 2000)
    other = rewritten(
        copy_of(sent),
        tmp_path / "other",
        lambda content: content["tables"]["study"][0].update(history_id="x", name="Y"),
    )
    assert "another study" in sent.do("restore", other, status=2)
    assert "studymart run" in sent.do("restore", copy_of(sent))
    (kept,) = (sent.output.folder / "queries" / "replaced").iterdir()
    assert kept.read_bytes() == b"damaged" * 2000
    assert sent.studymart("run", sent.data, "--out", sent.output.folder, "--as-of", DAY).status == 0
    assert sent.output.rows(HISTORY) == before and sent.statuses()["S_low"] == "held"


class Killed(BaseException):
    pass


def state(study):
    """What the next command finds, once it has finished what a killed one left."""
    with output_folder.building(study.output.folder):
        pass
    files = study.files()
    steps = study.output.column("select command from history.steps")
    return steps, study.statuses(), files["issues.csv"], sorted(name for name in files if "replaced" not in name)


@pytest.mark.parametrize("name", ["withdraw", "add", "send", "undo", "restore"])
def test_a_kill_between_any_two_moves_leaves_the_old_state_or_the_new(sent, tmp_path_factory, monkeypatch, name):
    """Until the first move, a command has changed only its private folder. So the moves are replayed from there."""
    command = {
        "withdraw": ["--site", "north", "--reason", "x"],
        "add": ["S_fine", "--field", "potassium", "--message", "x"],
        "send": [],
        "undo": [],
        "restore": [copy_of(sent)],
    }[name]
    sent.do("release", "--site", "south")
    old, stopped = state(sent), tmp_path_factory.mktemp("stopped")
    rename = Path.rename

    def keep_and_rename(path, target):
        sent.copy_to(stopped)
        return rename(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", keep_and_rename)
        sent.do(name, *command)
    new = state(sent)
    assert new != old
    at_first_move = type(sent)(sent.studymart, stopped)
    assert state(at_first_move.copy_to(tmp_path_factory.mktemp("before"))) == old
    (stopped / "out" / ".building").rename(stopped / "out" / ".ready")
    # Each attempt to finish is killed in its turn, after one more move.
    replace = Path.replace
    for n_kills in count():

        def move_and_die(path, target):
            replace(path, target)
            raise Killed

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", move_and_die)
            try:
                with output_folder.building(stopped / "out"):
                    assert n_kills > 3
                    break
            except Killed:
                continue
    assert state(at_first_move) == new


def test_a_folder_in_place_of_a_copy_names_the_newest(sent, tmp_path):
    sent.do("release", "--site", "south")
    assert "_latest.backup" in sent.do("restore", tmp_path / "safe", status=2)


def test_the_key_to_shared_ids_outlives_the_output_folder(sent, tmp_path):
    def share():
        result = sent.studymart("export", tmp_path / "shared", "--out", sent.output.folder, "--deidentify")
        assert result.status == 0, result.text
        return result.text, (tmp_path / "shared" / "patients.csv").read_text()

    said, first = share()
    assert "This key is new" in said and "It has a copy" in said
    shutil.rmtree(sent.output.folder)
    (latest,) = (tmp_path / "safe").glob("*latest*")
    assert "holds no cuts" in sent.do("restore", latest)
    config = sent.data / "study.yml"
    config.write_text(config.read_text() + "\ndeidentify: {drop: [Born]}")
    ran = sent.studymart("run", sent.data, "--out", sent.output.folder, "--as-of", DAY)
    assert ran.status == 0 and "Warning" not in ran.text
    said, second = share()
    assert "is restored" in said and "is new" not in said
    assert [line[:8] for line in second.splitlines()] == [line[:8] for line in first.splitlines()]
    (copy,) = (tmp_path / "safe").glob("key*")
    assert copy.stat().st_mode & 0o077 == 0


def test_a_run_warns_of_a_name_that_would_stop_the_export(checked):
    with duckdb.connect(checked.output.folder / "study.duckdb") as db:
        db.execute("update raw.study_settings set deidentify_keep = ['potasium'], deidentify_drop = ['born']")
        (warning,) = unknown_names(db)
    assert "(deidentify.keep)" in warning and "Did you mean 'potassium'" in warning
