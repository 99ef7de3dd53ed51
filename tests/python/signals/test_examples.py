"""Signals in the packaged examples."""

import pytest

from generators.multicentre import SITES, group_name

WITH_SITE = "inner join quality_by_patient using (record_id)"
FIELDS = {"last_digits": "systolic", "other_unit": "creatinine", "low_variation": "pulse"}


def test_each_planted_fault_is_red_and_nothing_else(multicentre):
    planted = {(group_name(site), fault, FIELDS.get(fault)) for site, *_, fault in SITES if fault}
    # Blanks, late visits and missed visits raise queries.
    following = {(site, "queries", None) for site in ("glenside", "ironbridge", "juniper_bay")}
    assert len({signal for _, signal, _ in planted}) == 10
    assert (
        set(multicentre.rows("select site, signal, field from site_signals where flag = 'red'")) == planted | following
    )


@pytest.mark.parametrize("name", ["sarcopenia", "heart_failure"])
def test_the_small_examples_are_scored_and_have_no_red_flag(example, name):
    assert example(name).rows("select count(distinct site), count(*) filter (flag = 'red') from site_signals") == [
        (3, 0)
    ]


def test_another_unit_is_named_and_is_one_signal(multicentre):
    query = "select signal, flag, message from site_signals where site = 'dunmore' and field = 'creatinine'"
    explained = "Creatinine may be in another unit here, so it has no score for this."
    assert multicentre.rows(query) == [
        ("last_digits", "none", explained),
        ("low_variation", "none", explained),
        ("other_unit", "red", "Creatinine is about 88 times lower than elsewhere; is it in mg/dL?"),
    ]


def test_a_site_that_has_just_opened_has_no_score_and_says_so(multicentre):
    query = "select score, flag, message from site_signals where site = 'larkfield' and signal = 'dropout'"
    assert multicentre.rows(query) == [(None, "none", "Too little data for a score, which needs 5 patients.")]


@pytest.mark.parametrize(
    ("signal", "source"),
    [
        ("queries", "issues"),
        ("missing_values", "issues where check_id = 'missing_value'"),
        ("late_visits", "issues where check_id = 'visit_window'"),
        ("missed_visits", "issues where check_id = 'missing_form' and form = 'clinic_visit'"),
        ("adverse_events", f"forms.adverse_event {WITH_SITE}"),
        ("dropout", f"forms.study_exit {WITH_SITE}"),
    ],
)
def test_the_counts_agree_with_the_other_marts(multicentre, signal, source):
    counted = multicentre.rows(f"select site, numerator from site_signals where signal = '{signal}' and numerator > 0")
    assert dict(counted) == dict(multicentre.rows(f"select site, count(*) from {source} group by site"))


def test_an_implausible_change_is_one_query_with_its_neighbours(multicentre):
    ((record_id, value, message),) = multicentre.rows(
        "select record_id, value, message from issues where check_id = 'implausible_change'"
    )
    assert (record_id, value) == ("101", "92") and "(72 before and 73 after)" in message
