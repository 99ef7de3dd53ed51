"""A study table whose types, rows and ids are not the same from one month to the next."""

import pytest

from support import write_csv

HEAD = ["Patient ID", "Site", "Visit", "Sex", "Falls", "Grip", "Pressure", "Note"]
BEFORE = [
    ["1", "North", 1, "F", "Yes", "20", "120/80", "a"],
    ["1", "North", 2, "", "No", "21", "121/80", "b"],
    ["2", "North", 1, "M", "No", "22.0", "122/80", "c"],
    ["2", "North", 2, "", "No", "23", "123/80", "d"],
    ["3", "North", 1, "F", "Yes", "24", "124/80", "e"],
    ["3", "North", 1, "F", "No", "25", "125/80", "f"],
    ["3", "North", 2, "", "No", "26", "126/80", "g"],
    ["4", "North", 1, "M", "No", "27", "127/80", "h"],
    ["4", "North", 1, "M", "No", "27", "127/80", "h"],
    ["4", "North", 2, "M", "No", "28", "128/80", "i"],
    *([str(n), "North", visit, "F", "No", "30", "130/80", "j"] for n in range(5, 25) for visit in (1, 2)),
    ["", "North", 1, "F", "No", "29", "129/80", "k"],
]
AFTER = [
    # The first value is edited, and with it the blank that it fills.
    ["1", "North", 1, "M", "Yes", "20", "120/80", "a"],
    ["1", "North", 2, "", "Unsure", "21", "121/90", "b"],
    # The filled value is written out, and a number is spelled otherwise.
    ["2", "North", 1, "M", "No", "22", "122/80", "c"],
    ["2", "North", 2, "M", "No", "23", "123/80", "d"],
    # Two rows of a visit change places, and both are edited.
    ["3", "North", 1, "F", "No", "25", "125/80", "f2"],
    ["3", "North", 1, "F", "Yes", "24", "124/80", "e2"],
    ["3", "North", 2, "", "No", "26", "126/80", "g"],
    ["4", "North", 1, "M", "No", "27", "127/80", "h"],
    ["4", "North", 2, "M", "No", "28", "128/80", "i"],
    *BEFORE[10:],
    # A second site uses the same ids, and its answers make Grip a column of words.
    *([str(n), "South", visit, "M", "No", "refused", "130/80", "l"] for n in range(1, 25) for visit in (1, 2)),
]


@pytest.fixture(scope="module")
def later(studymart, run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward_table")
    output = run(write_csv(folder / "before.csv", [HEAD, *BEFORE]))
    assert studymart("freeze", "before", "--out", output.folder).status == 0
    return run(write_csv(folder / "after.csv", [HEAD, *AFTER]), out=output.folder)


def test_only_the_edits_are_changes(later):
    assert later.rows("""
        select record_id, event, original_name, old_value, new_value, kind
        from changes left join data_dictionary on changes.field = data_dictionary.name
        where site = 'North' order by all
    """) == [
        ("North|1", "1", "Sex", "F", "M", "value_changed"),
        ("North|1", "2", "Falls", "No", "Unsure", "value_changed"),
        ("North|1", "2", "Pressure", "121/80", "121/90", "value_changed"),
        ("North|3", "1", "Note", "e", "e2", "value_changed"),
        ("North|3", "1", "Note", "f", "f2", "value_changed"),
        ("North|4", "1", None, None, None, "form_removed"),
    ]


def test_a_second_sites_patients_are_added_and_none_is_lost(later):
    assert later.rows("select kind, count(*) from changes where site = 'South' group by kind") == [("record_added", 24)]
    assert "lost many records" not in later.text


def test_another_type_is_told_once(later):
    told = " ".join(later.notices("dictionary_changed").values())
    assert "type (binary then, categorical now)" in told and "type (numeric then, " in told
