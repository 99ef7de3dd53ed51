from importlib.metadata import version
from pathlib import Path

import pytest

from studymart.cli.settings_used import command_after_init, print_settings_used
from studymart.sources.files.discover import discover
from support import write_csv

DICTIONARY = [["original_name", "new_name", "variable_category"], ["Id", "id", "identifier"]]


@pytest.fixture(autouse=True)
def after_init(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_csv(Path("my data/export.csv"), [["Id", "Visit"], ["A", "1"]])
    write_csv(Path("data_dictionary_enhanced.csv"), DICTIONARY)
    Path("study.yml").write_text("name: Mine")


def given(*paths, config=None):
    return discover([Path(path) for path in paths], config and Path(config), None)


def test_files_of_init_that_a_run_passes_over_are_named_with_the_command(capsys):
    print_settings_used("run", given("my data"), {"--strict": True, "--as-of": None})
    printed = capsys.readouterr()
    assert "Settings: none" in printed.out
    assert "studymart run 'my data' data_dictionary_enhanced.csv --config study.yml --strict\n" in printed.err


def test_the_command_that_init_prints_uses_both_files(capsys):
    command = command_after_init(given("my data"), Path(), None)
    assert command == "studymart run 'my data' data_dictionary_enhanced.csv --config study.yml"
    print_settings_used("run", given("my data", "data_dictionary_enhanced.csv", config="study.yml"), {})
    assert capsys.readouterr() == ("Settings: study.yml\n", "")


def test_the_new_dictionary_takes_the_place_of_an_earlier_one():
    write_csv(Path("my data/old.csv"), DICTIONARY)
    command = command_after_init(given("my data"), Path(), None)
    assert command == "studymart run 'my data/export.csv' data_dictionary_enhanced.csv --config study.yml"


def test_version(studymart):
    result = studymart("--version")
    assert (result.status, result.text) == (0, f"studymart {version('studymart')}\n")
