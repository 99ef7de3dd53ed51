import shutil
import statistics

import duckdb
import pytest

from studymart.app import charts
from studymart.app.cohort import Cohort, select_rows
from studymart.app.distributions import ALL_PATIENTS, Box, boxes, drawable, shares
from studymart.app.listings import distinct_values, search
from studymart.app.output import OutputFolder
from studymart.app.patient import open_issues, patient_sections, record_ids
from studymart.app.study import read_study
from studymart.errors import InputError


def test_a_box_has_exact_quartiles_and_counts_what_it_does_not_draw(opened, heart_failure):
    values = heart_failure.column(
        "select systolic_numeric from visits where redcap_event_name = 'week_4_arm_1' and systolic_numeric is not null"
    )
    with opened(heart_failure) as (db, study):
        select_rows(db, Cohort())
        systolic = study.variables["systolic"]
        box = boxes(db, [systolic])[systolic.variable_id]["week_4_arm_1"]
    assert box.quartiles == pytest.approx(statistics.quantiles(values, method="inclusive"))
    assert box.n == len(values) and box.high < max(values)
    assert box.n_beyond == sum(not box.low <= value <= box.high for value in values)


def test_a_filled_value_counts_once_at_a_visit_with_repeating_forms(opened, heart_failure):
    with opened(heart_failure) as (db, study):
        select_rows(db, Cohort())
        sex = study.variables["sex"]
        found = shares(db, [sex])[sex.variable_id]["baseline_arm_1"]
    assert found == dict(heart_failure.rows("select sex, count(*) from forms.enrolment group by sex"))


def test_identifiers_and_keys_are_not_drawn(opened, sarcopenia):
    with opened(sarcopenia) as (_, study):
        drawn = {variable.name for variables in drawable(study).values() for variable in variables}
    assert "id_age" in drawn and not drawn & {"id_client_id", "id_client_name", "demo_date_of_birth"}


def test_charts_escape_labels_and_pool_rare_choices():
    counts = {f"<b>{number}": 20 - number for number in range(10)}
    drawn = str(charts.stacked_bars({"<i>visit": counts}, {choice: choice for choice in counts}))
    assert "<b>" not in drawn and "<i>visit" not in drawn
    assert "3 other: 36 of 155" in drawn


def test_a_constant_number_still_has_an_axis():
    drawn = str(charts.box_plot({"Visit 1": Box(3, [5, 5, 5], 5, 5, 0)}))
    assert ">4</text>" in drawn and ">6</text>" in drawn


def test_a_patients_cells_are_those_of_the_mart(opened, sarcopenia):
    (twice,) = set(sarcopenia.column("select record_id from issues where check_id = 'duplicate_visit'"))
    with opened(sarcopenia) as (db, study):
        assert len(record_ids(db)) == 60 and open_issues(db, twice)
        sections = patient_sections(db, study, twice)
    shown = [
        (variable.name, event, cell.state, cell.value)
        for section in sections.values()
        for variable, places in section.cells.items()
        for (event, _), cells in places.items()
        for cell in cells
    ]
    expected = sarcopenia.rows(
        f"select field, event, state, value from cells where record_id = '{twice}'"
        " and field not in ('id_client_id', 'id_visit_no', 'id_org_id')"
    )
    assert sorted(shown, key=str) == sorted(expected, key=str)


def test_a_search_needs_all_words_and_stops_at_the_last_page(opened, awkward):
    with opened(awkward) as (db, _):
        last = search(db, "issues", "", {"check_id": "out_of_range", "site": ""}, page=9)
        assert (last.n_found, last.number, len(last.rows)) == (61, 1, 11)
        assert [row["record_id"] for row in search(db, "issues", "AGAIN look", {}).rows] == ["2"]
        assert search(db, "data_dictionary", "%_%", {}).n_found == 0
        assert distinct_values(db, "issues", "status") == ["new"]


def test_a_replaced_database_is_noticed_and_never_held(sarcopenia, heart_failure, tmp_path):
    folder = OutputFolder(sarcopenia.copy_to(tmp_path / "out").folder)
    before = folder.stamp()
    with folder.connect() as old:
        shutil.copy(heart_failure.folder / "study.duckdb", tmp_path / "new")
        (tmp_path / "new").replace(folder.path / "study.duckdb")
        with folder.connect() as new:
            assert [read_study(db).summary["n_patients"] for db in (old, new)] == [60, 48]
    assert folder.stamp() != before
    with duckdb.connect(folder.path / "study.duckdb") as db:
        db.execute("drop table study_summary")
    with folder.connect() as db, pytest.raises(InputError, match="loaded but not cleaned"):
        read_study(db)


def test_only_results_are_offered_and_a_broken_database_is_explained(tmp_path):
    for name in ("study.duckdb", "report.html", "mine.txt", ".env"):
        (tmp_path / name).write_text("text")
    (tmp_path / ".written").write_text("study.duckdb\n.env\ngone.csv")
    assert list(OutputFolder(tmp_path).files()) == ["report.html", "study.duckdb"]
    with pytest.raises(InputError, match="cannot be opened"), OutputFolder(tmp_path).connect():
        pass


def test_a_patients_own_value_is_drawn_once_for_each_patient(opened, heart_failure):
    with opened(heart_failure) as (db, study):
        select_rows(db, Cohort())
        height = study.variables["height"]
        assert boxes(db, [height])[height.variable_id][ALL_PATIENTS].n == 48
