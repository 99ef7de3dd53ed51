import re

from exports.small_output import LONG_LABEL, LONG_NAME, category, column, write_output
from report.conftest import browser

__all__ = ["browser"]


def test_no_value_of_an_identifier_or_of_free_text_is_shown(exported):
    page = (exported / "codebook.html").read_text()
    text = re.sub(r"<[^>]*>", " ", page)
    secrets = ("Quillfeather", "Ottoline", "1931", "1901", "007", "SUM(", "Notiz", "שלום", "9007199254740993")
    assert [secret for secret in secrets if secret in text] == []
    assert "Ottoline" not in (exported / "dictionary.csv").read_text()


def test_no_value_slips_in_through_a_formula_or_a_stray_answer(export, tmp_path):
    patients = [
        column("record_id", "varchar", ["Q17", "Q18"], role="record", field="study_id"),
        column("picked", "double", [1, 0], definition="if([study_id] = 'Q17', 1, 0)"),
        category("hand", {"1": "Right", "Ask Imre": "Ask Imre"}, ["Right", "Ask Imre"], listed_labels=["Right"]),
    ]
    page = (export(write_output(tmp_path, {"patients": patients}), formats="sav") / "codebook.html").read_text()
    assert "Q17" not in page and "Imre" not in page
    assert "if([study_id] = (not shown), 1, 0)" in page and "an unlisted answer" in page


def test_each_variable_is_described_on_a_page_that_stands_alone_and_fits_paper(exported, browser):
    page, requests = browser.new_page(viewport={"width": 688, "height": 1000}), []
    page.on("request", lambda request: requests.append(request.url))
    page.emulate_media(media="print")
    page.goto((exported / "codebook.html").as_uri())

    def row(name):
        return page.locator(f"#table-1 .variables > tbody > tr:has(b:text-is('{name}'))")

    def said(name):
        return " ".join(row(name).inner_text().split())

    assert page.inner_text("h1") == "Small <study>" and "<b>Smokes?</b>" in said("smoker")
    assert "3 Severe 1 1 Mild 3 7 Médium 0 Filled 4 Missing 1 Not done (-99) 1" in said("grade")
    assert "R Right Stata: 1 3" in said("side")
    assert "Derived: [lbs] * 0.4536 number unit: kg" in said("weight") and "Hidden by logic 1" in said("weight")
    assert LONG_LABEL in said(LONG_NAME) and "In Stata: cog_phq9_often_littl_energy_x337" in said(LONG_NAME)
    assert "0 3 median 1, mean 1.2, SD 1.304" in said(LONG_NAME) and row(LONG_NAME).locator("svg").is_visible()
    assert "1899-12-30 2025-03-04" in said("seen")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth") and len(requests) == 1
