"""Ids and visit numbers that a script saved as decimals, and rows that a spreadsheet added."""

import pytest

from support import write_csv

HEADER = ["Client ID", "Visit No", "Pulse"]


@pytest.fixture(scope="module")
def mixed(run, tmp_path_factory):
    rows = [HEADER, ["7.0", "1.0", "60"], ["7.0", "1.5", "61"], ["7", "1", "62"], ["Total", "", "183"]]
    rows.append(["Count", "1", "60"])
    return run(write_csv(tmp_path_factory.mktemp("keys") / "export.csv", rows))


def test_ids_that_all_end_in_point_zero_lose_it(run, tmp_path):
    output = run(write_csv(tmp_path / "export.csv", [HEADER, ["7.0", "1.0", "60"], ["8.0", "2.0", "61"]]))
    assert output.rows("select id_client_id, id_visit_no from visits") == [("7", "1"), ("8", "2")]
    assert output.notices("decimal_keys").keys() == {"id_client_id", "id_visit_no"}


def test_ids_are_never_merged_but_visits_are_numbers(mixed):
    assert mixed.rows("select id_client_id, id_visit_no from visits where id_client_id != 'Count'") == [
        ("7", "1"),
        ("7.0", "1"),
        ("7.0", "1.5"),
    ]
    assert "line 2, export.csv line 4" in mixed.notices("similar_ids")["record_id"]


def test_a_row_of_totals_is_set_aside_but_a_doubtful_one_is_kept_and_named(mixed):
    assert set(mixed.column("select id_client_id from visits")) == {"7", "7.0", "Count"}
    assert "line 5," in mixed.notices("row_set_aside")["export.csv"]
    assert mixed.notices("summary_row")["export.csv"].startswith("Line 6 ")
