"""What a month brings: answers to queries, edits that nobody asked for, and another dictionary."""

import json

import pytest

from cuts.months import SECRET
from support import read_records

CHANGES = "select record_id, form, field, old_value, new_value, kind, query_id is not null from changes"


def test_the_changes_and_those_that_answer_a_query(second_month):
    assert second_month.rows(CHANGES) == [
        ("1", "entry", "height", "17", "170", "value_changed", True),
        ("1", "entry", "half", "8.5", "85", "value_changed", False),
        # The rule was asked of the other field that it reads.
        ("2", "entry", "systolic", "120", "150", "value_changed", True),
        ("3", "follow_up", None, None, None, "form_added", True),
        # This patient's query is about something else.
        ("4", "follow_up", "mood", "fair", "low", "value_changed", False),
        ("5", "entry", "name", f"{SECRET} 5", f"{SECRET} <b>five</b>", "value_changed", False),
        ("5", "entry", "sex", "1", "2", "value_changed", False),
        # The field was renamed, and its values are compared all the same.
        ("6", "entry", "body_mass", "70", "71", "value_changed", False),
        # In text, leading zeros count.
        ("7", "entry", "code", "007", "7", "value_changed", False),
        ("7", "entry", "aids___1", "0", "1", "value_changed", False),
    ]
    asked = second_month.rows("select record_id, field from history.queries semi join changes using (query_id)")
    assert sorted(asked) == [("1", "height"), ("2", "diastolic"), ("3", "seen_on")]


def test_another_dictionary_is_told_once(second_month):
    assert list(second_month.notices("field_new")) == ["pets"]
    gone = second_month.notices("field_not_exported")
    assert set(gone) == {"hobby", "laboratory"} and "This form, with 2 fields," in gone["laboratory"]
    changed = {name: text.partition(": ")[2] for name, text in second_month.notices("dictionary_changed").items()}
    assert changed == {"body_mass": "name (weight then).", "sex": "choices.", "aids": "choices, new boxes (aids___3)."}


def test_the_console_gives_one_line_of_counts(second_month):
    assert [line for line in second_month.text.splitlines() if "Changes" in line] == [
        "Changes since the cut 'round-1': 10 (9 values changed, 1 form added). Answering a query: 3. "
        "Unprompted edits of old data: 6. Changes of the dictionary: 6."
    ]
    assert SECRET not in second_month.text and "Warning" not in second_month.text


def test_the_files_hold_them_too(second_month):
    assert len(read_records(second_month.folder / "changes.csv")) == 10
    summary = json.loads((second_month.folder / "summary.json").read_text())
    assert summary["changes"]["by_kind"] == {"value_changed": 9, "form_added": 1}


def test_the_report_goes_by_site_and_form_and_masks_identifiers(second_month):
    page = (second_month.folder / "report.html").read_text()
    section = page[page.index('<section id="changes">') :].partition("</section>")[0]
    assert SECRET not in page and section.count("(masked)") == 2
    assert all(text in section for text in ("north", "south", "Female (1)", "Man (2)", "Not ticked", "hobby"))
    assert section.count(">unprompted<") == 6


def test_the_patient_page_shows_a_patients_changes(second_month):
    pytest.importorskip("shiny", reason="the extra 'app' is not installed")
    from studymart.app.output import OutputFolder
    from studymart.app.pages.patient_changes import changes_panel

    with OutputFolder(second_month.folder).connect() as db:
        edited, untouched = (str(changes_panel(db, record_id)) for record_id in ("5", "o'12"))
    assert "&lt;b&gt;five" in edited and "Female (1)" in edited and edited.count("unprompted") == 2
    assert "Nothing has changed" in untouched
