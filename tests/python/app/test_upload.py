import tempfile

import pytest

from studymart.app.upload import STOPPED, Cleaner
from studymart.errors import InputError


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


def upload(tmp_path, name, text):
    path = tmp_path / f"part{len(list(tmp_path.iterdir()))}"
    path.write_text(text)
    return name, path


def test_a_bad_upload_gets_the_commands_message_and_is_removed(tmp_path, scratch, refused, monkeypatch):
    (tmp_path / "-export.csv").write_text("a,b\n1,2\n")
    monkeypatch.chdir(tmp_path)
    expected = "Error: " + refused("./-export.csv").partition("Error: ")[2].strip()
    cleaner = Cleaner(tmp_path / "out")
    # An uploaded script must not stand in for a module.
    cleaner.start([upload(tmp_path, "-export.csv", "a,b\n1,2\n"), upload(tmp_path, "typer.py", "exit()")])
    cleaner.wait()
    assert (cleaner.progress.error, cleaner.progress.is_running) == (expected, False)
    assert list(scratch.iterdir()) == [] and not (tmp_path / "out").exists()


def test_uploads_are_private_and_go_when_the_app_stops(tmp_path, scratch):
    cleaner = Cleaner(tmp_path / "out")
    cleaner.start([upload(tmp_path, "export.csv", "a,b\n1,2\n")])
    assert [folder.stat().st_mode & 0o777 for folder in scratch.iterdir()] == [0o700]
    with pytest.raises(InputError, match="being cleaned"):
        cleaner.start([upload(tmp_path, "next.csv", "")])
    cleaner.stop()
    assert cleaner.progress.error == STOPPED and list(scratch.iterdir()) == []


@pytest.mark.parametrize(
    ("names", "message"),
    [([], "Choose the files"), (["a/b.csv"], "slash"), ([".env"], "dot"), (["a.csv", "A.csv"], "two files")],
)
def test_unusable_names_are_refused(tmp_path, scratch, names, message):
    with pytest.raises(InputError, match=message):
        Cleaner(tmp_path / "out").start([upload(tmp_path, name, "") for name in names])
    assert list(scratch.iterdir()) == []
