"""An invented study table: older adults with diabetes, seen every six months at three clinics."""

import random
from collections.abc import Iterator
from datetime import date, timedelta

from generators.common import EXAMPLES, clamp, write_csv

Row = dict[str, object]

KEYS = ["Org ID", "Client ID", "Client Name", "Gender", "Age", "Visit Date", "Visit Type", "Visit No"]
MUSCLE_MASS = "Appendicular muscle mass (kg)"
SECTIONS = {
    "Personal details FINAL": [
        "Study number",
        "Date of birth",
        "Years of education",
        "Dominant hand",
        "Marital status",
        "Lives alone?",
        "Study group",
    ],
    "Medical review FINAL": [
        "Study number",
        "Date of birth",
        "Diabetes type",
        "Year of diagnosis",
        "Takes insulin?",
        "HbA1c",
        "HbA1c - Unit",
        "Date of blood sample",
        "Systolic",
        "Diastolic",
        "Height (m)",
        "Weight (kg)",
        "BMI",
    ],
    "Physical function FINAL": [
        "Study number",
        "Grip strength - 0. Right",
        "Grip strength - 1. Left",
        "Grip strength - Unit",
        "Gait speed",
        "Walking aid used?",
        "Balance score",
        "Gait speed score",
        "Chair stand score",
        "SPPB total",
        "Walking aid used?",
        "SARC-F total",
        "How often do you feel\nworn out?",
        MUSCLE_MASS,
    ],
    "Cognition and mood FINAL": ["Study number", "MoCA total", "DSST correct", "PHQ-9 total", "WHO-5 total"],
    "Adverse events FINAL": [
        "Study number",
        "Any fall?",
        "Hospital stay - 0. Occurred",
        "Hospital stay - 1. Date",
        "Notes",
    ],
}
SITES = ("HARBOUR", "HILLSIDE", "RIVERSIDE")
TIREDNESS = ("Rarely", "Some days", "Most days")
FALLS = ("Tripped on a rug, no injury", "Slipped in the bathroom, bruised hip", "Fell on the stairs, wrist sprain")


def invent(n_patients: int, seed: int) -> list[Row]:
    rng = random.Random(seed)
    rows = [row for number in range(1, n_patients + 1) for row in _patient(number, rng)]
    for row in rows:
        row |= _muscle_mass(row, rng)
    return rows


def _patient(number: int, rng: random.Random) -> Iterator[Row]:
    is_woman, frailty = rng.random() < 0.55, rng.gauss(0, 1)
    enrolled = date(2023, 9, 4) + timedelta(rng.randrange(240))
    born = enrolled - timedelta(clamp(365.25 * (76 + 4 * frailty + rng.gauss(0, 3)), 23_900, 34_000))
    height = round(rng.gauss(1.60 if is_woman else 1.73, 0.06), 2)
    weight, hba1c, mind = rng.gauss(27.5, 3) * height**2, rng.gauss(7.5, 0.8), rng.gauss(0, 1) - 0.4 * frailty
    site, insulin = SITES[number % 3], rng.choice(["Yes", "No", "No"])
    for visit in range(1, rng.choice([2, 3, 4, 4, 4]) + 1):
        day = enrolled + timedelta(182 * (visit - 1) + rng.randint(-9, 9) * (visit > 1))
        frailty += rng.gauss(0.1, 0.1)
        weight += rng.gauss(-0.4, 0.8)
        row: Row = {
            "Org ID": site,
            "Client ID": f"{1000 + number:06d}",
            "Client Name": f"Invented Patient {number}",
            "Gender": "Female" if is_woman else "Male",
            "Age": (day - born).days * 100 // 36525,
            # One clinic writes its dates day first.
            "Visit Date": day.strftime("%d/%m/%Y") if site == "HILLSIDE" else day,
            "Visit Type": "Baseline" if visit == 1 else "Follow-up",
            "Visit No": visit,
            "Study number": f"SM-{number:03d}",
            "Takes insulin?": insulin,
            "HbA1c": f"{hba1c + rng.gauss(0, 0.3):.1f}",
            "Date of blood sample": day - timedelta(rng.randint(2, 12)),
            "Systolic": round(rng.gauss(136, 13)),
            "Diastolic": round(rng.gauss(76, 8)),
            "Height (m)": f"{height:.2f}",
            "Weight (kg)": f"{weight:.1f}",
            "BMI": f"{weight / height**2:.1f}",
            "Lives alone?": "Yes" if number % 3 == 0 else "No",
        }
        if visit == 1:
            row |= _history(born, rng)
        if rng.random() < 0.93:
            row |= _physical_tests(frailty, is_woman, rng)
        if visit % 2 and number % 13:
            row |= _cognitive_tests(mind, frailty, rng)
        if visit > 1:
            row |= _adverse_events(day, frailty, rng)
        yield row


