"""The rules of de-identification, on outputs that are made by hand."""

import json
import re

import pytest

from exports.small_output import YES_NO, blank, category, column, write_output
from studymart.publish.deidentify.words import Scrubber, is_common
from studymart.warehouse.settings import Settings
from support import read_records

IDS = ["young", "turns91", "aged95", "no_start", "no_birth"]


def dates(name, *values, **entry):
    return column(name, "date", [*values, *[None] * (5 - len(values))], **entry)


def numbers(name, *values, **entry):
    return column(name, "double", [*values, *[None] * (5 - len(values))], **entry)


def answers(name, *values, listed=()):
    return category(name, {value: value for value in values}, list(values), listed_labels=list(listed))


def settings(**lists):
    columns = ", ".join(f"{value!r} as {name}" for name, value in Settings.from_lists(lists) if value)
    return f"create table raw.study_settings as select {columns}; insert into raw.events values ('base');"


TABLES = {
    "patients": [
        column("record_id", "varchar", IDS, role="record", field="study_id"),
        category("site", {"north": "Northgate", "s": "Southby"}, [*["Northgate"] * 4, "Southby"], role="site"),
        dates("start_date", "2020-03-01", "2020-03-01", "2020-03-01", None, "2020-03-01", role="start_date"),
        dates("born", "1960-03-02", "1931-09-01", "1925-01-01", "1970-01-01"),
        answers("sex", "Female", "Male", "Other", "Unknown", "Ask Dr Imre"),
        numbers("age", 59, 88, 95, 50, 89),
        numbers("age_at_diagnosis", 40, 60, 70),
        numbers("risk", 1, 2, 3, definition="[age] / 30", inputs=["age"]),
        dates("first_illness", "2019-03-01", None, "1927-01-01"),
        column("dosed_at", "timestamp", ["2020-03-02 18:00", *[None] * 4]),
        numbers("height", 160, 170, 180),
        numbers("tall", 0, 0, 1, definition="if([base][height][1] > 175, 1, 0)", inputs=["height"]),
        numbers("wait", 366, definition="datediff([first_illness], [start_date], 'd')"),
        numbers("recency", 9, definition="datediff([first_illness], 'today', 'd')"),
        numbers("is_first", 1, definition="if([study_id] = 'young', 1, 0)"),
        numbers("from_unexported", 1, definition="[postcode_digits] + 1"),
        numbers("mrn", 4711),
        numbers("contact", 5551234567),
        numbers("year_of_diagnosis", 1999),
        numbers("birth_weight", 3200),
        numbers("tel", 770259),
        numbers("discharged", 260329, 260402, 251231, 260110, 260228),
        numbers("admitted", 290326, 20426, 311225, 100126, 280226),
        numbers("operated", 46110, 46114, 46022, 46032, 46081),
        numbers("platelets", 250000, 260329, 181000, 322000, 415000),
        column("remark", "varchar", ["Fine", *[None] * 4]),
        answers("nurse", "Imre", "Odile", "Pia", "Quin", "None"),
        answers("referrer", "GP", "Northgate ward", "Self", "Friend", "Web", listed=["GP", "Northgate ward"]),
        category("has_phone", YES_NO, ["Yes"] * 5),
    ],
    "visits": [
        column("record_id", "varchar", ["young", "young", "turns91", "no_start", "no_birth"], role="record"),
        column("event", "varchar", ["base", "2021-03-01", "2023-03-01", "base", "2022-03-01"], role="event"),
        column("visit_order", "integer", [1, 2, 1, 1, 1], role="visit_order"),
        dates("seen", "2020-02-28", "2021-03-01", "2023-03-01", "2020-05-05", "2022-03-01", role="visit_date"),
        numbers("pulse", 60),
    ],
}
REASONS = [blank("visits", "young", "pulse", "UNK", "2021-03-01"), blank("patients", "aged95", "remark", "UNK")]


@pytest.fixture
def share(export, tmp_path):
    """An export, and a function that reads one of its columns by the patients' real ids."""

    def call(tables=TABLES, **lists):
        (tmp_path / "out" / "study.duckdb").unlink(missing_ok=True)
        out = write_output(tmp_path / "out", tables, REASONS, settings(**({"start": ["consent"]} | lists)))
        folder = export(out, "--deidentify", formats="csv", folder=tmp_path / "files")
        key = json.loads((out / "deidentification" / "key.json").read_text())

        def values(name, table="patients"):
            rows = read_records(folder / f"{table}.csv")
            return [row[name] for record in IDS for row in rows if row["record_id"] == key["patients"][record]]

        return folder, values, key

    return call


def test_dates_become_days_and_old_ages_are_pooled(share):
    _, values, _ = share()
    assert values("seen", "visits") == ["-2", "365", "1095", "NA", "730"]
    assert values("first_illness")[:3] == ["-366", "NA", "NA"] and values("dosed_at")[0] == "1.75"
    assert values("age_at_start") == ["59", "90", "90", "NA", "90"]
    assert values("age") == ["59.0", "90.0", "90.0", "50.0", "90.0"]
    assert values("age_at_diagnosis")[:3] == ["40.0", "NA", "NA"] and values("risk")[:3] == ["1.0", "NA", "NA"]


