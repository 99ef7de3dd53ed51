import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import duckdb
import pytest

pytest.importorskip("shiny", reason="the extra 'app' is not installed")

from app.serving import served
from docs_site.browsing import chromium, watched_page
from rounds.rounds import DAY, checked_study, sheet_rows
from studymart.commands.refresh import refresh

MARKUP = "<img src=x onerror='window.ran = 1'> Sure?"
OPEN_SOCKET = """address => new Promise(done => {
    const socket = new WebSocket(address.replace("http", "ws") + "/websocket/");
    socket.onopen = () => done("open");
    socket.onerror = () => done("refused");
})"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture
def study(studymart, tmp_path_factory, tmp_path):
    return checked_study(studymart, tmp_path_factory, tmp_path)


def go(page, tab):
    page.get_by_role("tab", name=tab, exact=True).click()


def see(page, place, text):
    page.locator(place).get_by_text(text).first.wait_for()


def press(page, button, said):
    page.get_by_role("button", name=button, exact=True).click()
    see(page, "#queries_said", said)


def test_a_round_is_reviewed_previewed_and_sent(browser, study):
    with served(study.output.folder) as address, watched_page(browser, address) as page:
        go(page, "Queries")
        see(page, "#queries_rows", "1 to 5 of 5 issues")
        press(page, "Hold", "Tick the issues first")
        page.locator("#queries_rows tr", has_text="N_high").get_by_label("Select").check()
        press(page, "Hold", "Give a reason")
        page.get_by_label("Your name").fill("A. Monitor")
        page.get_by_label("Reason").fill("Asking the lab")
        press(page, "Hold", "Held 1 issue")
        see(page, "#queries_rows", "Asking the lab")

        page.locator("#queries_site").select_option("south")
        see(page, "#queries_rows", "1 to 2 of 2 issues")
        page.get_by_label("All that the filters find").check()
        page.get_by_label("Reason").fill("Wrong limits")
        press(page, "Withdraw", "Withdrew 2 issues")
        see(page, "#queries_rows", "Wrong limits")

        go(page, "Add a query")
        page.get_by_label("Record", exact=True).fill("S_fine")
        page.locator("#queries_about + .selectize-control input").press_sequentially("potas")
        page.locator("#queries_about + .selectize-control .option:visible", has_text="Potassium").first.click()
        page.get_by_label("What the site is asked").fill(MARKUP)
        press(page, "Add the query", "Added issue")

        go(page, "Send")
        page.get_by_label("Send to").select_option(label="south")
        see(page, "#queries_sheet", MARKUP)
        assert page.locator("#queries_sheet tbody tr").count() == 1 and study.outcomes() == {}
        press(page, "Send the round", "Round 1: 1 query (1 new)")
        assert page.get_by_text("This cannot be shown").count() == 0
    decided = {"N_high": "held", "S_high": "withdrawn", "S_low": "withdrawn"}
    assert study.statuses() == decided | dict.fromkeys(["N_blank", "N_born", "S_fine"], "new")
    assert [path.name for path in study.folder(DAY).glob("*.xlsx")] == ["south.xlsx"]
    assert sheet_rows(study.folder(DAY) / "south.xlsx")["S_fine"]["Message"].value == MARKUP
    assert study.output.column("select distinct done_by from history.steps") == ["A. Monitor"]
    assert json.loads((study.output.folder / "summary.json").read_text())["n_open_issues"] == 3


def test_unclear_answers_are_listed(browser, study):
    study.send()
    with duckdb.connect(study.output.folder / "study.duckdb") as db:
        columns = "answer_id, step, received_on, file_name, line, query_id, other_answer"
        db.execute(
            f"insert into history.answers ({columns}) values ('a', 9, ?, 'n.xlsx', 4, ?, ?)",
            [DAY, f"N_high_{DAY}_1", MARKUP],
        )
        refresh(db)
    with served(study.output.folder) as address, watched_page(browser, address) as page:
        go(page, "Queries")
        go(page, "Comments")
        for text in (MARKUP, "not one of the choices", "N_high", "n.xlsx, line 4"):
            see(page, "#queries_comments", text)


@contextmanager
def another_site():
    class Blank(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()

    with ThreadingHTTPServer(("127.0.0.1", 0), Blank) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_page_of_another_origin_gets_no_connection_to_write_through(browser, study):
    with served(study.output.folder) as address, another_site() as other:
        page = browser.new_page()
        for home, outcome in ((other, "refused"), (address, "open")):
            page.goto(home)
            assert page.evaluate(OPEN_SOCKET, address) == outcome
        page.close()
