"""`run --watch`. The waits between its runs are replaced by the edits that a user would make."""

import threading

import pytest

from studymart.commands import watch
from studymart.commands.run import Steps
from studymart.commands.watch import Files, came_and_went
from support import AS_OF, Output, field, write_csv, write_dictionary

RULE = "rules: [{id: heavy, when: '[weight] > 100', message: Heavy}]\n"


def test_each_saving_is_a_run_and_a_mistake_ends_nothing(studymart, tmp_path, monkeypatch):
    fields = [field("record_id", "labs"), field("weight", "labs", validation="number", min="40")]
    write_dictionary(tmp_path / "dictionary.csv", fields)
    records = write_csv(tmp_path / "records.csv", [["record_id", "weight"], [1, 7], [2, 120]])
    edits = [
        {tmp_path / "study.yml": RULE.replace("weight", "wieght")},
        {tmp_path / "study.yml": RULE, records: "record_id,weight,extra\n1,70,a\n2,120,b\n"},
    ]
    wait = Files.wait_for_saving

    def edit_and_wait(files, before):
        if not edits:
            raise KeyboardInterrupt
        for path, text in edits.pop(0).items():
            path.write_text(text)
        return wait(files, before)

    monkeypatch.setattr(Files, "wait_for_saving", edit_and_wait)
    result = studymart("run", tmp_path, "--out", tmp_path / "out", "--as-of", AS_OF, "--watch")
    first, mistaken, mended = result.text.split("Saved: ")
    assert result.status == 0 and "Open issues: 1" in first
    assert "Error: study.yml, line 1" in mistaken
    assert mended.startswith("records.csv, study.yml") and "out_of_range: 1 went\n  rule:heavy: 1 came" in mended
    assert "New notice on extra: Column 3" in mended and "New notice" not in first
    assert Output(tmp_path / "out").rows("select record_id, check_id from issues") == [("2", "rule:heavy")]


def test_only_what_a_run_reads_is_watched(tmp_path):
    watched = ["study/a.csv", "study/checks/b.sql", "study/back/c.xlsx", "own/study.yml", "own/models/deep/d.sql"]
    for name in [*watched, "study/.a.csv.swp", "study/~$c.xlsx", "study/a.csv~", "study/out/e.xlsx", "own/f.txt"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    files = Files([tmp_path / "study"], tmp_path / "own" / "study.yml", tmp_path / "study" / "out")
    before = files.snapshot()
    assert set(before) == {tmp_path / name for name in watched}
    threading.Timer(0.05, (tmp_path / watched[1]).unlink).start()
    assert set(before) - set(files.wait_for_saving(before)) == {tmp_path / watched[1]}


@pytest.fixture
def files(tmp_path):
    (tmp_path / "a.csv").write_text("id\n")
    return Files([tmp_path], None, tmp_path / "out")


def test_a_save_by_rename_is_notified_and_what_is_not_read_is_passed_over(files, tmp_path, monkeypatch):
    real, notified = watch.watchfiles.watch, []

    def save(name):
        (tmp_path / ".new").write_text("id\n1\n")
        (tmp_path / ".new").replace(tmp_path / name)

    def save_until_notified(*folders, **options):
        for changes in real(*folders, **options | {"rust_timeout": 50}):
            if changes:
                notified.append(changes)
                yield changes
            save("a.csv" if notified else "a.csv~")

    monkeypatch.setattr(watch.watchfiles, "watch", save_until_notified)
    after = files.wait_for_saving(files.snapshot())
    assert list(after) == [tmp_path / "a.csv"] and after[tmp_path / "a.csv"][1] > len("id\r\n") and len(notified) >= 2


@pytest.mark.parametrize("folder", ["silent", "gone"])
def test_a_save_is_seen_without_a_notification(files, tmp_path, monkeypatch, folder):
    real = watch.watchfiles.watch
    (tmp_path / "silent").mkdir()

    def watch_elsewhere(*_, **options):
        (tmp_path / "b.csv").touch()
        return real(tmp_path / folder, **options)

    monkeypatch.setattr(watch, "SILENCE_SECONDS", 0.1)
    monkeypatch.setattr(watch.watchfiles, "watch", watch_elsewhere)
    assert tmp_path / "b.csv" in files.wait_for_saving(files.snapshot())


def test_a_file_that_was_begun_during_a_run_is_waited_for(files, tmp_path, monkeypatch):
    before, parts = files.snapshot(), ["id\n1\n2", "id\n1\n2\n3\n"]
    (tmp_path / "a.csv").write_text("id\n1")
    monkeypatch.setattr(watch.time, "sleep", lambda _: parts and (tmp_path / "a.csv").write_text(parts.pop(0)))
    assert files.wait_for_saving(before) == files.snapshot() and parts == []


def test_issues_are_counted_by_check():
    assert came_and_went({"1": "a", "2": "a", "3": "b"}, {"2": "a", "3": "b", "4": "a"}) == {"a": (1, 1)}


def test_a_log_gets_no_line_for_each_model():
    for is_live, expected in ((True, ["Cleaning (step 2 of 4): model 1 of 9"]), (False, [])):
        said = []
        steps = Steps(said.append, is_live=is_live)
        with steps.step("build", "Cleaning"):
            steps.advance("model 1 of 9")
        assert said == ["Cleaning (step 2 of 4)", *expected]
