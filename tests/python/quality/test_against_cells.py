"""The marts count from sparse tables. Here the same figures come from the dense `cells`, the plain way."""

import pytest

# One row per row and field; `cells` has one per box, and calls an unticked box a value.
FIELD_CELLS = """
    with boxes as (
        select cells.* exclude (field), dictionary.field as variable, dictionary.data_type = 'checkbox' as is_box
        from cells inner join data_dictionary as dictionary on cells.field = dictionary.name
    )
    select record_id, event, variable, state from boxes where not is_box
    union all
    select record_id, event, variable, case
        when bool_or(state = 'missing_code') then 'missing_code'
        when bool_or(value = '1') then any_value(state) filter (value = '1')
        when bool_or(state = 'hidden_by_logic') then 'hidden_by_logic'
        when bool_or(state = 'value') then 'unticked'
        else 'form_not_started'
    end
    from boxes where is_box group by record_id, event, instance, variable
"""
QUESTION_CELLS = f"from ({FIELD_CELLS}) inner join quality_by_variable using (variable) where is_question"
IS_ANSWER = "state in ('value', 'missing_code', 'filled')"
STATES = {
    "value": "n_value",
    "missing_code": "n_missing_code",
    "filled": "n_filled",
    "not_this_visit": "n_not_this_visit",
    "never_recorded": "n_never_recorded",
    "unticked": "n_unticked",
    "hidden_by_logic": "n_hidden",
    "form_not_started": "n_form_not_started + n_not_due",
}


@pytest.fixture(params=["sarcopenia", "heart_failure", "awkward"])
def study(request, studymart):
    """Asking for `studymart` marks its tests as slow, which a fixture fetched by name cannot."""
    return request.getfixturevalue(request.param)


def test_each_variable_has_the_states_of_its_cells(study):
    counts = ", ".join(f"count(*) filter (state = '{state}')" for state in STATES)
    dense = study.rows(f"""
        select variable, count(*), {counts} from ({FIELD_CELLS})
        where variable != 'record_id' group by variable order by variable
    """)
    assert dense == study.rows(
        f"select variable, n_cells, {', '.join(STATES.values())} from quality_by_variable order by 1"
    )


def test_the_awkward_study_has_every_state(awkward):
    (totals,) = awkward.records("select sum(columns('^n_')) from quality_by_variable")
    assert all(totals.values())


def test_each_patient_has_the_states_of_their_cells(study):
    states = ("filled", "not_this_visit", "never_recorded")
    counts = ", ".join(f"count(*) filter (state = '{state}')" for state in states)
    dense = study.rows(f"""
        select record_id, count(*) filter ({IS_ANSWER}), {counts} {QUESTION_CELLS} and record_id is not null
        group by record_id order by record_id
    """)
    columns = ", ".join(STATES[state] for state in states)
    assert dense == study.rows(f"select record_id, n_answered, {columns} from quality_by_patient order by 1")


def test_each_instrument_and_visit_has_the_answers_of_its_cells(study):
    dense = study.rows(f"select event, instrument, count(*) {QUESTION_CELLS} and {IS_ANSWER} group by all order by all")
    assert dense == study.rows("""
        select event, cell.instrument, cell.n_answered from quality_by_visit, unnest(instruments) as cells (cell)
        where cell.n_answered > 0 order by all
    """)


def test_visits_and_variables_agree_on_what_was_asked(study):
    assert study.rows("select sum(n_asked) from quality_by_variable where is_question") == study.rows(
        "select sum(cell.n_asked) from quality_by_visit, unnest(instruments) as cells (cell)"
    )


def test_patients_are_complete_partial_or_none_by_their_cells(sarcopenia):
    dense = sarcopenia.rows(f"""
        select instrument, count_if(share = 1), count_if(share > 0 and share < 1), count_if(share = 0)
        from (
            select instrument, record_id, avg(({IS_ANSWER})::integer) as share
            {QUESTION_CELLS} and record_id is not null and instrument is not null group by all
        )
        group by instrument order by instrument
    """)
    assert dense == sarcopenia.rows("select instrument, columns('^n_patients_') from quality_by_instrument order by 1")
