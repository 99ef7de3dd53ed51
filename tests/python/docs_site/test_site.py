import json
import re
import stat
from importlib.resources import files

import duckdb
import pytest

from docs_site.awkward import LABEL, SECRET
from docs_site.browsing import chromium, watched_page
from studymart.publish.dbt_docs.artifacts import add_texts
from studymart.publish.dbt_docs.build import LESS_COMFORT, PLAIN_PAGE, write_site
from studymart.publish.dbt_docs.columns import Column, Table
from studymart.publish.dbt_docs.page import SAFETY_EDITS
from support import ROOT


def own_files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def site(awkward, studymart, tmp_path_factory):
    """Written while a reader has the database open."""
    folder = awkward.copy_to(tmp_path_factory.mktemp("docs") / "out").folder
    with duckdb.connect(folder / "study.duckdb", read_only=True):
        result = studymart("docs", "--out", folder)
    assert result.status == 0 and "Warning" not in result.text, result.text
    return folder / "docs" / "index.html"


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture
def page(browser, site):
    with watched_page(browser, site.as_uri()) as opened:
        yield opened


def artifact(site, name):
    text = site.read_text(encoding="utf-8")
    return json.JSONDecoder().raw_decode(text, re.search(rf'{name}:(?=\{{")', text).end())[0]


def test_only_the_private_page_is_added(site, awkward):
    before, after = own_files(awkward.folder), own_files(site.parents[1])
    changed = {path.as_posix() for path in before.keys() | after.keys() if before.get(path) != after.get(path)}
    assert changed == {"docs/index.html", ".written"}
    assert [stat.S_IMODE(path.stat().st_mode) for path in (site.parent, site)] == [0o700, 0o600]


def test_the_site_holds_no_value_and_no_path(site):
    text = site.read_text(encoding="utf-8")
    for private in (SECRET, "2025-03-01 14:30", str(ROOT), site.parents[2].name, ".building"):
        assert private not in text
    assert "model.study.study_check_named" in artifact(site, "manifest")["nodes"]


def test_every_column_is_described(site, awkward):
    nodes, catalog = artifact(site, "manifest")["nodes"], artifact(site, "catalog")["nodes"]
    forms = {
        f"forms.{name}": f"model.study.forms__{name}" for name in awkward.column("select table_name from form_tables")
    }
    assert len(forms) == 2
    for table, model in ({name: f"model.studymart.{name}" for name in ("visits", "adverse_events")} | forms).items():
        described = nodes[model]["columns"]
        assert list(described) == list(catalog[model]["columns"])
        assert list(described) == awkward.column(f"describe {table}")
        assert all(column["description"] for column in described.values())


def test_the_analysis_tables_have_their_labels(site, awkward):
    columns = artifact(site, "manifest")["nodes"]["model.studymart.analysis__patients"]["columns"]
    assert list(columns) == awkward.column("describe analysis.patients")
    assert columns["age"]["description"] == f"{LABEL}\nType: numeric\nForm: intake"


def test_a_category_does_not_spell_out_its_levels(site, awkward):
    assert awkward.column("select typeof(arm) from analysis.patients")[0].startswith("ENUM(")
    types = {
        column["type"] for node in artifact(site, "catalog")["nodes"].values() for column in node["columns"].values()
    }
    assert {name for name in types if "ENUM" in name} == {"ENUM"}
    assert "Plain" not in json.dumps(artifact(site, "catalog"))


def test_texts_are_added_to_models_but_no_model_is(site):
    manifest = artifact(site, "manifest")
    before, columns = set(manifest["nodes"]), [Column("x", "DOUBLE", "Ex", {"Type": "numeric"})]
    add_texts(manifest, [Table("main", "visits", columns), Table("main", "visits_2", columns)], [])
    assert manifest["nodes"]["model.studymart.visits"]["columns"]["x"]["description"] == "Ex\nType: numeric"
    assert set(manifest["nodes"]) == before


