"""What real studies hold, in one REDCap project and one study table."""

import random

import duckdb
import pytest

from studymart.app.signal_rows import signal_rows
from studymart.cli.outcome import print_outcome
from studymart.publish.output.summary import read_summary
from support import built_once, field, write_dictionary, write_records

SITES = {"north": 40, "south": 40, "east": 40, "west": 40, "": 10}
SETTINGS = """
missing_codes: [-99]
signals: {queries: false, ignore: [flow]}
checks:
  implausible_change: {max_change: {level: 10, factor: 50%}}
"""
# A patient's values at four visits, and the visits that are queried.
SERIES = [
    ("weight", [71, 72, 92, 73], [2]),
    ("weight", [92, 72, 71, 73], [0]),
    ("weight", [71, 72, 73, 93], [3]),
    ("weight", [71, 72, 92, 93], [2]),
    ("weight", [71, 51, "", 72], [1]),
    ("weight", [80, 110, "", ""], [1]),
    ("weight", [110, 80, "", ""], [0]),
    ("weight", [71, -99, 72, 73], []),
    ("weight", [71, 720, 72, 73], []),
    ("weight", [130, 131, 129, 130], []),
    ("level", [5.1, 15.1, 5.1, 15.1], []),
    ("level", [5, 5, 16, 5], [2]),
    ("factor", [100, 150, 225, 340], [3]),
    ("secret", [71, 72, 920, 73], []),
]


def project_rows():
    rng = random.Random(1)
    for place, (site, size) in enumerate(SITES.items()):
        for patient in range(size):
            record_id = f"{place}-{patient}"
            weight, marker = rng.gauss(80, 10), rng.lognormvariate(5, 1)
            is_odd = site == "east"
            for visit in range(4):
                row = {
                    "record_id": record_id,
                    "redcap_event_name": f"visit_{visit}_arm_1",
                    "redcap_repeat_instrument": "",
                    "redcap_repeat_instance": "",
                    "redcap_data_access_group": site,
                    # One site's patients are heavier, and `drop` falls for everyone after the first visit.
                    "weight": round(weight + rng.gauss(0, 1) + 10 * (site == "south"), 1),
                    "drop": round(weight - 30 * (visit > 0) + rng.gauss(0, 1), 1),
                    "marker": round(marker * rng.lognormvariate(0, 0.25)),
                    "allocation": 1000 * (place + 1) ** 2 + patient,
                    "device_id": 7000 if is_odd else rng.randrange(100),
                    "unused": "" if is_odd else round(rng.gauss(50, 10)),
                    "coded": -99 if is_odd and patient % 3 else round(rng.gauss(50, 10)),
                    **dict.fromkeys(("secret", "flow", "derived"), round(rng.gauss(50, 10)) * (100 if is_odd else 1)),
                    **{"level": "", "factor": ""},
                    **{f"item_{item}": 0 if is_odd else rng.choice([0, 0, 0, 1, 2]) for item in range(9)},
                }
                if site == "north" and patient < len(SERIES):
                    name, values, _ = SERIES[patient]
                    row[name] = values[visit]
                yield row
            for instance in range(0 if site == "west" else 1 + patient % 2):
                keys = {key: row[key] for key in ("record_id", "redcap_event_name", "redcap_data_access_group")}
                log = {"redcap_repeat_instrument": "ae_log", "redcap_repeat_instance": instance + 1}
                yield keys | log | {"serious": 0}


@pytest.fixture(scope="module")
def project(run, tmp_path_factory):
    def build(out):
        folder = tmp_path_factory.mktemp("signals")
        numbers = ["drop", "marker", "allocation", "device_id", "unused", "coded", "flow", "level", "factor"]
        fields = [
            field("record_id", "visit"),
            field("weight", "visit", validation="number", min="30", max="250"),
            *(field(name, "visit", validation="number") for name in numbers),
            field("secret", "visit", validation="number", identifier="y"),
            field("derived", "visit", "calc", choices="[flow]"),
            *(field(f"item_{item}", "mood", "radio", choices="0, No | 1, Some | 2, Much") for item in range(9)),
            field("serious", "ae_log", "yesno"),
        ]
        write_dictionary(folder / "dictionary.csv", fields)
        write_records(folder / "records.csv", list(project_rows()))
        (folder / "study.yml").write_text(SETTINGS)
        return run(folder, out=out)

    return built_once("signals_project", tmp_path_factory, build)


def test_codes_calculations_identifiers_and_ignored_fields_are_not_measured(project):
    fields = project.column("select distinct field from site_signals where field is not null order by 1")
    assert fields == ["coded", "drop", "marker", "unused", "weight"]


