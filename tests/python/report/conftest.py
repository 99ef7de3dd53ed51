import shutil

import duckdb
import pytest

from quality.awkward import awkward
from studymart.publish.reports.page import write_report

__all__ = ["awkward"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("there is no chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def show(browser):
    """Opens an output's report. A script error, or a request for anything else, fails the test."""
    faults = []

    def opened(output, **options):
        address = (output.folder / "report.html").as_uri()
        page = browser.new_page(**options)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        return page

    yield opened
    for context in browser.contexts:
        context.close()
    assert not faults


@pytest.fixture
def redrawn(tmp_path):
    """A copy of an output whose report is drawn again after some SQL, which is far quicker than a run."""

    def call(output, sql):
        copy = output.copy_to(tmp_path / "out")
        with duckdb.connect(copy.folder / "study.duckdb") as db:
            db.execute(sql)
            write_report(db, copy.folder)
        return copy

    return call
