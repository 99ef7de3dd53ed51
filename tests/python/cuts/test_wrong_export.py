"""An export that looks older than the last one, or has lost many records."""

from datetime import date

import duckdb
import pytest
from jinja2 import Template

from cuts.months import FEBRUARY, JANUARY, january, write_month
from studymart.commands.cuts import list_cuts
from studymart.cuts.earlier_exports import read_exports
from studymart.cuts.reading import create_raw_tables
from support import ROOT

MODELS = {path.stem: path for path in (ROOT / "models").rglob("*.sql")}
DAYS = [date(2026, 1, day) for day in (9, 8, 7)]
LAST = {"source": "redcap", "as_of": date(2026, 1, 15), "digest": "last", "n_records": 100, "n_rows": 300}
LAST |= {"recent_dates": DAYS, "recent_titles": ["d"], "titles": ["a", "b", "c", "d"]}
OLDER, LOST = ["export_looks_older"], ["records_lost"]


def doubts(today, last=None, n_removed=0):
    """The kinds that the model gives for an export that differs so from the last."""
    db = duckdb.connect()
    db.execute("create schema raw")
    create_raw_tables(db)
    last = LAST | (last or {})
    for position, export in enumerate([last | {"digest": "first"}, last, last | {"digest": "new"} | today]):
        db.execute("insert into raw.earlier_exports values (?, ?, ?, ?, ?, ?, ?, ?, ?)", [position, *export.values()])
    db.execute(f"""
        create table int_export_profile as from raw.earlier_exports where position = 2;
        delete from raw.earlier_exports where position = 2;
        create table raw.study as select source from int_export_profile;
        create table int_added_or_removed as
            select 'record_removed' as kind, range as record_id from range({n_removed});
        insert into raw.cut (digest) values ('last');
    """)
    for name in ("stg_cut", "stg_earlier_exports", "ntc_export_doubts"):
        db.execute(f"create view {name} as {Template(MODELS[name].read_text()).render(ref=str, source='{}.{}'.format)}")
    return sorted(kind for (kind,) in db.sql("select kind from ntc_export_doubts").fetchall())


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        ({}, []),
        ({"digest": "last"}, []),
        ({"digest": "first"}, OLDER),
        ({"n_records": 91, "n_rows": 280}, []),
        ({"n_records": 90, "n_rows": 270}, LOST),
        ({"n_records": 0, "n_rows": 0, "recent_dates": []}, LOST),
        ({"n_rows": 270}, OLDER),
        # An export of some forms has fewer rows for that reason.
        ({"n_rows": 100, "titles": ["a"]}, []),
        ({"digest": "first", "titles": ["a", "b", "c", "d", "e"]}, []),
        ({"recent_dates": [date(2026, 1, 6)]}, OLDER),
        ({"recent_dates": [date(2026, 1, 6)], "titles": ["a", "b", "c"]}, []),
        ({"recent_dates": [date(2026, 1, 6)], "as_of": date(2026, 1, 6)}, []),
        # Two patients' last visits were deleted.
        ({"n_rows": 298, "recent_dates": DAYS[2:]}, []),
        # Another study.
        ({"n_records": 5, "titles": ["a", "x", "y", "z"]}, []),
        ({"n_records": 5, "source": "audit"}, []),
    ],
)
def test_what_raises_a_doubt(today, expected):
    assert doubts(today) == expected


@pytest.mark.parametrize(("before", "now", "expected"), [(3, 2, []), (4, 2, LOST), (10, 8, []), (10, 7, LOST)])
def test_a_small_study_may_lose_a_record_or_two(before, now, expected):
    assert doubts({"n_records": now}, {"n_records": before}) == expected


def test_as_many_other_patients_are_a_loss_too():
    assert doubts({}, n_removed=40) == LOST


@pytest.fixture(scope="module")
def mistaken(run, second_month, tmp_path_factory):
    """January's export once more, which has no changes since the latest cut."""
    folder = tmp_path_factory.mktemp("mistaken")
    out = second_month.copy_to(folder / "out").folder
    return run(write_month(folder / "in", january(), False), out=out, as_of=FEBRUARY)


def test_last_months_export_gives_a_warning_that_the_next_run_will_give_too(mistaken, second_month):
    warning = f"This export looks older than the last one: its data is that of the run of {JANUARY}"
    assert f"Warning: {warning}" in mistaken.text and warning in (mistaken.folder / "report.html").read_text()
    assert "Changes since the cut 'round-1': 0." in mistaken.text
    assert read_exports(mistaken.folder) == read_exports(second_month.folder) != []


def test_send_asks_for_a_flag_until_a_round_has_accepted_the_export(studymart, mistaken, tmp_path):
    output = mistaken.copy_to(tmp_path / "out")

    def queries(*arguments):
        return studymart("queries", *arguments, "--out", output.folder)

    assert "looks older" in studymart("freeze", "doubted", "--out", output.folder).text
    assert "looks older" in studymart("export", tmp_path / "files", "--out", output.folder).text
    assert "looks older" in queries("send", "--dry-run").text
    refused = queries("send")
    assert refused.status == 2 and "--accept-export" in refused.text
    assert output.column("select round from history.rounds") == [1]

    assert queries("send", "--accept-export").status == 0
    assert "Nothing has changed since round 2" in queries("send").text
    assert [cut.name for cut in list_cuts(output.folder).cuts] == ["Interim", "round-1", "doubted", "round-2"]

    assert queries("undo").status == 0
    assert f"round 2, sent {FEBRUARY}, taken back" in studymart("cuts", "--out", output.folder).text
    assert queries("send").status == 2


def test_the_cut_of_a_round_that_was_taken_back_is_passed_over(studymart, own_copy, tmp_path):
    for command in (["send"], ["undo"]):
        assert studymart("queries", *command, "--out", own_copy.folder).status == 0
    assert studymart("load", write_month(tmp_path / "in", january(), False), "--out", own_copy.folder).status == 0
    assert own_copy.column("select name from raw.cut") == ["round-1"]
    assert (own_copy.folder / "cuts" / "round-2" / "cut.json").exists()
