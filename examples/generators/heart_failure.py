"""The invented records of the heart-failure project: valid by construction, until faults are planted."""

import random
from collections.abc import Iterator
from dataclasses import astuple
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import Any

from generators.common import EXAMPLES, clamp, write_csv
from generators.heart_failure_design import EVENTS, FIELDS, REPEATS, SITES
from studymart.fields import Field, checkbox_column

Row = dict[str, Any]

AS_OF = date(2026, 1, 15)
KEYS = [
    "record_id",
    "redcap_event_name",
    "redcap_repeat_instrument",
    "redcap_repeat_instance",
    "redcap_data_access_group",
]
DOSES = {1: (2.5, 5, 10), 2: (2.5, 5, 10), 3: (25, 50), 4: (10,), 5: (20, 40, 80)}
ADVERSE_EVENTS = ("Dizziness", "Worsening breathlessness", "Low potassium", "Chest infection")
API_HEADER = (
    "field_name form_name field_type field_label section_header select_choices_or_calculations field_note "
    "text_validation_type_or_show_slider_number text_validation_min text_validation_max identifier branching_logic "
    "required_field custom_alignment question_number matrix_group_name matrix_ranking field_annotation"
)


def invent(n_patients: int, seed: int) -> list[Row]:
    rng = random.Random(seed)
    return [row for number in range(1, n_patients + 1) for row in _patient(number, rng)]


def _patient(number: int, rng: random.Random) -> Iterator[Row]:
    keys = {"record_id": str(100 + number), "redcap_data_access_group": list(SITES)[number % 3]}
    # The first thirty have had every visit; the later ones are still in follow-up.
    consent = AS_OF - timedelta(rng.randint(220, 420) if number <= 30 else rng.randint(5, 220))
    left = consent + timedelta(rng.randint(45, 65)) if number % 10 == 0 else None
    enrolment, weight, severity = _enrolment(consent, rng), rng.gauss(82, 11), rng.gauss(0, 1)
    for event, _, day, window, forms in EVENTS:
        if day is None or window is None:
            continue
        planned = consent + timedelta(day)
        visited = planned + timedelta(rng.randint(-window, window))
        if visited > AS_OF or (left and left < planned):
            continue
        row = keys | {"redcap_event_name": event} | (enrolment if "enrolment" in forms else {})
        row |= _clinic_visit(visited, round(weight + rng.gauss(0, 1.2), 1), enrolment["height"], severity, rng)
        yield row | (_blood_tests(severity, rng) if "blood_tests" in forms else {})
    for instance, drug in enumerate(sorted(rng.sample(list(DOSES), rng.randint(1, 4))), start=1):
        yield keys | _instance(0, instance) | {"drug": drug, "dose": rng.choice(DOSES[drug])}
    if left and left <= AS_OF:
        exit_form = {"exit_reason": rng.choice([1, 2]), "exit_date": left, "study_exit_complete": 2}
        yield keys | {"redcap_event_name": "any_time_arm_1"} | exit_form
    for instance in range(1, 1 + (number % 4 == 1) + (number % 8 == 1)):
        start = consent + timedelta(rng.randint(1, 4) * instance)
        event = {
            "ae_term": rng.choice(ADVERSE_EVENTS),
            "ae_start": start,
            "ae_end": start + timedelta(rng.randint(0, 9)),
        }
        yield keys | _instance(1, instance) | event | {"ae_serious": int(rng.random() < 0.2)}


def _instance(repeat: int, instance: int) -> Row:
    event, form = REPEATS[repeat]
    return {
        "redcap_event_name": event,
        "redcap_repeat_instrument": form,
        "redcap_repeat_instance": instance,
        f"{form}_complete": 2,
    }


def _enrolment(consent: date, rng: random.Random) -> Row:
    days_old, sex, smoker = rng.randint(52 * 365, 88 * 365), rng.choice([1, 2]), int(rng.random() < 0.2)
    conditions = [code for code in "123" if rng.random() < 0.35] or ["0"]
    return {
        "consent_date": consent,
        "initials": "".join(rng.choices("ABCDEFGHJKLMPRSTW", k=2)),
        "dob": consent - timedelta(days_old),
        "age": int(days_old / 365.2425),
        "sex": sex,
        "height": clamp(rng.gauss(150 + 12 * sex, 6), 145, 200),
        "lvef": rng.randint(18, 40),
        **{f"conditions___{code}": int(code in conditions) for code in "1230"},
        "smoker": smoker,
        "cigarettes": rng.choice([5, 10, 20]) if smoker else "",
        "allocation": rng.choice([1, 2]),
        "enrolment_complete": 2,
    }


def bmi(weight: float, height: int) -> Decimal:
    return (Decimal(str(weight)) * 10000 / height**2).quantize(Decimal("0.1"), ROUND_HALF_UP)


def _clinic_visit(day: date, weight: float, height: int, severity: float, rng: random.Random) -> Row:
    walked = int(rng.random() < 0.85)
    return {
        "visit_date": day,
        "weight": weight,
        "bmi": bmi(weight, height),
        "systolic": clamp(rng.gauss(120, 12), 96, 170),
        "diastolic": clamp(rng.gauss(72, 8), 50, 92),
        "nyha": clamp(2.3 + 0.6 * severity + rng.gauss(0, 0.3), 1, 4),
        "walk_done": walked,
        "walk": clamp(330 - 70 * severity + rng.gauss(0, 25), 40, 700) if walked else "",
        "clinic_visit_complete": 2,
    }


