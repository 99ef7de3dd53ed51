"""The copy of the project that a command builds from."""

import pytest
import yaml

from studymart.warehouse import project
from support import ROOT


@pytest.mark.parametrize(("is_described", "further"), [(False, set()), (True, {"a.yml"})])
def test_unit_tests_are_left_out_and_descriptions_are_only_for_the_docs(tmp_path, monkeypatch, is_described, further):
    texts = {"a.sql": "", "a.yml": "models: []", "a.test.yml": "unit_tests: []", "raw.yml": "models: []\nsources: []"}
    (tmp_path / "models").mkdir()
    for name, text in texts.items():
        (tmp_path / "models" / name).write_text(text)
    for name in project.FILES:
        (tmp_path / name).touch()
    monkeypatch.setattr(project, "resource_folder", lambda: tmp_path)
    project.copy_project(tmp_path / "copy", is_described=is_described)
    assert {path.name for path in (tmp_path / "copy" / "models").iterdir()} == {"a.sql", "raw.yml"} | further


def test_the_yaml_that_a_run_leaves_out_changes_nothing_that_is_built():
    """Any other setting belongs in the model's own config() or in dbt_project.yml."""
    left_out = [path for path in (ROOT / "models").rglob("*.yml") if project.only_describes(path)]
    assert left_out
    for path in left_out:
        for model in yaml.load(path.read_bytes(), yaml.CSafeLoader)["models"]:
            assert model.keys() <= {"name", "description", "columns", "data_tests", "config"}, model["name"]
            assert model.get("config", {}).keys() <= {"contract"}, model["name"]
