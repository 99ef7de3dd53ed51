import csv

import pytest

from support import REFERENCE, needs_reference

pytestmark = needs_reference
AUDIT = REFERENCE / "audit"


@pytest.fixture(scope="module")
def named(run):
    return run(
        *(AUDIT / name for name in ("export_20.csv", "data_dictionary_enhanced.csv", "instrument_valid_ranges.csv"))
    )


@pytest.fixture(scope="module")
def inferred(run):
    return run(AUDIT / "export_20.csv")


def as_r_writes(value):
    if value is None:
        return "<NULL>"
    return f"{value:.15g}" if isinstance(value, float) else str(value)


@pytest.mark.parametrize("table", ["visits", "adverse_events"])
def test_every_cell_agrees_with_the_r_pipeline(named, table):
    with (AUDIT / f"expected_{table}_20.csv").open(newline="") as file:
        expected = list(csv.DictReader(file))
    ours = [{name: as_r_writes(row[name]) for name in expected[0]} for row in named.records(f"from {table}")]
    assert ours == expected


def test_only_the_section_markers_are_dropped(named):
    assert named.column("select count(*) from data_dictionary") == [569]
    assert len(named.notices("column_dropped")) == 6


def test_a_wrong_declared_type_is_one_notice_and_no_query(named):
    assert "phys_body_mass_index_bmi_v1" in named.notices("type_contradicted")
    assert named.rows("from issues where check_id = 'invalid_value'") == []


def test_the_range_table_comes_before_the_published_range(named):
    limits = "select minimum, maximum from data_dictionary where name = 'phys_balance_test_score'"
    assert named.rows(limits) == [("0", "12")]
    assert "med_gait_speed_test_score" in named.notices("range_not_used")


def test_inference_makes_measurements_numeric(inferred):
    types = dict(inferred.rows("select name, data_type from data_dictionary"))
    for name in ("phys_body_mass_index_bmi_v1", "phys_body_mass_index_bmi_v2", "med_hba1c_values_v1", "phys_speed_v1"):
        assert types[name] == "numeric"


def test_the_whole_adverse_event_section_is_ae(inferred):
    section = inferred.rows("select name, category from data_dictionary where position between 418 and 498")
    assert len(section) == 81
    assert {(name[:3], category) for name, category in section} == {("ae_", "adverse_event")}


def test_study_numbers_and_birth_dates_fold(inferred):
    names = inferred.column("select name from data_dictionary where regexp_matches(name, 'study_number|date_of_birth')")
    assert names == ["demo_participants_study_number", "demo_date_of_birth"]
    assert inferred.rows("from issues where check_id in ('conflicting_value', 'invalid_value')") == []
