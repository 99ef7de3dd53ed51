from datetime import date

import pytest

from studymart.warehouse.sql import identifier
from support import field, write_dictionary, write_records

KEY_ROLES = "('record', 'event', 'form', 'instance')"


@pytest.fixture(params=["project", "table", "heart_failure", "sarcopenia"])
def output(request, studymart):
    """Asking for `studymart` marks its tests as slow, which a fixture fetched by name cannot."""
    return request.getfixturevalue(request.param)


def tables(output):
    return output.column("select distinct table_name from analysis.dictionary order by 1")


def levels(output, table, column):
    return output.column(f"select unnest(enum_range(first({column}))) from analysis.{table}")


def reasons(output, record_id, table, event=None):
    return dict(
        output.rows(
            "select field, reason || coalesce(' ' || code || ' ' || label, '') from analysis.missing_reasons"
            f" where record_id = '{record_id}' and table_name = '{table}' and coalesce(event, '') = '{event or ''}'"
        )
    )


def test_each_table_has_its_grain_and_the_dictionarys_columns(output):
    for table in tables(output):
        described = f"from analysis.dictionary where table_name = '{table}'"
        keys = ", ".join(output.column(f"select name {described} and role in {KEY_ROLES}"))
        assert output.rows(f"select {keys} from analysis.{table} group by all having count(*) > 1") == []
        built = output.rows(
            "select column_name, split_part(comment, chr(10), 1) from duckdb_columns()"
            f" where schema_name = 'analysis' and table_name = '{table}' order by column_index"
        )
        assert built == output.rows(f"select name, split_part(label, chr(10), 1) {described} order by position")


def test_every_blank_has_one_reason_and_no_value_has_any(output):
    for table in tables(output):
        keys = output.column(
            f"select name from analysis.dictionary where table_name = '{table}' and role in {KEY_ROLES}"
        )
        blanks = [
            (position, row["record_id"], name)
            for position, row in enumerate(output.records(f"from analysis.{table}"), start=1)
            for name, value in row.items()
            if value is None and name not in keys
        ]
        given = f"select row_position, record_id, field from analysis.missing_reasons where table_name = '{table}'"
        assert sorted(output.rows(given)) == sorted(blanks)


def test_every_column_holds_the_cells_that_the_models_chose(output):
    """The tables are lined up with the marts by position, and the cells by key."""
    columns = output.rows(
        "select table_name, name, variable_id, data_type from intermediate.int_analysis_columns where variable_id > 0"
    )
    differences = " union all ".join(
        f"""select '{name}' from (
            select rowid + 1 as row_position, {identifier(name)} as built from analysis.{table}
        ) full join (
            select row_position, shown from intermediate.int_analysis_cells
            inner join intermediate.int_analysis_values using (variable_id, value)
            where table_name = '{table}' and variable_id = {variable_id}
        ) using (row_position)
        where built::varchar is distinct from shown{"::double" * (data_type == "numeric")}::varchar"""
        for table, name, variable_id, data_type in columns
    )
    assert columns and output.column(differences) == []


def test_the_heart_failure_study_counts_patients_and_events(heart_failure):
    assert tables(heart_failure) == ["adverse_events", "medication", "patients", "visits"]
    by_sex = "select sex::varchar, count(*) from {} group by 1 order by 1"
    assert heart_failure.rows(by_sex.format("analysis.patients")) == heart_failure.rows(
        by_sex.format("forms.enrolment")
    )
    counts = [
        heart_failure.column(f"select count(*) from analysis.{name}")[0] for name in ("patients", "adverse_events")
    ]
    assert counts == [48, 18]
    assert levels(heart_failure, "visits", "event_label") == ["Baseline", "Week 4", "Week 12", "Week 26"]


def test_a_patient_has_the_once_only_forms_of_every_event(project):
    assert project.rows("select record_id, site, arm, start_date, sex, ended from analysis.patients") == [
        ("1", "north", "Drug", date(2025, 1, 1), "Male", date(2025, 4, 1)),
        ("2", "south", "Placebo", date(2025, 1, 5), None, None),
        ("10", "north", None, None, None, None),
    ]


def test_visits_have_an_order_and_a_day_and_a_duplicate_is_kept_whole(project):
    assert project.rows("select record_id, event, visit_order, visit_day, weight from analysis.visits") == [
        ("1", "one_arm_1", 1, 2, 80),
        ("1", "two_arm_1", 2, 31, 82),
        ("1", "three_arm_1", 3, 59, 79),
        ("2", "one_arm_1", 1, 0, None),
        ("2", "three_arm_1", 2, 63, 61),
        ("10", "one_arm_1", 1, None, None),
    ]


def test_forced_choices_are_counted(project):
    assert project.notices("analysis_duplicates")["analysis.visits"].startswith("1 row of")
    assert project.notices("analysis_conflicts")["sex"].startswith("1 patient has")
    assert project.notices("analysis_rows_without_id")["analysis.patients"].startswith("1 row has")


