"""A failed or killed command leaves the last good output whole."""

import hashlib
import itertools
import os
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from filelock import FileLock

from studymart.errors import InputError
from studymart.publish.output.folder import building, publish
from support import EXAMPLES

COMMAND = [sys.executable, "-m", "studymart"]


def contents(folder):
    visible = (
        path for path in folder.rglob("*") if path.is_file() and not path.relative_to(folder).parts[0].startswith(".")
    )
    return {path.relative_to(folder): hashlib.sha256(path.read_bytes()).hexdigest() for path in visible}


@pytest.fixture(scope="module")
def with_history(studymart, heart_failure, tmp_path_factory):
    output = heart_failure.copy_to(tmp_path_factory.mktemp("history") / "out")
    assert studymart("queries", "send", "--out", output.folder).status == 0
    return output


@pytest.fixture
def output(with_history, tmp_path):
    return with_history.copy_to(tmp_path / "out")


def test_the_output_is_private_and_holds_no_leftovers(sarcopenia):
    assert sarcopenia.folder.stat().st_mode & 0o777 == 0o700
    modes = {(path.is_dir(), path.stat().st_mode & 0o777) for path in sarcopenia.folder.rglob("*")}
    assert modes == {(False, 0o600), (True, 0o700)}
    assert (sarcopenia.folder / ".gitignore").read_text().endswith("*\n")


def test_the_marts_open_under_any_name(heart_failure, tmp_path):
    shutil.copy(heart_failure.folder / "study.duckdb", tmp_path / "renamed.db")
    with duckdb.connect() as db:
        db.execute(f"attach '{tmp_path / 'renamed.db'}' as other (read_only)")
        for (mart,) in db.sql(
            "select table_name from information_schema.tables where table_schema = 'main'"
        ).fetchall():
            assert db.sql(f"select count(*) from other.{mart}").fetchall() == heart_failure.rows(
                f"select count(*) from {mart}"
            )


@pytest.mark.parametrize("step", ["Reading", "Cleaning", "Writing"])
def test_a_killed_run_changes_nothing(output, step):
    before = contents(output.folder)
    command = [*COMMAND, "run", EXAMPLES / "heart_failure", "--out", output.folder]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=os.environ | {"PYTHONUNBUFFERED": "1"}
    ) as process:
        assert any(line.startswith(step) for line in process.stdout)
        process.kill()
    assert process.returncode == -signal.SIGKILL and contents(output.folder) == before


def test_a_full_disk_changes_nothing_and_the_next_run_replaces_even_a_database_that_is_held_open(run, output):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))

    before = contents(output.folder)
    command = [*COMMAND, "run", EXAMPLES / "heart_failure", "--out", output.folder]
    failed = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit_file_size, check=False)
    assert failed.returncode == 3 and "is full" in failed.stderr and "Traceback" not in failed.stderr
    assert contents(output.folder) == before and not (output.folder / ".building").exists()

    hold = (
        "import duckdb, sys; db = duckdb.connect(sys.argv[1]); "
        "db.sql('create table mine as select 1'); print(flush=True); input()"
    )
    command = [sys.executable, "-c", hold, output.folder / "study.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        run(EXAMPLES / "heart_failure", out=output.folder)
        holder.communicate(b"\n")
    assert set(output.column("select status from issues")) == {"repeated"}


def test_a_second_command_says_why_it_does_not_start(studymart, output):
    with FileLock(output.folder / ".lock"):
        result = studymart("queries", "send", "--out", output.folder)
    assert result.status == 2 and "another studymart command" in result.text


def write_version(out, text, names=("study.duckdb", "issues.csv", "queries/day/upload.csv"), **options):
    with building(out) as folder:
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
        publish(folder, **options)


@pytest.mark.parametrize("n_moves", range(4))
def test_a_move_that_was_cut_short_is_completed_by_the_next_command(tmp_path, monkeypatch, n_moves):
    write_version(tmp_path, "old", names=("study.duckdb", "issues.csv", "visits_2.csv"))
    moves, replace = itertools.count(), Path.replace

    def dying_replace(path, target):
        if next(moves) == n_moves:
            raise SystemExit
        return replace(path, target)

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(Path, "replace", dying_replace)
        write_version(tmp_path, "new")
    with building(tmp_path):
        pass
    assert {str(name): (tmp_path / name).read_text() for name in contents(tmp_path)} == dict.fromkeys(
        ["study.duckdb", "issues.csv", "queries/day/upload.csv"], "new"
    )


def test_the_users_own_files_and_sent_rounds_stay(tmp_path):
    write_version(tmp_path, "old")
    (tmp_path / "mine.txt").write_text("mine")
    write_version(tmp_path, "new", names=["study.duckdb"])
    assert set(map(str, contents(tmp_path))) == {"study.duckdb", "mine.txt", "queries/day/upload.csv"}


def test_an_input_is_never_overwritten(tmp_path):
    (tmp_path / "issues.csv").write_text("mine")
    with pytest.raises(InputError, match="would overwrite this input"):
        write_version(tmp_path, "new", inputs=[tmp_path / "issues.csv"])
    assert (tmp_path / "issues.csv").read_text() == "mine"
