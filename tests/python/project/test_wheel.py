import os
import subprocess
import sys
import zipfile

import pytest

from support import ROOT, Output


def files_in(folder):
    return {path for path in folder.rglob("*") if "__pycache__" not in path.parts}


@pytest.mark.slow
def test_the_wheel_runs_from_any_folder_and_writes_only_to_out(tmp_path):
    site, home, work = (tmp_path / name for name in ("site", "home", "work"))
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    home.mkdir()
    work.mkdir()
    before = files_in(tmp_path)
    environment = os.environ | {
        "PYTHONPATH": str(site),
        "HOME": str(home),
        "TMPDIR": str(home),
        "DBT_LOG_PATH": str(home),
    }
    script = "import studymart.resources as r, studymart.cli.main as m; print(r.resource_folder()); m.main(['demo'])"
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=work, env=environment, capture_output=True, text=True, check=False
    )
    assert ran.returncode == 0 and str(site) in ran.stdout, ran.stderr
    assert Output(work / "output").column("select count(*) from visits") == [200]
    assert all(path.is_relative_to(work / "output") for path in files_in(tmp_path) - before)


def test_help_imports_nothing_heavy():
    script = "import sys, studymart.cli.main; print(*sys.modules)"
    imported = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "typer" in imported and not {"dbt", "duckdb", "pydantic", "pandas", "httpx", "lark"} & set(imported)
