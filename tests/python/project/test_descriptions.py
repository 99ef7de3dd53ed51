"""Every model, macro and seed is described and tested, and every command and setting is in the docs."""

import re

import pytest
import typer
import yaml

from studymart.cli.main import app
from studymart.config.model import Checks, Config
from support import ROOT


def text_of(*patterns):
    return "\n".join(path.read_text() for pattern in patterns for path in ROOT.glob(pattern))


def described(folder):
    files = (yaml.safe_load(path.read_text()) for path in (ROOT / folder).rglob("*.yml"))
    return {entry["name"] for file in files for entry in file.get(folder, []) if entry.get("description")}


def commands(group, prefix="studymart"):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", command


MODELS = {path.stem for path in (ROOT / "models").rglob("*.sql")}
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_models_seeds_and_macros_are_described():
    assert described("models") == MODELS
    assert described("seeds") == {path.stem for path in (ROOT / "seeds").glob("*.csv")}
    assert set(re.findall(r"{%-? macro (\w+)", text_of("macros/*.sql"))) <= described("macros")


def test_every_model_has_a_dbt_test():
    tests = text_of("tests/unit/**/*.sql", "tests/invariants/*.sql")
    tested = {*re.findall(r"ref\('(\w+)'\)", tests), *re.findall(r"model: (\w+)", text_of("models/**/*.test.yml"))}
    files = (yaml.safe_load(path.read_text()) for path in ROOT.glob("models/**/*.yml"))
    tested |= {entry["name"] for file in files for entry in file.get("models", []) if "data_tests" in str(entry)}
    assert MODELS - tested == set()


def test_views_do_not_name_their_database():
    """dbt's own `view` would, and the view would then fail in a file that was renamed."""
    assert re.findall(r"materialized\W+view", text_of("models/**/*.*", "dbt_project.yml")) == []


def test_every_command_and_option_is_documented():
    reference = text_of("docs/commands.md")
    for name, command in commands(typer.main.get_command(app)):
        assert name in reference
        for parameter in command.params:
            assert not parameter.opts[0].startswith("-") or any(option in reference for option in parameter.opts)


def test_every_setting_and_check_is_documented():
    assert [key for key in Config.model_fields if f"`{key}`" not in text_of("docs/study-yml.md")] == []
    assert [check for check in Checks().each() if f"`{check}" not in text_of("docs/checks.md")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_a_heading_find_it(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text())
    assert [(name, anchor) for name, anchor in links if anchor not in anchors(page.parent / (name or page.name))] == []


def test_the_readme_lists_every_page():
    assert [
        page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in text_of("README.md")
    ] == []
