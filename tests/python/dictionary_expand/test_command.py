import csv
import subprocess
import sys
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from studymart.cli.dictionary_expand import expand
from studymart.dictionary.expand.file import TITLES
from studymart.errors import InputError

BRIDGE2AI = Path(__file__).parents[3] / "../shared/reference/dictionaries/bridge2ai.csv"
HEADER = "field_name,form_name,field_type,field_label,branching_logic,Owner\n"
DRUGS = HEADER + 'id,visit,Text," Id,\nplease ",,Ann\ndrug repeat 2 Drug,visit,text,Drug,,Zoë\n'


@pytest.fixture
def source(tmp_path: Path) -> Path:
    path = tmp_path / "in.csv"
    path.write_text(DRUGS, encoding="utf-8")
    return path


def run(*arguments: object) -> str:
    app = typer.Typer()
    app.command()(expand)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


def cells(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_header_plain_rows_and_other_columns_pass_through(source: Path, tmp_path: Path) -> None:
    target = tmp_path / "out.csv"
    assert run(source, target, "-a") == f"Wrote {target}: 3 fields from 2 rows.\n"
    assert cells(target) == [
        *cells(source)[:2],
        ["drug1", "visit", "text", "Drug 1", "", "Zoë"],
        ["drug2", "visit", "text", "Drug 2", "[drug1] <> ''", "Zoë"],
    ]


def test_missing_columns_are_added_in_redcaps_order(source: Path, tmp_path: Path) -> None:
    run(source, tmp_path / "out.csv", "-p")
    header, _, _, box, _ = cells(tmp_path / "out.csv")
    assert header[:6] == [
        "field_name",
        "form_name",
        "Section Header",
        "field_type",
        "field_label",
        TITLES["choices_or_calculation"],
    ]
    assert (header[18:], box[0], box[5], box[18]) == (["Owner"], "drug1_another", "1, Yes", "")


@pytest.mark.parametrize("flags", [[], ["-a"], ["-p"]])
def test_expanding_again_changes_nothing(source: Path, tmp_path: Path, flags: list[str]) -> None:
    run(source, tmp_path / "once.csv", *flags)
    run(tmp_path / "once.csv", tmp_path / "twice.csv")
    assert (tmp_path / "twice.csv").read_bytes() == (tmp_path / "once.csv").read_bytes()


def test_excels_semicolons_and_encoding_become_redcaps(source: Path, tmp_path: Path) -> None:
    source.write_text("field_name;form_name;field_type;field_label\nid;visit;text;Nº, é\n", encoding="cp1252")
    assert "read as cp1252" in run(source, tmp_path / "out.csv")
    assert cells(tmp_path / "out.csv")[1] == ["id", "visit", "text", "Nº, é"]


@pytest.mark.skipif(not BRIDGE2AI.exists(), reason="../shared/reference/dictionaries is absent")
def test_a_real_dictionary_keeps_every_cell(tmp_path: Path) -> None:
    run(BRIDGE2AI, tmp_path / "out.csv")
    assert cells(tmp_path / "out.csv") == cells(BRIDGE2AI)


@pytest.mark.parametrize(
    ("text", "target", "flags", "message"),
    [
        (DRUGS + " endrepeat,,,,,\n", "out.csv", [], "in.csv, row 4: this 'endrepeat' closes no group"),
        ("id,age\n1,2\n", "out.csv", [], "not a data dictionary"),
        (DRUGS, "out.csv", ["-a", "-p"], "Give one of them"),
        (DRUGS, "in.csv", [], "would replace the input"),
        (DRUGS, "absent/out.csv", [], "cannot be written"),
        (DRUGS, "folder", [], "cannot be written"),
    ],
)
def test_an_error_writes_nothing(tmp_path: Path, text: str, target: str, flags: list[str], message: str) -> None:
    files = {"in.csv": text, "out.csv": "earlier"}
    for name, content in files.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match=message):
        run(tmp_path / "in.csv", tmp_path / target, *flags)
    assert {path.name: path.read_text(encoding="utf-8") for path in tmp_path.rglob("*") if path.is_file()} == files


def test_slow_imports_wait_until_they_are_needed(source: Path, tmp_path: Path) -> None:
    script = f"""
import sys
from pathlib import Path
from studymart.cli.dictionary_expand import expand
expand(Path({str(source)!r}), Path({str(tmp_path / "out.csv")!r}), auto=True)
assert "inflect" not in sys.modules
expand(Path({str(source)!r}), Path({str(tmp_path / "out.csv")!r}))
assert "inflect" in sys.modules and not {{"dbt", "duckdb", "pandas"}} & set(sys.modules)
"""
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (0, "")
