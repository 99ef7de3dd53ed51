"""An output of commit 0b166b3, whose history is in format 1. examples/README.md tells how it was made."""

import gzip
import shutil

import duckdb
import pytest

from rounds.rounds import Rounds, sheet_rows
from studymart.commands.last_output import Draft, upgrade
from studymart.commands.refresh import QUERIES
from studymart.rounds.backup import open_copy
from support import EXAMPLES, plain_dbt

OLD = EXAMPLES / "history_format_1"
OUTCOMES = {
    "N_confirmed": "confirmed",
    "N_fixed": "resolved",
    "N_misread": "confirmed",
    "N_open": "open",
    "N_unfixable": "unfixable",
    "S_rule": "open",
    "S_text": "open",
}


@pytest.fixture
def old(studymart, tmp_path):
    study = Rounds(studymart, tmp_path)
    shutil.copytree(OLD / "data", study.data, dirs_exist_ok=True)
    study.output.folder.mkdir()
    (study.output.folder / "study.duckdb").write_bytes(gzip.decompress((OLD / "study.duckdb.gz").read_bytes()))
    assert study.output.column("from history.format") == [1] and study.outcomes() == OUTCOMES
    return study


def test_the_migration_keeps_every_row_and_column(old):
    path = old.output.folder / "study.duckdb"
    with open_copy(path) as migrated, duckdb.connect(path, read_only=True) as first:
        assert migrated.sql("from history.format").fetchall() == [(2,)]
        for name in ("study", "rounds", "queries", "sendings", "answers", "answer_links", "resolutions"):
            table = first.sql(f"from history.{name} order by all")
            kept = migrated.sql(f"select {', '.join(table.columns)} from history.{name} order by all").fetchall()
            assert kept == table.fetchall() != []


def test_the_upgrade_supplies_every_table_that_the_queries_read(graph, tmp_path):
    """Views and seeds are built when they are missing. A table made from an old output's data could close a query."""
    path, models = tmp_path / "study.duckdb", graph.tagged(QUERIES)
    path.write_bytes(gzip.decompress((OLD / "study.duckdb.gz").read_bytes()))
    with duckdb.connect(path) as db:
        upgrade(Draft(tmp_path, tmp_path, db))
        present = set(db.sql("select table_schema, table_name from information_schema.tables").fetchall())
    assert "model.studymart.withheld_as_unknown" in {key for model in models for key in model.inputs}
    missing = [node for node in graph.with_missing_inputs(models, present) if node not in models]
    assert [node.name for node in missing if not node.is_view and node.file.endswith(".sql")] == []


def test_a_run_carries_it_on_and_corrects_an_answer_that_was_misread(old):
    before = old.output.rows("select query_id, issue_id, first_sent_on, first_round from query_history")
    config = old.data / "study.yml"
    config.write_text(config.read_text().replace("exactly_five", "five"))
    ran = old.studymart("run", old.data, OLD / "north_returned.xlsx", "--out", old.output.folder)
    assert "Answers read: 4 (1 new)" in ran.text
    assert old.output.rows("select query_id, issue_id, first_sent_on, first_round from query_history") == before
    assert old.outcomes() == OUTCOMES | {"N_misread": "open"}
    assert "Round 3: 4 queries (4 repeated)" in old.send()


def test_it_can_be_reviewed_and_sent_before_any_run(old):
    def do(*command):
        result = old.studymart("queries", *command, "--out", old.output.folder)
        assert result.status == 0, result.text

    do("hold", *old.ids("N_open"), "--reason", "Later")
    do("add", "N_fixed", "--field", "potassium", "--message", "Sure?")
    do("send", "--as-of", "2026-03-01")
    assert old.statuses()["N_open"] == "held"
    assert sheet_rows(old.folder("2026-03-01") / "south.xlsx").keys() == {"S_rule", "S_text"}
    account = "select sum(n_open_before), sum(n_new), sum(n_closed), sum(n_open) from query_rounds group by round"
    assert old.output.rows(f"{account} order by round") == [(0, 7, 0, 7), (7, 0, 4, 3), (3, 1, 1, 3)]


@pytest.mark.parametrize("command", ["freeze", "export"])
def test_what_needs_todays_tables_asks_for_a_run(old, monkeypatch, tmp_path, command):
    monkeypatch.chdir(tmp_path)
    result = old.studymart(command, "interim", "--out", old.output.folder)
    assert result.status == 2 and "Run 'studymart run' first" in result.text


def test_plain_dbt_asks_for_a_new_load_and_changes_no_result(old, tmp_path):
    before = old.output.rows("from issues")
    places = ["--target-path", tmp_path / "target", "--log-path", tmp_path / "target", "--no-write-json"]
    ran = plain_dbt("run", "--select", "stg_cells", *places, STUDYMART_OUT=old.output.folder)
    assert ran.returncode != 0 and "an earlier release of studymart loaded it" in " ".join(ran.stdout.split())
    assert old.output.rows("from issues") == before
