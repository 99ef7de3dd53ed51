"""A study that gains a site with the same ids, and rows within its visits."""

import pytest

from support import write_csv

HEADER = ["Site", "Patient ID", "Visit", "Posture", "Sex", "Age", "MoCA"]
FIRST = [["North", "1", "1", "standing", "F", "430", "45"], ["North", "2", "1", "standing", "F", "70", "25"]]
LATER = [
    ["North", "1", "1", "lying", "", "70", "45"],
    ["South", "1", "1", "lying", "M", "60", "25"],
    ["South", "1", "1", "standing", "", "430", "25"],
    ["South", "2", "1", "lying", "M", "61", "25"],
    ["", "2", "1", "lying", "", "62", "25"],
]


@pytest.fixture(scope="module")
def months(run, studymart, tmp_path_factory):
    folder = tmp_path_factory.mktemp("growth")
    (folder / "study.yml").write_text("keys: {row: Posture}")
    write_csv(folder / "export.csv", [HEADER, *FIRST])
    first = run(folder)
    sent = first.rows("select issue_id, record_id from issues")
    result = studymart("queries", "send", "--out", first.folder)
    assert result.status == 0, result.text
    write_csv(folder / "export.csv", [HEADER, *LATER, *FIRST])
    return sent, run(folder, out=first.folder, as_of="2026-02-15")


def test_a_query_keeps_its_ids(months):
    sent, later = months
    assert len(sent) == 2
    assert later.rows("select issue_id, record_id from issues where status = 'repeated'") == sent


def test_a_slip_that_is_copied_to_each_row_of_a_visit_is_one_query(months):
    _, later = months
    assert later.column("select event_label from issues where field = 'cog_moca'") == ["Visit 1, Posture: standing"]


def test_the_new_site_has_its_own_patients(months):
    _, later = months
    assert set(later.rows("select id_site, id_patient_id, id_sex from visits")) == {
        ("North", "1", "F"),
        ("North", "2", "F"),
        ("South", "1", "M"),
        ("South", "2", "M"),
        (None, "2", None),
    }


def test_a_query_names_its_row_and_a_row_without_its_site_is_nobodys(months):
    _, later = months
    assert later.rows("select record_id, instance, field, event_label from issues where status = 'new'") == [
        ("South|1", 2, "id_age", "Visit 1, Posture: standing"),
        (None, 1, "id_site", "Visit 1, Posture: lying"),
    ]
