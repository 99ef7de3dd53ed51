"""An invented REDCap trial at twelve sites, ten of which have one fault each that no single patient's checks show."""

import math
import random
from datetime import date, timedelta
from pathlib import Path

from generators.common import EXAMPLES, write_csv

AS_OF = date(2026, 1, 15)
# Name, patients, the month in which it opened, and its planted fault.
SITES = [
    ("Ashford", 70, 0, None),
    ("Brookvale", 44, 0, "adverse_events"),
    ("Castlemere", 36, 1, "last_digits"),
    ("Dunmore", 24, 9, "other_unit"),
    ("Eastwick", 32, 2, "copied_forms"),
    ("Fernhill", 38, 3, "low_variation"),
    ("Glenside", 34, 4, "missing_values"),
    ("Highcliff", 40, 1, "dropout"),
    ("Ironbridge", 30, 5, "late_visits"),
    ("Juniper Bay", 36, 2, "missed_visits"),
    ("Kingsmead", 28, 6, "queries"),
    ("Larkfield", 3, 21, None),
]
# Unique name, label, day, days of window.
VISITS = [
    ("baseline_arm_1", "Baseline", 0, 0),
    ("month_3_arm_1", "Month 3", 91, 14),
    ("month_6_arm_1", "Month 6", 182, 14),
    ("month_12_arm_1", "Month 12", 365, 21),
]
LOG = "any_time_arm_1"
DICTIONARY_HEADER = (
    "field_name form_name field_type field_label select_choices_or_calculations "
    "text_validation_type_or_show_slider_number text_validation_min text_validation_max required_field"
)
FIELDS = [
    ("record_id", "enrolment", "text", "Record ID", "", "", "", "", ""),
    ("consent_date", "enrolment", "text", "Date of consent", "", "date_ymd", "", "", "y"),
    ("age", "enrolment", "text", "Age", "", "integer", 18, 100, "y"),
    ("sex", "enrolment", "radio", "Sex", "1, Female | 2, Male", "", "", "", "y"),
    ("visit_date", "clinic_visit", "text", "Date of visit", "", "date_ymd", "", "", "y"),
    ("weight", "clinic_visit", "text", "Weight", "", "number", 35, 200, "y"),
    ("systolic", "clinic_visit", "text", "Systolic pressure", "", "integer", 70, 230, "y"),
    ("diastolic", "clinic_visit", "text", "Diastolic pressure", "", "integer", 35, 140, "y"),
    ("pulse", "clinic_visit", "text", "Pulse", "", "integer", 35, 160, "y"),
    ("creatinine", "blood_tests", "text", "Creatinine", "", "number", "", "", "y"),
    ("haemoglobin", "blood_tests", "text", "Haemoglobin", "", "integer", 60, 200, "y"),
    ("potassium", "blood_tests", "text", "Potassium", "", "number", 2.5, 6.5, "y"),
    ("ae_term", "adverse_event", "text", "What happened", "", "", "", "", "y"),
    ("ae_start", "adverse_event", "text", "Start date", "", "date_ymd", "", "", "y"),
    ("exit_date", "study_exit", "text", "Date of leaving early", "", "date_ymd", "", "", "y"),
]
KEYS = ["redcap_event_name", "redcap_repeat_instrument", "redcap_repeat_instance", "redcap_data_access_group"]
VITALS = ("weight", "systolic", "diastolic", "pulse")
EVENTS = ["Dizziness", "Cough", "Headache", "Fall", "Rash", "Nausea", "Ankle swelling"]
SETTINGS = """\
name: Blood pressure in kidney disease (invented)

adverse_events: [adverse_event]

schedule:
  start: consent_date
  visit_date: [visit_date]
  exit: [exit_date]

checks:
  missing_form:
    forms: [enrolment, clinic_visit, blood_tests]
  implausible_change: true
"""

Row = dict[str, object]


def group_name(site: str) -> str:
    return site.lower().replace(" ", "_")


def measurements(levels: dict[str, float], fault: str | None, rng: random.Random) -> Row:
    row: Row = {
        "weight": round(levels["weight"] + rng.gauss(0, 1.2), 1),
        "systolic": round(levels["systolic"] + rng.gauss(0, 8)),
        "diastolic": round(levels["systolic"] * 0.58 + rng.gauss(0, 7)),
        "pulse": round(rng.gauss(72, 2 if fault == "low_variation" else 10)),
        "creatinine": round(creatinine := levels["creatinine"] * rng.lognormvariate(0, 0.08)),
        "haemoglobin": round(levels["haemoglobin"] + rng.gauss(0, 5)),
        "potassium": round(rng.gauss(4.4, 0.4), 1),
    }
    if fault == "last_digits":
        row["systolic"] = 10 * round((levels["systolic"] + rng.gauss(0, 8)) / 10)
    if fault == "other_unit":
        row["creatinine"] = round(creatinine / 88.4, 2)
    # Slips that the limits catch.
    for name, slip in (("potassium", 7.3), ("haemoglobin", 13), ("pulse", 7)):
        if rng.random() < (0.45 if fault == "queries" and name == "potassium" else 0.004):
            row[name] = slip
    if fault == "queries" and rng.random() < 0.5:
        row["weight"] = f"{row['weight']} kg"
    for name in list(row):
        if rng.random() < (0.3 if fault == "missing_values" and name not in VITALS else 0.006):
            row[name] = ""
    return row


