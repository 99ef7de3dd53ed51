"""The scoring SQL on counts that are given to it, and all the models on simulated studies. No test here runs dbt."""

import math

import duckdb
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from generating import costly, exactly
from signal_models import MODELS, build
from signal_parts import slips
from signal_simulation import planted, red_flags, with_faults
from simulated_sites import Design, Study
from support import REFERENCE, needs_reference, read_records

SCORING = {name: MODELS[name] for name in ("sig_settings", "sig_measures", "sig_scores", "sig_funnels")}
COUNTED = ["missing_values", "queries", "adverse_events", "dropout", "late_visits", "missed_visits", "copied_forms"]


def scored(patients, signal="adverse_events", **settings):
    """A database with the scores of patients that each have a site, a numerator and a denominator."""
    db = duckdb.connect()
    values = ", ".join(f"({place}, '{site}', {n}, {d})" for place, (site, n, d) in enumerate(patients))
    db.execute(f"""
        create table given as from (values {values}) as given (patient_id, site, numerator, denominator);
        create table int_rows as select site, patient_id as record_id from given;
        create table stg_settings__signals (signal varchar, is_on boolean, amber double, red double, min_data integer);
        create table sig_last_digits as select *, '' as field from given limit 0;
        create table sig_low_variation as select site from given limit 0;
        create table sig_other_unit as select site, 0.1 as usual_spread from given limit 0;
    """)
    row = {"is_on": True, "amber": None, "red": None, "min_data": None} | settings
    db.execute("insert into stg_settings__signals values (?, ?, ?, ?, ?)", [signal, *row.values()])
    for kind in COUNTED:
        db.execute(f"create view sig_{kind} as select *, 1 as exposure from given where {kind == signal}")
    build(db, SCORING)
    return db


def column(db, name):
    return dict(db.sql(f"select site, {name} from sig_scores").fetchall())


def flagged(db):
    return {site: flag for site, flag in column(db, "flag").items() if flag != "none"}


def shares(**sites):
    """Each site has so many patients with the trait, of so many."""
    return [(site, int(place < n), 1) for site, (n, of) in sites.items() for place in range(of)]


@needs_reference
def test_the_score_is_the_published_one_of_gsm():
    patients = read_records(REFERENCE / "monitoring" / "analyticsInput.csv")
    published = read_records(REFERENCE / "monitoring" / "analyticsSummary.csv")
    scores = column(scored((each["GroupID"], each["Numerator"], each["Denominator"]) for each in patients), "score")
    expected = {each["GroupID"]: None if each["Score"] in ("", "NA") else float(each["Score"]) for each in published}
    assert len(expected) == 145 and None in expected.values()
    assert scores == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("signal", ["queries", "late_visits"])
@costly()
@given(counts=exactly(60, st.tuples(st.integers(0, 5), st.integers(6, 89))))
def test_among_many_sites_the_score_follows_the_published_formula(signal, counts):
    assume(len(set(counts)) > 45)
    sites = [(f"s{place}", n, d) for place, (n, d) in enumerate(counts)]
    pooled = sum(n for _, n, _ in sites) / sum(d for *_, d in sites)
    variance = pooled if signal == "queries" else pooled * (1 - pooled)
    raw = {site: (n / d - pooled) / math.sqrt(variance / d) for site, n, d in sites}
    phi = sum(score**2 for score in raw.values()) / len(raw)
    expected = {site: raw[site] / math.sqrt(phi) if d >= 10 else None for site, _, d in sites}
    db = scored(sites, signal, amber=1, red=2)
    assert column(db, "score") == pytest.approx(expected)
    assert flagged(db) == {site: "red" if z >= 2 else "amber" for site, z in expected.items() if z and z >= 1}
    size, limit = db.sql("select size, red_above from sig_funnels order by size desc").fetchall()[0]
    assert limit == pytest.approx(pooled + 2 * math.sqrt(phi * variance / size), rel=0.03)