@pytest.fixture
def write_with_dbt_page(site, awkward, tmp_path):
    """The site's warnings and address, had dbt's page been changed by a function."""

    def write(change):
        for name in ("manifest", "catalog"):
            (tmp_path / f"{name}.json").write_text(json.dumps(artifact(site, name)), encoding="utf-8")
        template = (files("dbt.task.docs") / "index.html").read_text(encoding="utf-8")
        (tmp_path / "index.html").write_text(change(template), encoding="utf-8")
        with duckdb.connect(awkward.folder / "study.duckdb", read_only=True) as db:
            return write_site(db, tmp_path, tmp_path / "site.html"), tmp_path / "site.html"

    return write


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('<span marked="column.description">', '<span class="new" marked="column.description">'),
        (".highlight=function", ".highlight = function"),
        ("CATALOG.JSON INLINE DATA", "CATALOG"),
        ("<head>", "<script></script><head>"),
    ],
)
def test_a_dbt_page_that_cannot_be_made_safe_gives_a_plain_one(write_with_dbt_page, browser, old, new):
    warnings, path = write_with_dbt_page(lambda template: template.replace(old, new))
    assert warnings == [PLAIN_PAGE]
    assert SECRET not in path.read_text(encoding="utf-8")
    with watched_page(browser, path.as_uri()) as page:
        assert page.title() == f"{LABEL}: data dictionary"
        assert page.locator("script, img").count() == 0
        assert {"analysis.patients", "visits", "forms.intake"} <= set(page.get_by_role("link").all_inner_texts())
        text = page.locator("th:text-is('age_numeric') + td").inner_text()
        assert text.splitlines()[:2] == [f"{LABEL} (as a number)", "Original name: age"]


def test_a_dbt_page_that_only_lacks_a_comfort_is_still_used(write_with_dbt_page, browser):
    def respace(template):
        return template.replace(".columnFilter=", ".columnFilter =").replace("{{ column.desc", "{{column.desc")

    warnings, path = write_with_dbt_page(respace)
    assert warnings == [LESS_COMFORT]
    with watched_page(browser, path.as_uri()) as page:
        page.get_by_placeholder("Search for models").fill("catalog.json inline")
        page.locator(".search-result", has_text="forms__intake").first.click()
        page.locator(".column-row", has_text="catalog.json inline").first.click()
        assert page.locator(".study-text:visible").inner_text().splitlines()[0] == LABEL


def test_the_command_warns_once_of_an_unknown_page_and_ends_well(awkward, studymart, tmp_path, monkeypatch):
    monkeypatch.setitem(SAFETY_EDITS, "what no page of dbt holds", "")
    folder = awkward.copy_to(tmp_path / "out").folder
    result = studymart("docs", "--out", folder)
    assert result.status == 0 and PLAIN_PAGE in result.text and result.text.count("Warning") == 1
    assert "age_numeric" in (folder / "docs" / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("content", "message"), [(None, "no output here"), (b"junk", "cannot be opened")])
def test_a_folder_without_a_study_is_refused(studymart, tmp_path, content, message):
    if content:
        (tmp_path / "study.duckdb").write_bytes(content)
    result = studymart("docs", "--out", tmp_path)
    assert result.status == 2 and message in result.text
    assert not (tmp_path / "docs").exists()


def test_the_overview_leads_to_columns_whose_labels_stay_text(page):
    assert page.locator("[marked=overview_md] h1").inner_text() == LABEL
    assert page.title() == f"{LABEL}: data dictionary"
    page.locator("[marked=overview_md]").get_by_role("link", name="visits", exact=True).click()
    row = page.locator(".column-row", has_text="age_numeric")
    assert f"{LABEL} (as a number)" in row.inner_text()
    row.click()
    lines = page.locator(".study-text:visible").inner_text().splitlines()
    assert lines[:2] == [f"{LABEL} (as a number)", "Original name: age"] and "Limits: at least 18" in lines


def test_a_form_table_is_found_by_its_column(page):
    page.get_by_placeholder("Search for models").fill("woke")
    page.locator(".search-result", has_text="forms__intake").first.click()
    assert "TIME" in page.locator(".column-row", has_text="woke").inner_text()
    marked = page.evaluate("markMatches('<b>old & bold', 'bold')")
    assert marked == '&#60;b&#62;old &#38; <span class="search-result-match">bold</span>'


def test_a_search_by_label_names_the_columns(page):
    page.get_by_placeholder("Search for models").fill("catalog.json inline")
    found = page.locator(".search-result", has_text="forms__intake").locator(".sub-results").first
    assert found.inner_text().split() == ["columns:", "age"]


def test_the_graph_opens_on_the_public_tables(page):
    page.locator(".launcher-btn a").click()
    drawn = "[...document.querySelectorAll('div')].find(each => each._cyreg)?._cyreg.cy.nodes(':visible')"
    page.wait_for_function(f"() => {drawn}?.length > 0")
    shown = set(page.evaluate(f"{drawn}.map(node => node.data('name'))"))
    assert {"visits", "issues", "forms__intake"} <= shown and len(shown) < 40
    assert not [name for name in shown if name.startswith(("stg_", "chk_"))]
