from dataclasses import replace
from hashlib import sha256

import pytest

from api.fetching import batches_asked, fetch, fetched_rows, visible_files
from api.served_project import ServedProject
from api.server import Reply, error, is_batch
from studymart.api import ApiError, connect

NO_RIGHT = error(403, "You do not have the privileges for this")


def is_whole_export(request):
    return request.get("format") == "csv" and not is_batch(request)


@pytest.mark.parametrize(
    ("content", "right"), [("dag", "Data Access Groups"), ("repeatingFormsEvents", "Project Design and Setup")]
)
def test_a_refused_part_names_its_right(server, folder, content, right):
    server.fail(NO_RIGHT, when=lambda request: request["content"] == content)
    (note,) = fetch(folder).notes
    assert f"'{right}'" in note


def test_a_refused_export_names_its_right(server, folder):
    server.fail(NO_RIGHT)
    with pytest.raises(ApiError, match="the right 'API Export'"):
        fetch(folder)


@pytest.mark.parametrize(
    ("reply", "said", "unsaid"),
    [
        (NO_RIGHT, "'API Import/Update'", "status"),
        (error(403, "The project is in Analysis/Cleanup status"), "project's status", "right"),
        (error(403, "The project is not in Development or Production status"), "project's status", "right"),
        (Reply(403), "Import/Update'. A project in Analysis/Cleanup", "Export"),
        (error(400, '"1","note","project was deleted","Too long"'), "rejected the request", "deleted"),
    ],
)
def test_a_refused_import_names_its_cause(server, reply, said, unsaid):
    server.fail(reply)
    with connect() as client, pytest.raises(ApiError, match=said) as raised:
        client.import_records([{"id": "1"}])
    assert unsaid not in str(raised.value)


def test_a_deleted_project_is_named(server, folder):
    server.fail(error(400, "This project has been deleted"))
    with pytest.raises(ApiError, match="has been deleted"):
        fetch(folder)


@pytest.fixture
def hashing(server):
    for row in server.project.rows:
        row["id"] = sha256(row["id"].encode()).hexdigest()[:32]
    return server


@pytest.mark.parametrize("reply", [Reply(200, "\n"), error(400, "Not with hashed ids"), NO_RIGHT])
def test_hashed_ids_come_in_one_piece_and_get_no_links(hashing, folder, reply):
    hashing.fail(reply, when=is_batch)
    download = fetch(folder)
    assert fetched_rows(folder) == hashing.project.rows
    assert download.counts == (12, 0, 0) and "hash the record ids" in download.notes[0]
    assert not ServedProject.read(folder).setup.server_url


def test_a_short_reply_of_hashed_records_is_not_kept(hashing, folder):
    hashing.fail(Reply(200, "\n"), when=is_batch)
    last = hashing.project.rows[-1]["id"]
    hashing.fail(lambda reply: replace(reply, body=reply.body.partition(last)[0]), when=is_whole_export)
    with pytest.raises(ApiError, match="lacks some"):
        fetch(folder)
    assert visible_files(folder) == {}


def test_real_ids_that_look_like_hashes_come_in_batches(hashing, folder):
    assert fetch(folder).notes == []
    assert list(map(len, batches_asked(hashing))) == [1, 4, 4, 4]
    assert fetched_rows(folder) == hashing.project.rows
