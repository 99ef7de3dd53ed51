"""Any set of edits to a study, saved in any way, gives exactly those changes."""

import os
import shutil
from collections import Counter
from datetime import date

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from openpyxl import Workbook

from cuts.edits import CHANGES, TABLE, edited_projects, edited_tables
from generating import costly
from redcap.exports import write_label_export, write_project_xml, write_split_r_export
from support import EXAMPLES, read_records, write_csv, write_records

EXAMPLE = EXAMPLES / "heart_failure"
ROWS = read_records(EXAMPLE / "records.csv")
# Each example costs a run for each way of saving. STUDYMART_SEEDS=20 searches further, and in one more way.
N_EXAMPLES = int(os.environ.get("STUDYMART_SEEDS", "1"))
DICTIONARY_NOTICES = "from notices where kind in ('field_new', 'field_not_exported', 'dictionary_changed')"


def save_project(way, rows, folder):
    ignored = [path.name for path in EXAMPLE.glob("*.csv") if way == "xml" and path.name != "quality_rules.csv"]
    shutil.copytree(EXAMPLE, folder, ignore=shutil.ignore_patterns("records.csv", *ignored))
    if way == "xml":
        write_project_xml(folder / "project.xml", rows)
    elif way == "labels":
        write_label_export(folder / "labels.csv", rows)
    else:
        write_split_r_export(folder, [{name: text.replace('"', '""') for name, text in row.items()} for row in rows])
    return folder


@pytest.mark.parametrize("way", ["xml", "labels from R, a file a form", *["labels"] * (N_EXAMPLES > 1)])
@costly(N_EXAMPLES)
@given(data=st.data())
def test_edits_of_a_redcap_project(studymart, run, heart_failure, tmp_path_factory, way, data):
    # The XML that these tests write names a patient's site only at the baseline visit.
    rows, expected = data.draw(edited_projects(ROWS, keeps_baseline=way == "xml"))
    assume(len({each[-1] for each in expected}) >= 8)
    folder = tmp_path_factory.mktemp("edits")
    output = heart_failure.copy_to(folder / "out")
    assert studymart("freeze", "before", "--out", output.folder).status == 0
    output = run(save_project(way, rows, folder / "edited"), out=output.folder)
    assert Counter(output.rows(CHANGES)) == Counter(expected)
    assert output.rows(DICTIONARY_NOTICES) == []
    assert f"Changes since the cut 'before': {len(expected)} (" in output.text and "Warning" not in output.text


def plain(value):
    return {True: "Yes", False: "No"}[value] if isinstance(value, bool) else "" if value is None else str(value)


def european(value):
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    return f"{value:.2f}".replace(".", ",") if isinstance(value, float) else plain(value)


def save_table(way, rows, titles, folder):
    if way == "european":
        write_csv(folder / "t.csv", [titles, *([european(row[t]) for t in titles] for row in rows)], delimiter=";")
        return folder
    book = Workbook()
    for line in [titles, *([row[title] for title in titles] for row in rows)]:
        book.active.append(line)
    folder.mkdir()
    book.save(folder / "t.xlsx")
    return folder


@pytest.fixture(scope="module")
def table(studymart, run, tmp_path_factory):
    spelled = [{title: plain(value) for title, value in row.items()} for row in TABLE]
    output = run(write_records(tmp_path_factory.mktemp("table") / "table.csv", spelled))
    assert studymart("freeze", "before", "--out", output.folder).status == 0
    return output


def test_without_a_cut_nothing_is_compared(table):
    assert table.rows("from changes") == [] and "Changes" not in table.text
    assert not (table.folder / "changes.csv").exists()
    assert 'id="changes"' not in (table.folder / "report.html").read_text()


def read_as(text, like):
    """A value of `changes`, however it was saved, as the Python value that `like` is an example of."""
    if text is None or like is None:
        return text
    if isinstance(like, bool):
        return text.lower() in ("yes", "true")
    if isinstance(like, date):
        return date.fromisoformat("-".join(text[:10].split(".")[::-1]))
    return text if isinstance(like, str) else float(text.replace(",", "."))


@pytest.mark.parametrize("way", ["european", "workbook"])
@costly(N_EXAMPLES)
@given(edited=edited_tables(TABLE), titles=st.permutations(list(TABLE[0])))
def test_edits_of_a_study_table(run, table, tmp_path_factory, way, edited, titles):
    rows, expected = edited
    assume(len({each[-1] for each in expected}) == 8)
    folder = tmp_path_factory.mktemp("edits")
    output = run(save_table(way, rows, titles, folder / "edited"), out=table.copy_to(folder / "out").folder)
    likes = {title: value for row in rows for title, value in row.items() if value is not None}
    found = output.rows("""
        select record_id, event, original_name, old_value, new_value, kind
        from changes left join data_dictionary on changes.field = data_dictionary.name
    """)
    assert Counter(
        (record, event, title, read_as(old, likes.get(title)), read_as(new, likes.get(title)), kind)
        for record, event, title, old, new, kind in found
    ) == Counter(expected)
    assert output.rows(DICTIONARY_NOTICES) == []