def patient_rows(consent: date, fault: str | None, rng: random.Random) -> list[Row]:
    levels = {
        "weight": min(max(rng.gauss(80, 14), 45), 140),
        "systolic": rng.gauss(142, 14),
        "creatinine": rng.lognormvariate(math.log(130), 0.25),
        "haemoglobin": rng.gauss(125, 13),
    }
    leaves = rng.random() < (0.65 if fault == "dropout" else 0.07)
    last_day = min(rng.randrange(30, 300) if leaves else 400, (AS_OF - consent).days)
    rows: list[Row] = []
    for event, _, day, window in VISITS:
        is_late = day and rng.random() < (0.6 if fault == "late_visits" else 0.05)
        seen = day + (window + rng.randint(1, 14) if is_late else rng.randint(-window // 2, window // 2))
        if day > last_day or consent + timedelta(seen) > AS_OF:
            break
        if day and rng.random() < (0.42 if fault == "missed_visits" else 0.03):
            continue
        row = {KEYS[0]: event, "visit_date": consent + timedelta(seen)} | measurements(levels, fault, rng)
        if rows and fault == "copied_forms" and rng.random() < 0.6:
            row |= {name: rows[-1][name] for name in VITALS}
        rows.append(row)
    rows[0] |= {"consent_date": consent, "age": min(max(round(rng.gauss(66, 10)), 30), 92), "sex": rng.randint(1, 2)}
    if leaves and consent + timedelta(last_day) < AS_OF:
        rows.append({KEYS[0]: LOG, "exit_date": consent + timedelta(last_day)})
    days = [day for day in range(min(last_day, 365)) if fault != "adverse_events" and rng.random() < 1 / 330]
    for instance, day in enumerate(days, 1):
        event_row = {"ae_term": rng.choice(EVENTS), "ae_start": consent + timedelta(day)}
        rows.append({KEYS[0]: LOG, KEYS[1]: "adverse_event", KEYS[2]: instance} | event_row)
    return rows


def invent(seed: int) -> list[Row]:
    rng = random.Random(seed)
    rows = []
    for number, (site, n_patients, month, fault) in enumerate(SITES, 1):
        opened = date(2024, 2, 1) + timedelta(30 * month)
        days = sorted(rng.randrange(min(420, (AS_OF - opened).days)) for _ in range(n_patients))
        for patient, day in enumerate(days, 1):
            keys = {"record_id": f"{number}{patient:02}", KEYS[3]: group_name(site)}
            rows += [keys | row for row in patient_rows(opened + timedelta(day), fault, rng)]
    # One patient's weight is within every limit, and still wrong.
    for row, weight in zip((row for row in rows if row["record_id"] == "101"), (71, 72, 92, 73), strict=False):
        row["weight"] = weight
    return rows


def write_project(folder: Path, rows: list[Row]) -> None:
    folder.mkdir(exist_ok=True)
    columns = ["record_id", *KEYS, *(field[0] for field in FIELDS[1:])]
    write_csv(folder / "records.csv", [columns, *([row.get(name, "") for name in columns] for row in rows)])
    write_csv(folder / "dictionary.csv", [DICTIONARY_HEADER.split(), *FIELDS])
    events = [(label, 1, day, window, window, name) for name, label, day, window in VISITS]
    header = ("event_name", "arm_num", "day_offset", "offset_min", "offset_max", "unique_event_name")
    write_csv(folder / "events.csv", [header, *events, ("Any time", 1, "", "", "", LOG)])
    forms = [
        (VISITS[0][0], "enrolment"),
        *((name, form) for name, *_ in VISITS for form in ("clinic_visit", "blood_tests")),
        (LOG, "adverse_event"),
        (LOG, "study_exit"),
    ]
    write_csv(
        folder / "instrument_designations.csv",
        [("arm_num", "unique_event_name", "form"), *((1, *each) for each in forms)],
    )
    write_csv(folder / "repeating.csv", [("event_name", "form_name", "custom_form_label"), (LOG, "adverse_event", "")])
    groups = ((site, group_name(site)) for site, *_ in SITES)
    write_csv(folder / "groups.csv", [("data_access_group_name", "unique_group_name"), *groups])
    (folder / "study.yml").write_text(SETTINGS, encoding="utf-8")


if __name__ == "__main__":
    write_project(EXAMPLES / "multicentre", invent(seed=1))