def _history(born: date, rng: random.Random) -> Row:
    return {
        "Date of birth": born,
        "Years of education": clamp(rng.gauss(12, 3), 4, 22) if rng.random() < 0.9 else "",
        "Dominant hand": "Left" if rng.random() < 0.1 else "Right",
        "Marital status": rng.choice(["Married", "Married", "Widowed", "Divorced", "Single"]),
        "Study group": rng.choice(["Resistance training", "Usual care"]),
        "Diabetes type": "Type 1" if rng.random() < 0.08 else "Type 2",
        "Year of diagnosis": rng.randint(1992, 2019),
        "HbA1c - Unit": "%",
        "Grip strength - Unit": "kg",
    }


def _physical_tests(frailty: float, is_woman: bool, rng: random.Random) -> Row:
    grip = max(8, (21 if is_woman else 33) - 3.5 * frailty + rng.gauss(0, 1.5))
    balance, gait, chair = (clamp(3.1 - 0.8 * frailty + rng.gauss(0, 0.5), 0, 4) for _ in range(3))
    return {
        "Grip strength - 0. Right": f"{grip:.1f}",
        "Grip strength - 1. Left": f"{grip * rng.uniform(0.86, 1.0):.1f}",
        "Gait speed": f"{max(0.3, 0.95 - 0.17 * frailty + rng.gauss(0, 0.05)):.2f}",
        "Walking aid used?": "Yes" if frailty > 1.2 else "No",
        "Balance score": balance,
        "Gait speed score": gait,
        "Chair stand score": chair,
        "SPPB total": balance + gait + chair,
        "SARC-F total": clamp(2.3 + 1.7 * frailty + rng.gauss(0, 0.7), 0, 10),
        "How often do you feel\nworn out?": TIREDNESS[clamp(0.6 + 0.6 * frailty + rng.gauss(0, 0.4), 0, 2)],
    }


def _muscle_mass(row: Row, rng: random.Random) -> Row:
    """It goes with grip strength, and is measured with it."""
    if "Grip strength - 0. Right" not in row:
        return {}
    usual_index, usual_grip = (6.1, 21) if row["Gender"] == "Female" else (7.7, 33)
    index = usual_index + 0.12 * (float(str(row["Grip strength - 0. Right"])) - usual_grip) + rng.gauss(0, 0.4)
    return {MUSCLE_MASS: f"{index * float(str(row['Height (m)'])) ** 2:.1f}"}


def _cognitive_tests(mind: float, frailty: float, rng: random.Random) -> Row:
    correct = clamp(42 + 9 * mind + rng.gauss(0, 3), 10, 80)
    return {
        "MoCA total": clamp(24.5 + 2.6 * mind + rng.gauss(0, 1), 12, 30),
        "DSST correct": f"{correct}/{correct + rng.randint(0, 4)}",
        "PHQ-9 total": clamp(4 + 2 * frailty + rng.gauss(0, 2), 0, 27),
        "WHO-5 total": clamp(16 - 2.5 * frailty + rng.gauss(0, 2), 0, 25),
    }


def _adverse_events(day: date, frailty: float, rng: random.Random) -> Row:
    fell, stayed = rng.random() < 0.12 + 0.08 * frailty, rng.random() < 0.07
    return {
        "Any fall?": "Yes" if fell else "No",
        "Notes": rng.choice(FALLS) if fell else "",
        "Hospital stay - 0. Occurred": "Yes" if stayed else "No",
        "Hospital stay - 1. Date": day - timedelta(rng.randint(10, 150)) if stayed else "",
    }


def plant_faults(rows: list[Row]) -> None:
    def visit(patient: int, number: int) -> Row:
        return next(row for row in rows if row["Client ID"] == f"{1000 + patient:06d}" and row["Visit No"] == number)

    visit(4, 1)["MoCA total"] = 42
    visit(9, 2)["Age"] = 7
    visit(12, 2)["HbA1c"] = "<5"
    visit(15, 1)["Date of blood sample"] = "2024-02-30"
    visit(17, 2)["Systolic"] = 1360
    visit(20, 2)["Dominant hand"] = "Left" if visit(20, 1)["Dominant hand"] == "Right" else "Right"
    visit(23, 2)["Visit Date"] = "2042-06-11"
    visit(26, 1).update({"Balance score": 3, "Gait speed score": 3, "Chair stand score": 2, "SPPB total": 11})
    rows.insert(rows.index(visit(30, 2)), {**visit(30, 2), "Systolic": 128})
    visit(33, 2)["Client ID"] = ""
    visit(36, 2)["Visit No"] = 22


def as_table(rows: list[Row]) -> list[list[object]]:
    header, sources = list(KEYS), list(KEYS)
    reference_numbers: dict[str, int] = {}
    for section, questions in SECTIONS.items():
        header.append(section)
        sources.append(section)
        numbers: list[str] = []
        for question in questions:
            stem = question.split(" - ")[0]
            numbers += [stem] * (numbers[-1:] != [stem])
            number = (
                650 if question == MUSCLE_MASS else reference_numbers.setdefault(stem, 601 + len(reference_numbers))
            )
            header.append(f"{len(numbers)}. {question} - {number}")
            sources.append(question)
    return [[*header], *([row.get(source, "") for source in sources] for row in rows)]


if __name__ == "__main__":
    study = invent(n_patients=60, seed=7)
    plant_faults(study)
    write_csv(EXAMPLES / "sarcopenia" / "audit_export.csv", as_table(study))
