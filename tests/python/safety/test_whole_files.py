import os
import stat

import pytest

from studymart.csv_rows import write_rows
from studymart.whole_files import move_into_place, whole_file, write_whole


@pytest.mark.parametrize("stop", [OSError, KeyboardInterrupt])
def test_a_write_that_stops_halfway_leaves_the_last_file_and_no_draft(tmp_path, stop):
    def rows():
        yield ["new"]
        raise stop

    write_whole(tmp_path / "a.csv", b"old")
    with pytest.raises(stop):
        write_rows(tmp_path / "a.csv", rows())
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.csv": b"old"}


@pytest.mark.parametrize(("is_private", "mode"), [(True, 0o600), (False, 0o644)])
def test_a_file_has_its_permissions_before_it_has_content(tmp_path, is_private, mode):
    umask = os.umask(0o022)
    try:
        with whole_file(tmp_path / "a", is_private=is_private) as draft:
            assert stat.S_IMODE(draft.stat().st_mode) == mode
    finally:
        os.umask(umask)
    assert stat.S_IMODE((tmp_path / "a").stat().st_mode) == mode


def test_content_reaches_the_disk_before_the_rename_and_the_name_after_it(tmp_path, monkeypatch):
    file, target, flushed = tmp_path / "draft" / "inner" / "a", tmp_path / "target", []
    file.parent.mkdir(parents=True)
    file.write_bytes(b"new")
    expected = [(file.stat().st_ino, False), (tmp_path.stat().st_ino, True)]
    monkeypatch.setattr(os, "fsync", lambda descriptor: flushed.append((os.fstat(descriptor).st_ino, target.exists())))
    move_into_place(tmp_path / "draft", target)
    assert flushed == expected
