from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from api.fetching import batches_asked, fetch, fetched_rows, visible_files
from api.server import RedcapServer, Reply, is_batch
from studymart.api import ApiError, batches
from studymart.api.folder import DownloadFolder
from studymart.errors import InputError


def interrupt(server: RedcapServer, folder: Path) -> None:
    """Stop a fetch after two of its three batches."""
    server.fail(Reply(429), when=is_batch, after=2)
    with pytest.raises(ApiError, match="8 records are kept"):
        fetch(folder)
    server.faults.clear()
    server.requests.clear()


def test_the_previous_download_stays_whole_and_the_next_goes_on(server: RedcapServer, folder: Path) -> None:
    fetch(folder)
    before = visible_files(folder)
    server.project.rows[1]["mg"] = "99"
    server.project.setup.groups.clear()
    interrupt(server, folder)
    assert visible_files(folder) == before
    assert fetch(folder).counts.resumed == 8
    assert batches_asked(server) == [["PT-09", "PT-10", "PT-11", "PT-12"]]
    assert fetched_rows(folder) == server.project.rows
    assert fetch(folder).counts.resumed == 0


def test_records_changed_or_deleted_since_are_not_reused(server: RedcapServer, folder: Path) -> None:
    interrupt(server, folder)
    server.project.rows[1]["mg"] = "99"
    far_west = datetime.now(UTC) - timedelta(hours=12)
    server.changed_at["PT-01"] = f"{far_west:%Y-%m-%d %H:%M:%S}"
    del server.project.rows[2:4]
    assert fetch(folder).counts.resumed == 6
    assert sorted(fetched_rows(folder), key=lambda row: row["id"]) == server.project.rows


@pytest.mark.parametrize("difference", ["project", "dictionary", "token", "age", "damaged state"])
def test_other_batches_are_never_mixed_in(
    server: RedcapServer, folder: Path, monkeypatch: pytest.MonkeyPatch, difference: str
) -> None:
    interrupt(server, folder)
    setup = server.project.setup
    if difference == "project":
        setup.project_id = "13"
    elif difference == "dictionary":
        setup.fields[2] = replace(setup.fields[2], validation="number")
    elif difference == "token":
        server.token = "F" * 32
        monkeypatch.setenv("REDCAP_TOKEN", server.token)
    elif difference == "age":
        monkeypatch.setattr(batches, "KEPT_FOR", timedelta())
    else:
        next(folder.rglob("state.json")).write_text("{")
    server.project.rows[1]["mg"] = "99"
    assert fetch(folder).counts.resumed == 0
    assert fetched_rows(folder) == server.project.rows


@pytest.mark.parametrize("stop", ["Ctrl-C", "crash"])
def test_a_swap_once_begun_is_finished(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, press_ctrl_c: Callable[[], None], stop: str
) -> None:
    folder = DownloadFolder(tmp_path / "download")
    with folder.opened():
        folder.publish({}, {name: [["old"]] for name in ("redcap_a.csv", "redcap_b.csv", "redcap_c.csv")})
    move = Path.replace

    def stop_halfway(path: Path, target: Path) -> Path:
        if target == folder.path / "redcap_b.csv":
            if stop == "crash":
                raise OSError
            press_ctrl_c()
        return move(path, target)

    with monkeypatch.context() as patch, pytest.raises((KeyboardInterrupt, InputError)), folder.opened():
        patch.setattr(Path, "replace", stop_halfway)
        folder.publish({}, {name: [["new"]] for name in ("redcap_a.csv", "redcap_b.csv")})
    if stop == "crash":
        with folder.opened():
            folder.check_room_for(["redcap_a.csv"])
    assert list(visible_files(folder.path).values()).count(b"new\r\n") == 2
    assert not (folder.path / "redcap_c.csv").exists()
