"""The example studies, from a run to what a statistician reads."""

import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

import studymart
from studymart.publish.formats.statistical_names import STATA, legal_names
from support import ROOT

COMMANDS = {"python": [sys.executable], "r": ["Rscript"]}


@pytest.mark.parametrize("language", COMMANDS)
def test_the_docs_make_a_baseline_table_by_arm(language, heart_failure, export, tmp_path):
    if not shutil.which(COMMANDS[language][0]):
        pytest.skip("there is no Rscript on PATH")
    (code,) = re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)
    assert len([line for line in code.splitlines() if line]) <= 10
    (tmp_path / "baseline").write_text(code)
    (tmp_path / "output").symlink_to(heart_failure.folder)
    export(heart_failure.folder, formats="rds", folder=tmp_path / "for_analysis")
    result = subprocess.run([*COMMANDS[language], "baseline"], cwd=tmp_path, capture_output=True, text=True, check=True)
    arms, sizes, women, ages = zip(
        *heart_failure.rows("""
            select allocation, count(*), count_if(sex = 'Female'), format('{:.1f} ({:.1f})', avg(age), stddev(age))
            from analysis.patients where allocation is not null group by allocation order by allocation
        """),
        strict=True,
    )
    printed = [" ".join(line.split()) for line in result.stdout.splitlines()]
    for row in (arms, ("Patients", *sizes), ("age", *ages), ("sex: Female", *women)):
        assert any(line.endswith(" ".join(map(str, row))) for line in printed), result.stdout


@pytest.mark.parametrize("name", ["sarcopenia", "heart_failure"])
def test_every_cell_and_reason_reaches_stata(name, example, export):
    output = example(name)
    folder, study = export(output.folder, formats="dta"), studymart.open(output.folder)
    for table in output.column("select distinct table_name from analysis.dictionary"):
        wanted, path = study.table(table), folder / f"{table}.dta"
        found = pd.read_stata(path)
        assert list(found) == list(legal_names(list(wanted), STATA).values())
        for (_, values), (_, read) in zip(wanted.items(), found.items(), strict=True):
            is_time = values.dtype == object
            read = read.dt.time if is_time else read.astype(object).replace("", None)
            assert list(read.isna()) == list(values.isna()) and list(read.dropna()) == list(values.dropna())
        raw = pd.read_stata(path, convert_missing=True, convert_categoricals=False, convert_dates=False)
        n_tagged = sum(bool(re.fullmatch(r"\.[a-z]", str(cell))) for cell in raw.to_numpy().flat)
        assert [n_tagged] == output.column(f"""
            select count(*) from analysis.missing_reasons as blanks
            join duckdb_columns() as columns on (blanks.table_name, blanks.field) = (columns.table_name, column_name)
            where schema_name = 'analysis' and blanks.table_name = '{table}' and reason != 'missing'
                and data_type != 'VARCHAR'
        """)