def _blood_tests(severity: float, rng: random.Random) -> Row:
    return {
        "sample_time": f"{rng.randint(8, 15):02d}:{rng.randrange(0, 60, 5):02d}",
        "ntprobnp": clamp(1400 * 1.7 ** (severity + rng.gauss(0, 0.4)), 100, 30000),
        "potassium": clamp(rng.gauss(44, 4), 33, 56) / 10,
        "creatinine": clamp(rng.gauss(108, 22), 50, 260) if rng.random() < 0.96 else "ND",
        "blood_tests_complete": 2,
    }


def plant_faults(rows: list[Row]) -> set[tuple[str, str, str | None, str]]:
    """Returns the record, event, field and check of each issue that the faults must raise."""
    expected: set[tuple[str, str, str | None, str]] = set()

    def fault(record: int, event: str, field: str | None, check: str, repeat: str | None = None) -> Row:
        key = (str(record), f"{event}_arm_1", repeat)
        expected.add((*key[:2], field, check))
        return next(row for row in rows if (row["record_id"], row["redcap_event_name"], row.get(KEYS[2])) == key)

    fault(101, "baseline", "lvef", "missing_value")["lvef"] = ""
    fault(102, "week_4", "systolic", "out_of_range")["systolic"] = 1240
    fault(103, "week_12", "potassium", "invalid_value")["potassium"] = "4.1 (haemolysed)"
    fault(104, "week_4", "nyha", "invalid_choice")["nyha"] = 5
    fault(105, "any_time", "ae_end", "out_of_range", "adverse_event")["ae_end"] = "2023-02-01"
    fault(106, "baseline", "conditions", "invalid_choice").update(conditions___0=1, conditions___1=1)
    fault(107, "baseline", "cigarettes", "hidden_value").update(smoker=0, cigarettes=10)
    fault(108, "week_12", "bmi", "stale_calculation")["weight"] += 10
    fault(109, "week_4", "visit_date", "visit_window")["visit_date"] += timedelta(21)
    fault(111, "baseline", "dose", "missing_value", "medication")["dose"] = ""
    fault(112, "week_26", "diastolic", "rule:pressure_order").update(systolic=84, diastolic=118)
    rows.remove(fault(113, "week_4", None, "missing_form"))
    fault(114, "baseline", "potassium", "out_of_range")["potassium"] = 9.1
    fault(115, "week_12", None, "rule:high_potassium_without_a_creatinine_result").update(
        potassium=6.1, creatinine="ND"
    )
    fault(116, "baseline", "drug", "rule:drug_listed_twice", "medication")
    medications = [row for row in rows if row["record_id"] == "116" and row.get(KEYS[2]) == "medication"]
    rows.insert(rows.index(medications[-1]) + 1, medications[0] | {"redcap_repeat_instance": len(medications) + 1})
    # One site skips a question, visit after visit.
    for record in (117, 123, 126, 129):
        fault(record, "week_4", "nyha", "missing_value")["nyha"] = ""
    last_visit = next(row for row in rows if row["record_id"] == "120" and row["redcap_event_name"] == "week_4_arm_1")
    consent = next(row["consent_date"] for row in rows if row["record_id"] == "120")
    rows.insert(
        rows.index(last_visit) + 1, last_visit | {KEYS[1]: "week_12_arm_1", "visit_date": consent + timedelta(84)}
    )
    fault(120, "week_12", None, "unexpected_form")
    return expected


def export_columns(fields: list[Field]) -> dict[str, str]:
    """The form of each column of a raw export."""
    columns = dict.fromkeys(KEYS, "")
    for field, following in zip(fields[1:], [*fields[2:], None], strict=True):
        boxes = [checkbox_column(field.name, code) for code, _ in field.choices if field.field_type == "checkbox"]
        columns |= dict.fromkeys(boxes or [field.name], field.form)
        if following is None or following.form != field.form:
            columns[f"{field.form}_complete"] = field.form
    return columns


def write_project(folder: Path, rows: list[Row]) -> None:
    columns = export_columns(FIELDS)
    write_csv(folder / "records.csv", [list(columns), *([row.get(name, "") for name in columns] for row in rows)])
    header = API_HEADER.split()
    order = [0, 1, 4, 2, 3, *range(5, 18)]
    write_csv(folder / "dictionary.csv", ([row[place] for place in order] for row in [header, *map(astuple, FIELDS)]))
    write_csv(
        folder / "events.csv",
        [
            ("event_name", "arm_num", "day_offset", "offset_min", "offset_max", "unique_event_name"),
            *((label, 1, day, window, window, name) for name, label, day, window, _ in EVENTS),
        ],
    )
    designations = ((1, name, form) for name, *_, forms in EVENTS for form in forms)
    write_csv(folder / "instrument_designations.csv", [("arm_num", "unique_event_name", "form"), *designations])
    write_csv(
        folder / "repeating.csv", [("event_name", "form_name", "custom_form_label"), *((*each, "") for each in REPEATS)]
    )
    groups = ((label, name) for name, label in SITES.items())
    write_csv(folder / "groups.csv", [("data_access_group_name", "unique_group_name"), *groups])


if __name__ == "__main__":
    study = invent(n_patients=48, seed=3)
    plant_faults(study)
    write_project(EXAMPLES / "heart_failure", study)
