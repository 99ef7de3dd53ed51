"""One invented study table with many faults, in the shapes and formats in which it may arrive."""

import csv
import random
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

import pandas
import pyreadstat
import xlsxwriter

from generators.common import write_csv

Row = dict[str, object]
PATIENT = ["Patient ID", "Site", "Sex", "Date of birth", "Surname"]
FAULTS = ["", "", "-99", "999", "n/a", "<5", "12 kg", "36/41", "1,234", "31/02/2025", "01/01/2044"]
SETTINGS = """\
name: Walking study (invented)
keys: {patient: Patient ID, visit: Visit, visit_date: Visit date, site: Site}
domains: {physical: [steps]}
date_order: dmy
visit_numbers: [1, 2, 3]
missing_codes: [-99]
column_missing_codes: {Steps: [999]}
required: all
limits: {phys_steps: {min: 1.000, max: 20000}}
schedule: {start: id_visit_date}
events:
  - {name: 2, day: 90, window: 7}
  - {name: 3, day: 180, window: [-5, 10]}
checks: {outlier: true, implausible_change: true}
signals: {amber: 1, red: 2}
rules:
  - {id: idle, when: "[phys_steps] < 3000", message: Few steps}
derived:
  - {name: activity, formula: "if([phys_steps] > 8000, 'Active', 'Quiet')"}
"""
# A file's bytes are part of the cache's key, so it must not hold the time at which it was written.
WRITTEN = datetime(2026, 1, 1)
SPSS_TIME = slice(92, 109)


def with_settings(folder: Path) -> None:
    rows = _rows(40)
    rows[4]["Visit"], rows[9]["Patient ID"] = 22, ""
    _write(folder, [*rows, rows[12] | {"Steps": 4321}], SETTINGS)


def written_with(folder: Path, blank: str, is_code: bool = False) -> None:
    """As R or SAS writes it, with a word for each blank."""
    rows = [{title: str(value) or blank for title, value in row.items()} for row in _rows(12)]
    _write(folder, rows, f'missing_codes: ["{blank}"]\nrequired: all\n' if is_code else "")


def with_decimal_commas(folder: Path) -> None:
    rows = _rows(12)
    with (folder / "table.csv").open("w", encoding="utf-8-sig", newline="") as file:
        cells = ([str(value).replace(".", ",").replace("/", ".") for value in row.values()] for row in rows)
        csv.writer(file, delimiter=";").writerows([rows[0], *cells])
    settings = "domains: {physical: [steps]}\nlimits: {phys_steps: {min: 2, max: 20.000}}\n"
    (folder / "study.yml").write_text(settings, encoding="utf-8")


def with_rows_in_visits(folder: Path) -> None:
    rng = random.Random(4)
    rows = [
        row | {"Eye": eye, "Eye pressure": rng.choices([rng.randint(12, 22), 160, ""], [20, 1, 1])[0]}
        for row in _rows(14)
        for eye in ("Left", "Right")
    ]
    _write(
        folder, [*rows, rows[3]], "keys: {row: Eye}\nrequired: all\nchecks: {outlier: true, implausible_change: true}\n"
    )


def as_workbook(folder: Path, n_patients: int) -> None:
    rows = _rows(n_patients)
    measures = ["Patient ID", *(title for title in rows[0] if title not in [*PATIENT, "Visit"])]
    sheets = {"Patients": (PATIENT, 1), "Baseline": (measures, 1), "Month 3": (measures, 2), "Month 6": (measures, 3)}
    path = folder / "study.xlsx"
    with xlsxwriter.Workbook(path, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": WRITTEN})
        for name, (titles, visit) in sheets.items():
            sheet = workbook.add_worksheet(name)
            cells = ([row[title] for title in titles] for row in rows if row["Visit"] == visit)
            for line, values in enumerate([titles, *cells]):
                sheet.write_row(line, 0, values)
        workbook.add_worksheet("Notes").write(0, 0, "Entered twice")
    settings = "sheets: [Patients, [Baseline, Month 3, Month 6]]\nkeys: {visit: Sheet}\nrequired: all\n"
    (folder / "study.yml").write_text(settings, encoding="utf-8")


def as_spss(folder: Path, n_patients: int) -> None:
    rng = random.Random(5)
    rows = [
        (patient, visit, 1 + patient % 2, rng.choice([0, 1, 1, 2, 9, 5]), rng.choice([61.5, 70, 82.25, -99, None]))
        for patient in range(1, n_patients + 1)
        for visit in (1, 2)
    ]
    path = folder / "study.sav"
    pyreadstat.write_sav(
        pandas.DataFrame(rows, columns=["id", "visit", "sex", "pain", "weight"]),
        path,
        column_labels=["Patient ID", "Visit", "Sex", "Pain today", "Weight (kg)"],
        variable_value_labels={"sex": {1: "Female", 2: "Male"}, "pain": {0: "None", 1: "Mild", 2: "Bad", 9: "Refused"}},
        missing_ranges={"pain": [9], "weight": [-99]},
    )
    content = bytearray(path.read_bytes())
    content[SPSS_TIME] = b"01 Jan 2600:00:00"
    path.write_bytes(content)
    (folder / "study.yml").write_text("required: all\n", encoding="utf-8")


def _write(folder: Path, rows: Sequence[Mapping[str, object]], settings: str) -> None:
    write_csv(folder / "table.csv", [[*rows[0]], *([*row.values()] for row in rows)])
    if settings:
        (folder / "study.yml").write_text(settings, encoding="utf-8")


def _rows(n_patients: int) -> list[Row]:
    rng = random.Random(3)
    rows = []
    for patient in range(1, n_patients + 1):
        start, weight = date(2024, 6, 1) + timedelta(rng.randrange(200)), rng.gauss(75, 9)
        born = start - timedelta(rng.randrange(50 * 365, 95 * 365))
        for visit in range(1, rng.choice([2, 3, 3, 3]) + 1):
            measures: Row = {
                "Visit date": f"{start + timedelta(90 * (visit - 1) + rng.randrange(10)):%d/%m/%Y}",
                "Weight (kg)": round(weight + rng.gauss(0, 1) + rng.choices([0, 30], [25, 1])[0], 1),
                "Steps": rng.randrange(2000, 21000),
                "MoCA total": rng.randint(18, 31),
                "Uses a stick": rng.choice(["Yes", "No", "no", ""]),
                "Pain": rng.choice(["None", "Mild", "mild", "Severe"]),
                "Adverse event": rng.choice(["", "", "", "Fall", "Dizziness"]),
            }
            if rng.random() < 0.3:
                measures[rng.choice([*measures][:4])] = rng.choice(FAULTS)
            about: Row = {
                "Patient ID": f"P{patient:03}",
                "Site": ["Leeds", "York", "Hull", "Malmö"][patient % 4],
                "Visit": visit,
                "Sex": ["Female", "Male"][(patient + (rng.random() < 0.05)) % 2] * (visit != 2),
                "Date of birth": born.isoformat() * (visit == 1),
                "Surname": f"Name{patient}",
            }
            rows.append(about | measures)
    return rows
