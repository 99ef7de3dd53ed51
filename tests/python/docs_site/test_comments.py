import duckdb
import pytest

from docs_site.awkward import LABEL
from studymart.publish.dbt_docs.columns import describe_tables, limits_text
from studymart.publish.dbt_docs.comments import plan_comments, write_comments

COMMENTS = """
    select table_name || '.' || column_name, comment from duckdb_columns()
    where schema_name = 'forms' or (schema_name = 'main' and table_name in ('visits', 'adverse_events'))
"""


def commented(output, tmp_path, **options):
    copy = output.copy_to(tmp_path / "out")
    with duckdb.connect(copy.folder / "study.duckdb") as db:
        write_comments(db, plan_comments(db, **options))
    return copy


def test_every_column_has_its_variables_facts(heart_failure, tmp_path):
    comments = dict(commented(heart_failure, tmp_path).rows(COMMENTS))
    assert all("Original name: " in comment and "Type: " in comment for comment in comments.values())
    for column in ("visits.cigarettes", "visits.cigarettes_numeric", "enrolment.cigarettes"):
        assert comments[column].startswith("Cigarettes a day")
        assert {"Limits: 1 to 80", "Shown if: [smoker] = '1'"} <= set(comments[column].splitlines())
    assert comments["visits.smoker_bool"].startswith("Current smoker? (as true or false)\n")
    assert "Typed in: smoker_factor, smoker_bool" in comments["visits.smoker"]
    assert "Choices: 1, Female | 2, Male" in comments["visits.sex_factor"]
    assert "Calculation: round(" in comments["visits.bmi"]
    assert "Blank: '', never NULL" in comments["adverse_events.ae_term"]


def test_an_audit_column_names_its_original_title(sarcopenia):
    with duckdb.connect(sarcopenia.folder / "study.duckdb", read_only=True) as db:
        visits, adverse_events = describe_tables(db)
    assert (visits.name, adverse_events.name) == ("visits", "adverse_events")
    (column,) = (column for column in visits.columns if column.name == "med_hba1c_numeric")
    assert (column.headline, column.sql_type) == ("HbA1c (as a number)", "DOUBLE")
    assert column.facts["Original name"] == "6. HbA1c - 611"


def test_awkward_labels_and_repeating_groups_are_commented(awkward, tmp_path):
    output = commented(awkward, tmp_path)
    comments = dict(output.rows(COMMENTS))
    assert comments["visits.age"].splitlines()[0] == LABEL
    (group,) = output.column("select table_name from form_tables where is_group")
    assert comments[f"{group}.repetition"] == "Number of the repetition"
    assert "first repetition, dose1" in comments[f"{group}.dose"]
    assert "Original name: record_id" in comments[f"{group}.record_id"]


def test_a_table_past_the_width_limit_gets_one_counted_notice(heart_failure, tmp_path):
    output = commented(commented(heart_failure, tmp_path / "first", widest=50), tmp_path, widest=50)
    assert output.column("select subject from notices where kind = 'comments_skipped'") == ["visits"]
    assert output.rows("select n_notices from study_summary") == output.rows("select count(*) from notices")
    assert dict(output.rows(COMMENTS))["adverse_events.ae_term"].startswith("What happened")


@pytest.mark.parametrize(
    ("minimum", "maximum", "text"), [("0", "9", "0 to 9"), ("0", None, "at least 0"), (None, "9", "at most 9")]
)
def test_limits_are_worded(minimum, maximum, text):
    assert limits_text(minimum, maximum) == text
