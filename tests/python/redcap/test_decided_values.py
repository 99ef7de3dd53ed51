"""What staging models decide must reach the cells, the notices and the loader. Their unit tests have the rules."""

import pytest

from redcap.loading import write_study
from support import field

FIELDS = [
    field("id", "entry"),
    field("size", "entry", validation="integer", max="20,000"),
    field("home", "entry", "radio", choices="EU, Europe | NA, North America"),
    field("trips", "entry", "checkbox", choices="EU, Europe | NA, North America"),
    field("mg", "dose", validation="number"),
]
# readr wrote this report. It has no repeat columns, and the ticks of a checkbox in one cell.
REPORT = "id,size,home,trips,mg;;1,25000,NA,NA,NA;;1,NA,NA,NA,10;;1,NA,NA,NA,20;;2,15000,EU,EU,NA;;2,NA,NA,NA,30"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    files = {"a_csv": "id,size;;9,1", "b_csv": REPORT, "copy_csv": REPORT}
    return write_study(
        tmp_path_factory.mktemp("study"), FIELDS, repeats_csv="form_name,custom_form_label;;dose,", **files
    )


@pytest.fixture(scope="module")
def output(run, study):
    return run(study)


def test_na_is_a_code_only_on_the_forms_that_were_opened(output):
    assert output.rows("select id, home, trips___na from forms.entry order by id") == [
        ("1", "North America", True),
        ("2", "Europe", False),
        ("9", None, False),
    ]
    assert "a code of home, trips." in output.notices("na_is_a_code")["b.csv"]


def test_the_instances_are_numbered_and_get_their_table(output):
    doses = output.rows("select record_id, instance, mg from analysis.dose order by all")
    assert doses == [("1", 1, 10), ("1", 2, 20), ("2", 1, 30)]
    assert output.notices("instances_inferred").keys() == {"b.csv", "copy.csv"}
    assert output.notices("same_records").keys() == {"copy.csv"}


def test_raw_holds_neither_decision(output):
    (cells,) = output.column("select cells from raw.rows where file_id = 2 and line = 3")
    assert cells.split("\x1f") == ["1", "", "NA", "", "10", ""]


def test_the_limit_is_checked_and_offered_as_it_is_meant(output, studymart, study, tmp_path):
    assert output.column("select value from issues where check_id = 'out_of_range'") == ["25000"]
    assert "is read as 20000" in output.notices("limit_assumed")["size"]
    assert studymart("init", study, "--out", tmp_path).status == 0
    assert "max: 20000" in (tmp_path / "study.yml").read_text()
