import shutil
from contextlib import contextmanager

import pytest

pytest.importorskip("shiny", reason="the extra 'app' is not installed")

from app.serving import served
from docs_site.awkward import LABEL, PATIENT
from docs_site.browsing import chromium, watched_page
from support import AS_OF, EXAMPLES, Output, read_records


@pytest.fixture(scope="module")
def visit():
    with chromium() as browser:

        @contextmanager
        def call(folder):
            with served(folder) as address, watched_page(browser, address) as page:
                yield page
                assert page.get_by_text("This cannot be shown").count() == 0

        yield call


def go(page, tab):
    page.get_by_role("tab", name=tab).click()


def see(page, place, text):
    page.locator(place).get_by_text(text).first.wait_for()


def pick(page, name, text):
    page.locator(f"{name} + .selectize-control input").press_sequentially(text)
    page.locator(f"{name} + .selectize-control .option:visible", has_text=text).first.click()
    page.keyboard.press("Escape")


def see_figure(page, place, count, noun):
    page.locator(f"{place} .figures > div", has_text=noun).get_by_text(str(count), exact=True).wait_for()


def test_an_upload_is_cleaned_as_the_command_would(visit, heart_failure, tmp_path):
    (tmp_path / "bad.csv").write_text("a,b\n1,2\n")
    files = [path for path in (EXAMPLES / "heart_failure").rglob("*") if path.is_file()]
    with visit(tmp_path / "out") as page:
        see(page, "#results", "no cleaned study here yet")
        for number, chosen in enumerate([[tmp_path / "bad.csv"], files]):
            page.locator(f"#files_{number}.shiny-bound-input").set_input_files(chosen)
            see(page, "#upload_form", "Upload complete")
            page.get_by_label("Check as of").fill(AS_OF)
            page.get_by_role("button", name="Clean and check").click()
            see(page, "#progress", "Cleaning and checking" if number else "Error: bad.csv")
        see_figure(page, "#results", 48, "patients")
        with page.expect_download() as download:
            page.get_by_role("link", name="issues.csv").click()
        assert download.value.path().read_bytes() == (heart_failure.folder / "issues.csv").read_bytes()

        page.locator("#files_2").set_input_files(tmp_path / "bad.csv")
        see(page, "#upload_form", "Upload complete")
        page.get_by_role("button", name="Clean and check").click()
        see(page, "#progress", "Tick 'Replace the results'")
    assert Output(tmp_path / "out").column("select as_of::varchar from study_summary") == [AS_OF]


def test_a_cohort_is_counted_downloaded_and_drawn(visit, sarcopenia):
    expected = set(
        sarcopenia.column(
            "select id_client_id from visits"
            " where id_age_numeric >= 78 and id_gender = 'Female' and id_org_id = 'HARBOUR'"
        )
    )
    with visit(sarcopenia.folder) as page:
        go(page, "Cohort")
        lowest = page.get_by_role("group", name="Age").get_by_label("From")
        lowest.fill("old")
        see(page, "#cohort_result", "a limit cannot be read")
        lowest.fill("78")
        pick(page, "#sites", "HARBOUR")
        pick(page, "#criteria", "Gender")
        pick(page, "[id^=in_categorical]", "Female")
        see_figure(page, "#cohort_result", len(expected), "patients")
        with page.expect_download() as download:
            page.locator("#cohort_csv:not(.disabled)").click()
        assert {row["record_id"] for row in read_records(download.value.path())} == expected != set()
        go(page, "Distributions")
        page.get_by_label("Domain").locator("visible=true").select_option("Cognitive")
        see(page, "#distributions", "MoCA total")
        see(page, "#distributions", f"The {len(expected)} of 60 patients")


def test_a_patients_blanks_are_told_apart_and_a_new_output_is_noticed(visit, sarcopenia, heart_failure, tmp_path):
    folder = sarcopenia.copy_to(tmp_path / "out").folder
    with visit(folder) as page:
        go(page, "Patient")
        for state in ("filled", "not at this visit", "never recorded"):
            see(page, f"#patient_visits [data-state={state.replace(' at', '').replace(' ', '_')}] >> nth=0", state)
        shutil.copy(heart_failure.folder / "study.duckdb", tmp_path / "new")
        (tmp_path / "new").replace(folder / "study.duckdb")
        see(page, "#patient_visits", "Patient 101, Hillside")
        assert page.locator("#patient_visits tr", has_text="Ejection fraction").locator(".issue").count() == 1


def test_lists_are_searched_and_all_text_stays_text(visit, awkward):
    with visit(awkward.folder) as page:
        see(page, "#study_name", LABEL)
        go(page, "Dictionary")
        see(page, "#data_dictionary_rows", LABEL)
        go(page, "Issues")
        for button, place in (("Next", "51 to 62 of 62"), ("Previous", "1 to 50 of 62"), ("Next", "51 to 62 of 62")):
            page.get_by_role("button", name=button).click()
            see(page, "#issues_rows", place)
        page.locator("#issues_words").fill("no such words")
        see(page, "#issues_rows", "No issues were found")
        go(page, "Cohort")
        see(page, "#cohort_controls .item", LABEL)
        pick(page, "#criteria", "(arm)")
        pick(page, "[id^=in_categorical]", "bold")
        see_figure(page, "#cohort_result", 1, "patients")
        go(page, "Distributions")
        see(page, "#distributions .legend", LABEL)
        go(page, "Patient")
        see(page, "#patient_visits", "Patient 2")
        pick(page, "#record", "onerror")
        see(page, "#patient_visits", f"Patient {PATIENT}")
        assert page.locator("img").count() == 0