def test_what_repeats_has_its_own_table_though_no_file_says_so(project):
    assert tables(project) == ["adverse_events", "extra_arm_1", "patients", "visits", "visits_form"]
    assert project.rows("select event, instance, dose from analysis.visits_form") == [
        ("one_arm_1", 1, 8),
        ("one_arm_1", 3, 20),
        ("two_arm_1", 1, 41),
    ]
    assert project.rows("select instance, visit_day, weight from analysis.extra_arm_1") == [(1, 10, 81), (2, 20, None)]


def test_adverse_events_of_two_forms_are_told_apart_and_none_is_empty(project):
    assert sorted(project.rows("select form, instance, harm, grave, grave_harm from analysis.adverse_events")) == [
        ("grave_harms", 1, None, None, "Stroke"),
        ("harms", 1, "Rash", "No", None),
    ]


def test_a_key_keeps_its_name_and_so_does_the_studys_own_arm(project):
    names = "select field, name from analysis.dictionary where table_name = 'visits' and field like 'event%'"
    assert dict(project.rows(names)) == {"event": "event_3", "event_2": "event_2"}
    assert "event_3" in project.notices("analysis_renamed")["analysis.visits"]
    assert project.column("select name from analysis.dictionary where role = 'arm'") == []


def test_levels_are_ordered_with_no_before_yes_and_keep_their_codes(project):
    assert levels(project, "patients", "smokes") == levels(project, "patients", "kinds___1") == ["No", "Yes"]
    assert levels(project, "patients", "clinic") == ["Other (1)", "St Mary's {{ x }}", "Other (3)"]
    (codes,) = project.column("select codes from analysis.dictionary where name = 'agrees'")
    assert [tuple(each.values()) for each in codes] == [("2", "No"), ("1", "Yes"), ("3", "Unsure")]
    assert project.column("select clinic from analysis.patients") == ["Other (3)", "St Mary's {{ x }}", None]


def test_each_kind_of_blank_has_its_reason(project):
    assert reasons(project, "1", "patients")["note"] == "missing_code UNK Unknown"
    assert reasons(project, "1", "extra_arm_1", "extra_arm_1")["weight"] == "missing_code -99 Not asked"
    second = reasons(project, "2", "patients")
    assert [second[name] for name in ("kinds___1", "ended", "sex")] == [
        "hidden_by_logic",
        "form_not_started",
        "missing",
    ]
    tenth = reasons(project, "10", "patients")
    assert [tenth[name] for name in ("kinds___2", "agrees", "sex")] == [
        "missing_code UNK Unknown",
        "unreadable",
        "form_not_started",
    ]
    assert reasons(project, "2", "visits", "one_arm_1")["weight"] == "unreadable"


def test_a_unit_is_taken_only_from_what_is_one(project, sarcopenia):
    units = dict(project.rows("select name, unit from analysis.dictionary where unit is not null"))
    assert units == {"weight": "kg", "gain": "kg", "visit_day": "days"}
    assert sarcopenia.column("select unit from analysis.dictionary where name = 'med_hba1c'") == ["%"]


def test_a_study_tables_spellings_are_one_level(table):
    assert levels(table, "visits", "med_tired") == ["Never", "Often"]
    assert table.column("select med_walks from analysis.visits") == ["Yes", "No", "Yes", "No", "No", "No"]
    assert table.column("select demo_sex from analysis.patients") == ["Female", "Male", "Female"]


def test_an_answer_that_is_neither_yes_nor_no_is_unreadable(table):
    assert table.column("select med_sleeps from analysis.visits where record_id = 'A'") == ["Yes", "No", None]
    assert reasons(table, "A", "visits", "10")["med_sleeps"] == "unreadable"


def test_days_count_from_the_first_visit_where_it_has_a_date(table):
    assert table.rows("select event, visit_order, visit_day from analysis.visits where record_id < 'C'") == [
        ("1", 1, 0),
        ("2", 2, 10),
        ("10", 3, 31),
        ("1", 1, None),
        ("2", 2, None),
    ]


def test_a_no_is_no_adverse_event_but_stays_an_answer(table):
    assert table.rows("select record_id, event, ae_fall_notes from analysis.adverse_events") == [
        ("A", "2", "Slipped"),
        ("B", "2", "Nearly fell"),
    ]
    assert table.column("select ae_any_fall from analysis.visits") == ["No", "Yes", None, "No", "No", "No"]


def test_a_classic_project_has_its_forms_in_patients(run, tmp_path):
    fields = [field("id", "intake"), field("site", "intake"), field("age", "later"), field("what", "adverse_events")]
    write_dictionary(tmp_path / "in" / "dictionary.csv", fields)
    instance = {"redcap_repeat_instrument": "adverse_events", "redcap_repeat_instance": 1, "what": "Rash"}
    records = [{"id": 1, "site": "Knee", "age": "old", "extra": "x"}, {"id": 1} | instance, {"id": 2} | instance]
    write_records(tmp_path / "in" / "records.csv", records)
    output = run(tmp_path / "in")
    assert output.rows("select record_id, site, age, extra from analysis.patients") == [
        ("1", "Knee", "old", "x"),
        ("2", None, None, None),
    ]
    assert output.rows("select record_id, event, instance, what from analysis.adverse_events") == [
        ("1", None, 1, "Rash"),
        ("2", None, 1, "Rash"),
    ]