def test_only_what_is_known_to_be_harmless_is_kept(share):
    folder, values, _ = share()
    assert list(read_records(folder / "patients.csv")[0]) == [
        *("record_id", "age_at_start", "site", "start_date", "sex", "age", "age_at_diagnosis", "risk"),
        *("first_illness", "dosed_at", "height", "tall", "wait", "birth_weight", "platelets", "has_phone"),
    ]
    assert values("sex") == ["Female", "Male", "Other", "Unknown", "NA"]
    assert values("event", "visits") == ["base", "visit #2", "visit #1", "base", "visit #1"]
    assert (values("event", "missing_reasons"), values("field", "missing_reasons")) == (["visit #2"], ["pulse"])


def test_study_yml_keeps_and_drops_by_name(share):
    folder, values, _ = share(deidentify_keep=["remark", "born", "study_id", "seen"], deidentify_drop=["height"])
    assert values("remark")[0] == "Fine" and values("seen", "visits")[0] == "-2"
    assert not {"height", "tall", "born"} & read_records(folder / "patients.csv")[0].keys()


@pytest.mark.parametrize(
    ("key", "name", "message"),
    [
        ("drop", "hieght", "Did you mean 'height'"),
        ("drop", "event", "cannot be dropped"),
        ("birth_date", "age", "date"),
    ],
)
def test_a_wrong_name_stops_the_export(studymart, tmp_path, key, name, message):
    out = write_output(tmp_path / "out", TABLES, sql=settings(**{f"deidentify_{key}": [name]}))
    result = studymart("export", tmp_path / "files", "--out", out, "--deidentify")
    assert result.status == 2 and message in result.text and not (tmp_path / "files").exists()


def test_the_statement_names_every_variable_and_the_smallest_groups(share):
    folder, _, key = share()
    text = " ".join(
        re.sub(r"<style>.*</style>|<[^>]*>", " ", (folder / "deidentification.html").read_text(), flags=re.S).split()
    )
    assert {name for columns in TABLES.values() for name, *_ in columns} <= set(re.findall(r"\w+", text))
    assert f"over 89 blank {key['sites']['Southby']} 1" in text and "Of 5 patients, 5 share" in text
    assert "pooled age group: 3" in text and "days are blank: 1" in text
    assert not re.search("anonym|compliant", "".join(path.read_text() for path in folder.iterdir()), re.IGNORECASE)


def test_ids_are_random_and_stay_when_patients_come_and_go(share, export, tmp_path):
    def study(ids):
        return {"patients": [column("record_id", "varchar", ids, role="record")]}

    _, _, first = share()
    later = [*IDS[1:], *(f"new{n}" for n in range(30))]
    folder, _, second = share(study(later))
    assert first["patients"].items() < second["patients"].items() and first["sites"] == second["sites"]
    rows = read_records(folder / "patients.csv")
    assert [row["record_id"] for row in rows] == sorted(second["patients"][record] for record in later)
    other = export(write_output(tmp_path / "other", study(later)), "--deidentify", formats="csv")
    assert not {row["record_id"] for row in read_records(other / "patients.csv")} & {*second["patients"].values()}


def test_a_damaged_key_is_never_replaced(share, studymart, tmp_path):
    folder, _, _ = share()
    path, before = tmp_path / "out" / "deidentification" / "key.json", (folder / "patients.csv").read_text()
    assert path.stat().st_mode & 0o077 == 0
    path.write_text(damaged := path.read_text()[:-20])
    result = studymart("export", folder, "--out", tmp_path / "out", "--deidentify")
    assert result.status == 2 and "the key is damaged" in result.text and "young" not in result.text
    assert (path.read_text(), (folder / "patients.csv").read_text()) == (damaged, before)


def test_wording_loses_sites_and_dates():
    scrub = Scrubber(["st_marys", "1", "A"])
    assert scrub("Seen at St. Mary's on 3 March 2021 or 03/04/21?") == "Seen at [site] on [date] or [date]?"
    assert scrub("ward_st_marys_2") == "ward_[site]_2"
    assert not scrub.changes("Item 1.2.10: type A, 10-20 mg", "May cause harm", "Dose 1000-2000")


@pytest.mark.parametrize(
    "name", ["seen_at_st_mary_s", "koln_sud_ward", "result_12_march_2025", "dose_march_12th_2025_mg", "jan_2024_flu"]
)
def test_a_site_or_a_date_is_found_in_a_name_made_from_a_title(name):
    assert Scrubber(["St Mary's", "Köln/Süd"]).changes(name)


def test_common_answers_name_nobody():
    assert all(map(is_common, ["Not at all", "Type 2", "Group B", "N/A", "3-4 times"]))
    assert not any(map(is_common, ["J.S.", "Dr Who", "3/4/25", "45717", "王"]))
