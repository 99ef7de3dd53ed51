"""The Sites section of the report, and the app's way from a signal to its rows."""

from html import unescape
from itertools import groupby

import duckdb
import pytest

from docs_site.browsing import watched_page
from studymart.app.signal_rows import signal_rows
from studymart.publish.reports.site_charts import funnel

MANY_SITES = """
    create or replace table site_signals as
    select * exclude (range) replace (site || range as site, if(range = 0, flag, 'none') as flag)
    from site_signals cross join range(13) where field is null
"""


def section(output):
    text = (output.folder / "report.html").read_text(encoding="utf-8")
    return " ".join(unescape(text.partition('id="sites"')[2].partition("</section>")[0]).split())


def test_the_report_shows_each_signal_by_shape_as_well_as_colour(show, multicentre):
    page = show(multicentre)
    (n_red,) = multicentre.column("select count(*) from site_signals where flag = 'red'")
    assert page.locator("#sites .calls .is-red").all_inner_texts() == ["■ red"] * n_red
    assert page.locator("#sites .grid tbody tr").count() == page.locator("#sites .curves figure").count() == 12
    assert page.locator("#sites .grid .is-red", has_text="■").count() == n_red
    assert page.locator("#sites .funnels figure:has(.limit-red):has(.mark-red):has(.named)").count() == 6
    assert page.locator("#sites .fields figure:has(.own):has(.others)", has_text="■").count() == 3


def test_a_rate_that_no_site_has_gets_no_funnel(redrawn, multicentre):
    none = "update site_signals set numerator = 0, flag = 'none' where signal = 'dropout'"
    assert "patients at the site" in section(multicentre)
    assert "patients at the site" not in section(redrawn(multicentre, none))


def test_a_visit_names_its_arm_once(redrawn, multicentre):
    arms = """
        update quality_by_visit set event_label = 'Entry (Arm 2: Physio)', arm = 2, arm_label = 'Physio'
        where event = (select min(event) from quality_by_visit where is_visit)
    """
    text = (redrawn(multicentre, arms).folder / "report.html").read_text(encoding="utf-8")
    assert "Entry (Physio)" in text and "Physio) (Physio)" not in text


def test_the_headline_counts_the_sites_to_call(show, multicentre):
    (n_sites,) = multicentre.column("select count(distinct site) from site_signals where flag = 'red'")
    assert show(multicentre).inner_text(".tile[href='#sites'] strong") == str(n_sites)


def test_one_sites_many_fields_hide_no_other_site(show, redrawn, multicentre):
    crowd = """
        insert into site_signals select * exclude (range) replace (-99 - range as score)
        from site_signals cross join range(40) where signal = 'low_variation' and flag = 'red'
    """
    page = show(redrawn(multicentre, crowd))
    names = page.locator("#sites .calls tr:has(.is-red) td:nth-child(2)").all_inner_texts()
    to_call = page.locator("#sites .grid tr:has(.is-red) th").all_inner_texts()
    assert len(names) == 30 and [name for name, _ in groupby(names)] == to_call
    assert len(set(page.locator("#sites .fields figcaption b").all_inner_texts())) == 3


def test_many_sites_are_folded_but_for_the_flagged(show, redrawn, multicentre):
    page = show(redrawn(multicentre, MANY_SITES))
    assert page.locator("#sites .grid tbody tr").count() == 156
    assert page.locator("#sites .grid tbody tr:visible").count() == 7
    page.set_viewport_size({"width": 690, "height": 900})
    page.emulate_media(media="print")
    assert page.evaluate("document.querySelector('#sites .grid').getBoundingClientRect().right") <= 690


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("update signals.sig_settings set n_sites = 2", "needs at least three. This study has 2 sites."),
        ("update signals.sig_settings set n_sites = 0", "This export names no sites."),
        ("update signals.sig_settings set is_wanted = false", "turned off in study.yml"),
        ("drop table site_signals; drop schema signals cascade", "An earlier release made this output."),
    ],
)
def test_the_report_says_why_there_are_no_signals(redrawn, heart_failure, change, reason):
    assert reason in section(redrawn(heart_failure, f"delete from site_signals; {change}"))


def test_a_start_date_that_is_an_identifier_is_not_drawn(redrawn, heart_failure):
    secret = "update intermediate.int_variables set is_identifier = true where field = 'consent_date'"
    assert "Recruitment" in section(heart_failure) and "Recruitment" not in section(redrawn(heart_failure, secret))


def test_names_in_a_funnel_do_not_cover_each_other():
    site = {"numerator": 0, "denominator": 100, "flag": "none", "score": 0}
    limit = dict.fromkeys(("red_above", "amber_above", "red_below", "amber_below")) | {"centre": 0}
    chart = funnel([site | {"name": name} for name in "ABC"], [limit | {"size": 70}, limit | {"size": 110}], 100)
    assert len({(label["y"], label["is_left"]) for label in chart["labels"]}) == 3


def test_a_signal_leads_to_the_rows_that_it_counted(multicentre):
    with duckdb.connect(multicentre.folder / "study.duckdb", read_only=True) as db:
        signals = db.sql("select site, signal, field, numerator, denominator from site_signals where flag = 'red'")
        for site, signal, field, numerator, denominator in signals.fetchall():
            found = signal_rows(db, site, signal, field)
            if signal == "adverse_events":
                assert found.heads[1] == "Days on study" and sum(days for _, days, _ in found.rows) == denominator
            elif field is None:
                assert found.total == numerator, signal
            else:
                assert found.total == denominator if signal == "last_digits" else found.total > 50
        assert signal_rows(db, "larkfield", "last_digits", "systolic").heads[-1] == "Systolic pressure"
        assert signal_rows(db, "gone", "queries", None) is None


def test_the_app_opens_the_rows_of_a_signal(browser, multicentre):
    pytest.importorskip("shiny", reason="the extra 'app' is not installed")
    from app.serving import served

    with served(multicentre.folder) as address, watched_page(browser, address) as page:
        page.get_by_role("tab", name="Sites").click()
        head, cell = (page.locator(f"#sites .grid {part} > :last-child").first for part in ("thead tr", "tbody tr"))
        assert head.bounding_box()["x"] == cell.bounding_box()["x"] and cell.bounding_box()["height"] < 40
        page.locator("#sites .calls").get_by_role("button", name="Copied forms").click()
        page.locator("#signal_rows").get_by_text("Has the answers of").wait_for()
        copies = "select numerator from site_signals where signal = 'copied_forms' and flag = 'red'"
        assert [page.locator("#signal_rows tbody tr").count()] == multicentre.column(copies)
        assert page.inner_text(".modal-title") == "Eastwick"


def test_markup_in_a_name_stays_text(show, redrawn, multicentre):
    hostile = "update raw.sites set label = '</title><img>'; update intermediate.int_fields set label = '\"><img>'"
    page = show(redrawn(multicentre, f"{hostile}; update site_signals set message = '\"><img>'"))
    assert page.locator("#sites img, #sites image").count() == 0 and "</title><img>" in page.inner_text("#sites")
