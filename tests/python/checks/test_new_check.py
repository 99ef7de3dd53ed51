"""A check that is added to the project, as docs/architecture.md describes."""

import shutil

from studymart.warehouse import generated, project
from support import ROOT, write_csv

CHECK = "select row_id, form, field, value, 'round_number' as check_id from {{ ref('int_read_cells') }}"


def test_a_check_without_a_wording_stops_the_build_and_is_named(studymart, tmp_path, monkeypatch):
    for name in project.FOLDERS:
        shutil.copytree(ROOT / name, tmp_path / "project" / name)
    for name in project.FILES:
        shutil.copy(ROOT / name, tmp_path / "project")
    (tmp_path / "project" / "models" / "checks" / "chk_round_number.sql").write_text(CHECK)
    checks = generated.built_in_checks() | {"round_number": True}
    monkeypatch.setattr(project, "resource_folder", lambda: tmp_path / "project")
    monkeypatch.setattr(generated, "built_in_checks", lambda: checks)
    table = write_csv(tmp_path / "table.csv", [["Patient ID", "Weight"], ["ZQX1", "70"]])

    result = studymart("run", table, "--out", tmp_path / "out")

    assert result.status == 3
    assert "seeds/checks.csv has no wording for the check round_number." in result.text
    assert "ZQX" not in result.text and not (tmp_path / "out" / "study.duckdb").exists()
