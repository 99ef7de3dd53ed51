"""The models whose SQL runs again after a decision."""

from pathlib import Path

import duckdb
import pytest

from studymart.commands.refresh import COUNTS, ON_RESTORE, QUERIES, refresh
from studymart.warehouse.dbt_graph import Graph, Node

# These folders and models tell of the run, and stay as it left them.
OF_THE_RUN = {"notices", "changes", "withheld", "int_source_rows"}


def reads(graph, node):
    """The tables and sources that a node reads, directly or through views."""
    for key in node.inputs:
        is_view = key in graph.nodes and graph.nodes[key].is_view
        yield from reads(graph, graph.nodes[key]) if is_view else [key]


def test_no_table_that_follows_the_history_is_forgotten(graph):
    renewed = {node.unique_id for node in graph.tagged(QUERIES, COUNTS)}
    followers = [
        node
        for node in graph.nodes.values()
        if any(key in renewed or key.startswith("source.studymart.history.") for key in reads(graph, node))
    ]
    assert {"issues", "study_summary", "findings"} <= {node.name for node in followers}
    replayed = graph.tagged(QUERIES, COUNTS, ON_RESTORE)
    kept = [node for node in followers if not node.is_view and node not in replayed]
    assert [node.name for node in kept if not OF_THE_RUN & {node.name, *Path(node.file).parts}] == []
    assert [node.name for node in replayed if OF_THE_RUN & {node.name, *Path(node.file).parts}] == []


def model(name, *inputs, tags=()):
    return Node(name, name, "main", name, f"{name}.sql", False, list(tags), list(inputs))


def test_a_model_comes_after_what_it_reads_through_an_untagged_one():
    graph = Graph([model("a", "b", tags=["t"]), model("b", "c"), model("c", "a source", tags=["t"])])
    assert [node.name for node in graph.tagged("t")] == ["c", "a"]


def test_inputs_are_followed_as_far_as_they_are_missing():
    graph = Graph([model("a", "b", "c"), model("b", "d"), model("c", "e"), model("d", "a source"), model("e")])
    built = graph.with_missing_inputs([graph.nodes["a"]], {("main", "c")})
    assert [node.name for node in built] == ["a", "b", "d"]


@pytest.mark.parametrize(("renews_findings", "findings"), [(False, "old"), (True, "new")])
def test_the_recipes_of_an_earlier_release_still_serve(renews_findings, findings):
    with duckdb.connect() as db:
        db.execute("""
            create schema queries;
            create table findings as select 'old' as age;
            create table issues as from findings;
            create table queries.recipes as from (
                values (0, 'findings', 'findings', 'select ''new'' as age'),
                (1, 'issues', 'issues', 'select ''new'' as age')
            ) as recipes (position, model, relation, sql)
        """)
        refresh(db, renews_findings=renews_findings)
        assert db.sql("select findings.age, issues.age from findings, issues").fetchall() == [(findings, "new")]
