import csv
import io

import pytest

from docs_site.awkward import PATIENT
from studymart.app import cohort, cohort_rows
from studymart.app.cohort import Cohort, Criterion
from studymart.errors import InputError
from support import read_records


def patients(db, *criteria, **more):
    cohort.select_rows(db, Cohort(criteria=criteria, **more))
    return {record_id for (record_id,) in db.sql("select record_id from cohort_rows").fetchall()}


@pytest.mark.parametrize(
    ("name", "filled", "condition"),
    [
        ("age", {"lowest": "69", "highest": " 75 "}, "age_numeric between 69 and 75"),
        ("sex", {"choices": ("Female",)}, "sex = '1'"),
        ("conditions___1", {"choices": ("true",)}, "conditions___1_bool"),
        ("consent_date", {"highest": "2025-04-10"}, "consent_date_date <= '2025-04-10'"),
        ("initials", {"contains": "a"}, "initials ilike '%a%'"),
        ("walk", {"lowest": "350", "visit": "week_12_arm_1"}, "walk_numeric >= 350 and redcap_event_name ^@ 'week_12'"),
    ],
)
def test_a_criterion_agrees_with_the_visits_table(opened, heart_failure, name, filled, condition):
    expected = set(heart_failure.column(f"select record_id from visits where {condition}"))
    with opened(heart_failure) as (db, study):
        assert patients(db, Criterion(study.variables[name], **filled)) == expected
    assert 0 < len(expected) < 48


def test_a_baseline_criterion_keeps_later_visits_and_retention_counts_all(opened, heart_failure):
    chosen = (
        "record_id in (select record_id from visits where age_numeric >= 70) and redcap_data_access_group = 'harbour'"
    )
    at_week_4 = f"select record_id from visits where {chosen} and redcap_event_name = 'week_4_arm_1'"
    expected = set(heart_failure.column(at_week_4))
    with opened(heart_failure) as (db, study):
        old = Criterion(study.variables["age"], lowest="70")
        assert patients(db, old, sites=("harbour",), visits=("week_4_arm_1",)) == expected != set()
        assert cohort_rows.patients_by_site(db) == {"harbour": len(expected)}
        assert [visit["n_seen"] for visit in cohort_rows.retention(db)[:2]] == [len(expected)] * 2
        weeks = [f"week_{week}_arm_1" for week in (4, 12, 26)]
        assert [visit["event"] for visit in cohort_rows.retention(db)] == ["baseline_arm_1", *weeks]


def test_empty_criteria_leave_no_row_out(opened, sarcopenia):
    with opened(sarcopenia) as (db, study):
        usual = study.usual_criteria()
        assert [each.name for each in usual] == ["id_age", "cog_moca_total", "cog_dsst_correct"]
        patients(db, *(Criterion(variable, visit="1") for variable in usual))
        assert cohort_rows.counts(db) == {"n_patients": 60, "n_rows": 200, "n_sites": 3}
        assert b"".join(cohort_rows.csv_chunks(db, "visits")) == (sarcopenia.folder / "visits.csv").read_bytes()


@pytest.mark.parametrize("table", ["visits", "adverse_events"])
def test_the_download_holds_the_cohorts_rows(opened, sarcopenia, table):
    rows = read_records(sarcopenia.folder / f"{table}.csv")
    with opened(sarcopenia) as (db, _):
        patients(db, visits=("2",))
        text = b"".join(cohort_rows.csv_chunks(db, table)).decode()
    assert list(csv.DictReader(io.StringIO(text))) == [row for row in rows if row["id_visit_no"] == "2"] != []


def test_typed_text_is_never_sql_and_a_download_never_a_formula(opened, awkward):
    with opened(awkward) as (db, study):
        note, seen, woke = (study.variables[name] for name in ("note", "seen", "woke"))
        assert patients(db, Criterion(note, contains="' or true --")) == set()
        assert patients(db, Criterion(seen, highest="2025-03-01")) == {PATIENT}
        assert patients(db, Criterion(seen, lowest="2025-03-01 14:31")) == {"2"}
        assert patients(db, Criterion(woke, lowest="06:00")) == {PATIENT}
        assert b",'=1+1," in b"".join(cohort_rows.csv_chunks(db, "visits"))


@pytest.mark.parametrize("limit", ["old", "nan", "1,5"])
def test_an_unreadable_limit_is_explained(opened, sarcopenia, limit):
    with opened(sarcopenia) as (db, study), pytest.raises(InputError, match="Age: a limit cannot be read"):
        patients(db, Criterion(study.variables["id_age"], lowest=limit))


def test_controls_are_offered_what_occurs(opened, heart_failure):
    ((lowest, highest),) = heart_failure.rows("select min(walk_numeric), max(walk_numeric) from visits")
    with opened(heart_failure) as (db, study):
        found = {name: cohort.observed(db, study.variables[name]) for name in ("sex", "walk", "initials")}
    assert found["sex"] == ["Female", "Male"] and found["initials"] == []
    assert [float(end) for end in found["walk"]] == [lowest, highest]


def test_a_derived_variable_chooses_patients_and_their_analysis_rows(opened, sarcopenia):
    severe = "select record_id from analysis.visits where ewgsop2_stage = 'Severe'"
    expected = sarcopenia.rows(f"select record_id, event from analysis.visits where record_id in ({severe})")
    with opened(sarcopenia) as (db, study):
        stage = study.analysed["ewgsop2_stage"]
        assert cohort.observed(db, stage)[:2] == ["No sarcopenia", "Probable"]
        chosen = patients(db, Criterion(stage, choices=("Severe",)))
        assert cohort_rows.count_visits(db) == (len(expected), 198)
        visits, people = (
            list(csv.DictReader(io.StringIO(b"".join(cohort_rows.csv_chunks(db, f"analysis.{name}")).decode())))
            for name in ("visits", "patients")
        )
    assert [(row["record_id"], row["event"]) for row in visits] == expected
    assert [row["record_id"] for row in people] == sorted(chosen) != []