def test_case_mix_missing_codes_and_an_all_zero_questionnaire_raise_nothing(project):
    assert project.rows("select site, signal from site_signals where flag != 'none'") == [("west", "adverse_events")]


def test_adverse_events_need_no_settings_and_no_dates(project):
    query = "select numerator, denominator, message from site_signals where signal = 'adverse_events' order by site"
    east, *_, silent = project.rows(query)
    assert east[:2] == (60, 160) and silent[2].startswith("No adverse events in 160 visits")


def test_a_field_that_a_site_never_fills_has_no_score_there(project):
    rows = project.rows("select score, message from site_signals where site = 'east' and field = 'unused'")
    assert len(rows) == 3 and all(score is None and message.startswith("Too little") for score, message in rows)


def test_the_report_says_what_is_left_out(project):
    assert project.column("select count(*) from site_signals where site is null or signal = 'queries'") == [0]
    section = (project.folder / "report.html").read_text().partition('id="sites"')[2].partition("</section>")[0]
    for words in ("Turned off in study.yml: queries.", "no site: 55 rows", "“Late visits” needs"):
        assert words in section


def test_the_odd_value_of_a_series_is_queried_once(project):
    found = project.rows("select record_id, event, field from issues where check_id = 'implausible_change'")
    assert sorted(found) == sorted(
        (f"0-{patient}", f"visit_{visit}_arm_1", name)
        for patient, (name, _, visits) in enumerate(SERIES)
        for visit in visits
    )


TABLE_SITES = ("A 01", "A-1", "C")


@pytest.fixture(scope="module")
def table(run, tmp_path_factory):
    """A row for each hand, whose grips differ. Every row of a visit repeats that visit's other answers."""
    rng, rows = random.Random(2), []
    for patient in range(90):
        site, grip = TABLE_SITES[patient % 3], rng.gauss(30, 5)
        for visit in (1, 2, 3):
            if not (site == "C" and visit > 1):
                shared = {name: round(rng.gauss(100, 15), 1) for name in ("Systolic", "Pulse", "Sodium", "Reach")}
            keys = {"Patient ID": f"P{patient}", "Site": site, "Visit": visit, "Visit Date": f"2025-0{visit}-01"}
            fall = "Yes" if visit == 2 and patient % 2 else "No"
            for hand, strength in (("left", grip - 15), ("right", grip + 15)):
                odd = 25 * ((patient, visit, hand) == (0, 2, "left"))
                own = {"Hand": hand, "Grip": round(strength + odd + rng.gauss(0, 1), 1) if site != "C" else ""}
                rows.append(keys | own | shared | {"Adverse event": fall})
    folder = tmp_path_factory.mktemp("hands")
    write_records(folder / "table.csv", rows)
    (folder / "study.yml").write_text("keys: {row: Hand}\nchecks: {implausible_change: true}\n")
    return run(folder)


def test_the_rows_of_one_visit_are_no_copies_and_one_adverse_event(table):
    query = "select site, numerator, flag from site_signals where signal = '{}' order by site"
    assert table.rows(query.format("copied_forms")) == [("A 01", 0, "none"), ("A-1", 0, "none"), ("C", 120, "red")]
    assert table.rows(query.format("adverse_events")) == [(site, 15, "none") for site in TABLE_SITES]


def test_a_table_that_requires_nothing_is_measured_by_what_is_usually_filled(table):
    query = "select site, numerator, flag from site_signals where signal = 'missing_values' order by site"
    assert table.rows(query) == [("A 01", 0, "none"), ("A-1", 0, "none"), ("C", 180, "red")]
    with duckdb.connect(table.folder / "study.duckdb", read_only=True) as db:
        assert {field for _, _, field in signal_rows(db, "C", "missing_values", None).rows} == {"Grip"}


def test_a_copy_outside_any_instrument_has_a_form_name(table):
    with duckdb.connect(table.folder / "study.duckdb", read_only=True) as db:
        assert {form for _, _, form, _ in signal_rows(db, "C", "copied_forms", None).rows} == {"Other variables"}


def test_each_row_key_is_its_own_series(table):
    query = "select record_id, event_label from issues where check_id = 'implausible_change' and field like '%grip%'"
    assert table.rows(query) == [("P0", "Visit 2, Hand: left")]


def test_sites_that_are_spelled_alike_get_a_notice(table, project):
    (message,) = table.notices("similar_sites").values()
    assert message.startswith("'A 01' and 'A-1' are kept as different sites")
    assert not project.notices("similar_sites")


def test_a_run_says_that_a_site_needs_a_call(table, capsys):
    summary = read_summary(table.folder)
    assert summary["red_signals_by_site"] == {"C": 2}
    print_outcome(summary, table.folder)
    assert "Sites with a red signal: 1 " in capsys.readouterr().out
