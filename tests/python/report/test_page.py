"""The report as a browser shows it."""

import json

from quality.awkward import MARKUP
from redcap.exports import without_records
from support import field, write_dictionary, write_records

ISSUE_ROWS = "#issues tbody tr:visible"


def cells(page, rows):
    return [[text.strip() for text in row.locator("th, td").all_inner_texts()] for row in page.locator(rows).all()]


def test_it_leads_with_what_needs_attention(show, heart_failure):
    page = show(heart_failure)
    sections = page.eval_on_selector_all("section", "all => all.map(section => section.id)")
    assert sections == ["open", "systematic", "sites", "completeness", "retention", "notices", "issues"]
    assert page.locator(".tile strong").all_inner_texts()[:2] == [str(len(heart_failure.rows("from issues"))), "1"]
    assert cells(page, "#systematic tbody tr") == [["Riverside", "Missing NYHA class", "nyha", "4 of 16", "25%"]]


def test_the_heat_map_leaves_out_what_is_not_due(show, heart_failure):
    assert ["Blood Tests", "100%", "", "97%", "100%", ""] in cells(show(heart_failure), ".heat tbody tr")


def test_the_search_wants_every_word(show, heart_failure):
    page = show(heart_failure)
    page.fill("#search", "RIVERSIDE missing nyha")
    assert page.locator(ISSUE_ROWS).count() == 4
    assert page.inner_text("#matches").startswith("4 of ")
    page.fill("#search", "")
    assert page.locator(ISSUE_ROWS).count() == len(heart_failure.rows("from issues"))


def test_it_is_whole_without_javascript(show, sarcopenia):
    page = show(sarcopenia, java_script_enabled=False)
    assert page.locator(ISSUE_ROWS).count() == len(sarcopenia.rows("from issues"))
    assert page.is_hidden("#search")


def test_it_fits_a_phone(show, sarcopenia):
    page = show(sarcopenia, viewport={"width": 420, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 420
    assert page.eval_on_selector(".scroll", "list => list.scrollWidth == list.clientWidth")
    page.fill("#search", "no issue has these words")
    assert page.locator(".issues tbody tr:visible").count() == 0


def test_markup_in_the_data_stays_text(show, awkward):
    page = show(awkward)
    assert page.evaluate("window.hacked") is None
    assert page.inner_text("h1").startswith("</title><script>")
    assert MARKUP in page.inner_text("#issues") and "<b>north</b>" in page.inner_text("#open")
    assert page.locator("img").count() == 0


def test_a_long_list_is_cut_on_screen_and_on_paper_and_says_so(show, redrawn, heart_failure):
    many = redrawn(
        heart_failure,
        """
        create or replace table issues as select * exclude (range) replace (issue_id || range as issue_id)
            from issues, range(5000);
        create or replace table queries.qry_issues as
            select * exclude (range) replace (issue_id || range as issue_id, repeat('<', 5000) as masked_value)
            from queries.qry_issues, range(100);
        update study_summary set n_issues = 105000
        """,
    )
    assert (many.folder / "report.html").stat().st_size < 5_000_000
    page = show(many)
    assert "Showing 2,000 of 105,000 issues" in page.inner_text("#issues .cut")
    page.emulate_media(media="print")
    assert page.locator(ISSUE_ROWS).count() == 100 and page.is_visible(".on-paper")


def test_sending_a_round_adds_the_trend(show, studymart, heart_failure, tmp_path):
    sent = heart_failure.copy_to(tmp_path / "out")
    before = json.loads((sent.folder / "summary.json").read_text())
    assert studymart("queries", "send", "--out", sent.folder).status == 0
    n_open = str(before["n_open_issues"])
    page = show(sent)
    assert cells(page, "#trend tbody tr") == [["1 · 15 Jan 2026", "", "0", n_open, "0", "0", n_open]]
    (n_asked,) = sent.column("select count(*) from issues where site = 'riverside'")
    assert cells(page, "#answering tbody tr")[0] == ["Riverside", f"0 of {n_asked}", "–", str(n_asked)]
    after = json.loads((sent.folder / "summary.json").read_text())
    assert [each["n_open"] for each in after["rounds"]] == [before["n_open_issues"]]
    assert after | {"rounds": []} == before


def test_a_study_without_issues_says_so(show, run, tmp_path):
    write_dictionary(tmp_path / "dictionary.csv", [field("record_id", "intake"), field("weight", "intake")])
    write_records(tmp_path / "records.csv", [{"record_id": "1", "weight": "70"}])
    page = show(run(tmp_path))
    assert page.locator(".tile strong").all_inner_texts()[:3] == ["0", "0", "100%"]
    assert page.locator("#issues, #systematic, #retention, .alert").count() == 0


def test_a_study_without_rows_says_so_and_is_exported(show, run, tmp_path_factory):
    output = without_records(run, tmp_path_factory)
    assert show(output).inner_text("#empty h2") == "No records yet"
    assert all((output.folder / name).exists() for name in ("visits.rds", "forms/medication.parquet", "study.xlsx"))
    assert not (output.folder / "forms/medication.csv").exists()