@pytest.mark.parametrize(
    ("sites", "expected"),
    [
        ({"a": (10, 100), "b": (9, 100), "odd": (45, 100)}, {"odd"}),
        ({"a": (2, 25), "b": (3, 25), "c": (2, 25), "odd": (1000, 2000)}, {"odd"}),
        ({"a": (10, 100), "b": (12, 100), "c": (8, 100), "odd": (50, 100), "too": (55, 100)}, {"odd", "too"}),
        ({"a": (10, 100), "b": (12, 100), "odd": (50, 100), "too": (55, 100)}, {"odd", "too"}),
        ({"a": (5000, 10_000), "b": (5400, 10_000), "c": (4700, 10_000)}, set()),
        ({"a": (30, 100), "b": (30, 100), "best": (0, 100)}, set()),
        ({"a": (0, 50), "b": (0, 50), "c": (1, 50)}, set()),
        ({"a": (0, 50), "b": (0, 500), "c": (0, 5)}, set()),
        ({"a": (50, 50), "b": (500, 500), "c": (5, 5)}, set()),
    ],
    ids=["three", "huge and odd", "two odd", "half odd", "small difference", "good", "one case", "none", "all"],
)
def test_only_odd_sites_are_flagged(sites, expected):
    db = scored(shares(**sites), "dropout")
    assert flagged(db) == dict.fromkeys(expected, "red")
    assert all(math.isfinite(score) for score in column(db, "score").values())


def test_too_few_events_are_flagged_and_one_ill_patient_is_not():
    usual = [(site, place % 3, 365) for site in "abc" for place in range(30)]
    silent, ill = [("silent", 0, 365)] * 30, [("ill", 150, 365)] + [("ill", 1, 365)] * 29
    db = scored(usual + silent + ill)
    assert flagged(db) == {"silent": "red"} and column(db, "score")["silent"] < -3


def test_too_little_data_has_no_score_and_the_study_can_say_how_much_is_enough():
    patients = shares(a=(1, 20), b=(2, 20), tiny=(4, 4))
    assert column(scored(patients, "dropout"), "score")["tiny"] is None
    assert column(scored(patients, "dropout", min_data=4), "score")["tiny"] > 2


def test_two_sites_and_a_signal_that_is_off_have_no_rows():
    assert column(scored(shares(a=(1, 50), b=(40, 50)), "dropout"), "flag") == {}
    assert column(scored(shares(a=(1, 50), b=(40, 50), c=(1, 50)), "dropout", is_on=False), "flag") == {}


def test_the_funnel_parts_the_flagged_from_the_others():
    usual = {f"s{place}": (10, 100) for place in range(12)}
    db = scored(shares(**usual, a=(18, 100), b=(27, 100), c=(40, 100)), "dropout")
    amber, red = db.sql("select amber_above, red_above from sig_funnels order by abs(size - 100)").fetchall()[0]
    assert flagged(db) == {"b": "amber", "c": "red"}
    assert 0.18 < amber < 0.27 < red < 0.4


@pytest.mark.parametrize(("n_sites", "seed"), [(3, 0), (4, 1), (8, 3), (20, 5)])
def test_in_a_simulated_study_the_planted_faults_are_red_and_nothing_else(n_sites, seed):
    design = with_faults(n_sites, 10, seed)
    assert red_flags(design) == planted(design).keys()


@pytest.mark.parametrize(("one_in", "question"), [(1, "of them on field_3, how is"), (3, "; which forms or visits")])
def test_many_queries_name_the_field_that_most_are_about(one_in, question):
    with duckdb.connect() as db:
        Study(with_faults(3, 10, 0)).land(db)
        db.execute(f"update findings set field = 'field_3' where rowid % {one_in} = 0")
        build(db)
        ((message,),) = db.sql("select message from site_signals where signal = 'queries' and flag = 'red'").fetchall()
    assert question in message


def test_random_small_studies_give_whole_rows():
    for seed in range(3):
        with duckdb.connect() as db:
            Study(Design(6, 10, seed)).land(db)
            db.execute(f"delete from int_rows where hash(patient_id + {seed}) % 8 > 0")
            db.execute("delete from int_schedule where patient_id not in (select patient_id from int_rows)")
            build(db)
            rows = db.sql("select score, flag, message from site_signals").fetchall()
        assert {score is None for score, *_ in rows} == {True, False}
        for score, flag, message in rows:
            assert message.startswith("Too little data") == (score is None)
            assert math.isfinite(score) if score is not None else flag == "none"


@pytest.mark.parametrize("seed", range(3))
def test_slips_among_random_weights_are_queried_and_no_other_weight(seed):
    assert slips(100, 6, seed) == (6, 0)
