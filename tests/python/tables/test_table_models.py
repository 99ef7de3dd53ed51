"""Forms and the further parts of `visits` as dbt models."""

import duckdb
import jinja2
import pytest

from studymart.warehouse.table_models import jinja_text, model_names
from support import AS_OF, EXAMPLES, Output, field, plain_dbt, write_csv, write_dictionary, write_records


@pytest.fixture(scope="module")
def one_form(studymart, tmp_path_factory):
    """What plain dbt builds for one form, with the wide tables in batches of a few dozen rows."""
    folder = tmp_path_factory.mktemp("one_form")
    assert studymart("load", EXAMPLES / "heart_failure", "--out", folder / "out", "--as-of", AS_OF).status == 0
    command = ["build", "--select", "+forms__enrolment", "--no-write-json"]
    command += ["--exclude", "test_type:generic", "test_type:unit", "--vars", "cells_per_batch: 200"]
    command += ["--target-path", folder / "target", "--log-path", folder / "target"]
    built = plain_dbt(*command, STUDYMART_OUT=folder / "out")
    assert built.returncode == 0, built.stdout
    return Output(folder / "out")


def test_one_form_is_built_by_its_name(one_form, heart_failure):
    assert one_form.column("select table_name from duckdb_tables() where schema_name = 'forms'") == ["enrolment"]
    assert one_form.rows("from forms.enrolment") == heart_failure.rows("from forms.enrolment")


@pytest.mark.parametrize("table", ["visits", "adverse_events"])
def test_batches_give_the_same_table(one_form, heart_failure, table):
    batch_rows = one_form.column(f"select batch_rows from intermediate.int_table_columns where table_name = '{table}'")
    assert batch_rows[0] < len(heart_failure.rows(f"from {table}"))
    assert one_form.rows(f"from {table}") == heart_failure.rows(f"from {table}")


def test_the_invariant_sees_a_changed_value(one_form, tmp_path):
    (invariant,) = (one_form.folder.parent / "target" / "compiled").rglob("no_recorded_value_is_changed.sql")
    with duckdb.connect(one_form.copy_to(tmp_path / "out").folder / "study.duckdb") as db:
        assert db.sql(invariant.read_text()).fetchall() == []
        db.execute("update visits set sex = sex || '0' where rowid = 0")
        assert len(db.sql(invariant.read_text()).fetchall()) == 1


def test_a_form_takes_its_fields_from_all_parts_of_visits_as_entered(run, tmp_path):
    fields = [field("id", "Größe"), field("rowid", "Größe", validation="integer"), field("filled", "Größe")]
    fields += [field(f"item_{number}", "visits") for number in range(5000)]
    write_dictionary(tmp_path / "dictionary.csv", fields)
    first = {"id": "1", "redcap_event_name": "a_arm_1", "rowid": "7", "item_0": "first", "item_4999": "last"}
    second = {"id": "1", "redcap_event_name": "b_arm_1", "filled": "x", "item_2500": "middle"}
    header = ["id", "redcap_event_name", *(each["name"] for each in fields[1:])]
    write_records(tmp_path / "records.csv", [first, second], header)
    (tmp_path / "study.yml").write_text("time_invariant: [rowid, item_4999]")
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "both.sql").write_text(
        "select form.rowid, item_4999 from {{ ref('forms__Größe') }} as form positional join {{ ref('visits_6') }}",
        encoding="utf-8",
    )
    output = run(tmp_path)
    assert output.rows("select rowid_numeric, filled, item_0, item_1 from visits") == [
        (7, "", "first", None),
        (7, "x", "", None),
    ]
    assert output.rows("from forms.Größe") == [("1", "a_arm_1", 7, None), ("1", "b_arm_1", None, "x")]
    assert output.rows("select item_0, item_2500, item_4999 from forms.visits") == [
        ("first", None, "last"),
        (None, "middle", None),
    ]
    assert output.rows("from study.study.both") == [(7, "last"), (None, "last")]
    assert "visits_6" in output.notices("visits_split")["visits"]


def test_a_wide_study_table_has_a_part_for_each_thousand_variables(run, tmp_path):
    header = ["Client ID", "Visit No", *(f"Item {number} score" for number in range(5001))]
    write_csv(tmp_path / "study.csv", [header, ["P1", 1, *(f"text {number}" for number in range(5001))]])
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "last.sql").write_text("from {{ ref('analysis__visits_part_6') }}")
    output = run(tmp_path)
    ((name, table),) = output.rows("select name, table_name from data_dictionary order by position desc limit 1")
    assert table == "visits_6" and output.column(f"select {name} from visits_6") == ["text 5000"]
    homes = output.rows("select name, table_name from analysis.dictionary where role is null")
    assert len(homes) == 5001 and (homes[0][1], homes[-1]) == ("visits", (name, "visits_part_6"))
    for number in (0, 2500, 5000):
        query = "select record_id, event, {} from analysis.{}".format(*homes[number])
        assert output.rows(query) == [("P1", "1", f"text {number}")]
    assert output.column(f"select {name} from study.study.last") == ["text 5000"]
    assert "6 parts" in output.notices("analysis_split")["analysis.visits"]


def test_a_models_name_is_plain_short_and_unique():
    names = model_names(["a b", "a_b", "A/b", "größe", "長" * 100, "長" * 101])
    assert [names[table] for table in ("a_b", "größe")] == ["forms__a_b", "forms__größe"]
    assert len({name.lower() for name in names.values()}) == 6
    assert all(name.isidentifier() and len(name.encode()) < 240 for name in names.values())


@pytest.mark.parametrize("text", ["labs", "größe", """'"\\ {{ 1/0 }} {% if %} #} \n\U0001f600"""])
def test_a_name_stays_text_in_jinja(text):
    assert jinja2.Template("{{ " + jinja_text(text) + " }}").render() == text
