import shutil
import subprocess

import duckdb
import pytest
import rdata

from studymart.publish.formats import rds
from studymart.publish.formats.rds import levels

# rdata reads these classes as plain numbers, and says so.
pytestmark = pytest.mark.filterwarnings("ignore:Missing constructor")

R_CHECKS = r"""
visits <- readRDS("visits.rds")
stopifnot(
    is.data.frame(visits), nrow(visits) == 7,
    identical(visits$note[c(1, 2, 6)], c("=SUM(1,2)", "", NA)),
    identical(visits$weight_numeric[1:2], c(170.1, NA)),
    identical(visits$born_date[1:2], as.Date(c("1899-07-23", NA))),
    identical(visits$seen_at_datetime[1], as.POSIXct("2025-01-02 03:04", tz = "UTC")),
    as.numeric(visits$clock_time[1], units = "hours") == 9.5,
    identical(visits$smokes_bool[c(1, 2, 4)], c(TRUE, FALSE, NA)),
    identical(levels(visits$grade_factor), c("Severe", "Mild", "M\u00e9dium")),
    identical(readRDS("forms/visit.rds")$grade[1], visits$grade_factor[1]),
    is.integer(readRDS("issues.rds")$instance)
)
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="there is no Rscript on PATH")
def test_r_reads_the_types(awkward, tmp_path):
    (tmp_path / "checks.R").write_text(R_CHECKS)
    result = subprocess.run(["Rscript", tmp_path / "checks.R"], cwd=awkward.folder, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_an_independent_reader_finds_the_same_values(awkward):
    visits = rdata.read_rds(awkward.folder / "visits.rds")
    assert list(visits.columns) == awkward.column("select column_name from (describe visits)")
    assert list(visits["grade_factor"].cat.categories) == ["Severe", "Mild", "Médium"]
    for name in ("note", "weight", "grade_factor", "weight_numeric", "smokes_bool"):
        values = visits[name].astype(object).where(visits[name].notna(), None)
        assert list(values) == awkward.column(f"select {name} from visits")


def test_blocks_of_columns_keep_the_rows_together(tmp_path, monkeypatch):
    monkeypatch.setattr(rds, "BLOCK_CELLS", 4)
    with duckdb.connect() as db:
        db.execute("create table t as select range as a, 'x' || range as b, range / 2 as c from range(2)")
        rds.write_rds(db, "t", {}, tmp_path / "t.rds")
    assert rdata.read_rds(tmp_path / "t.rds").to_dict("list") == {"a": [0, 1], "b": ["x0", "x1"], "c": [0, 0.5]}


def test_unlisted_values_follow_the_listed_levels_in_natural_order():
    found = levels(["Never", "Often", "Never"], ["10 days", None, "other", "Often", "2 days"])
    assert found == ["Never", "Often", "2 days", "10 days", "other"]
