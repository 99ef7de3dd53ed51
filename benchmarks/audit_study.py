"""A study table of any size, with 575 columns of invented values, and its dictionary."""

import csv
import random
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

from generators.common import write_csv

N_COLUMNS = 575
KEYS = {"Client ID": "id_client_id", "Visit No": "id_visit_no", "Visit Date": "id_visit_date"}
WORDS = ["Yes", "No", "Mild", "Not at all", "Several days", "Other, see note"]
FIRST_DAY = date(2024, 1, 1)


class Column(NamedTuple):
    name: str
    category: str
    data_type: str
    # Blanks are among the values, so that a cell is one random pick.
    values: list[str]


def _value(data_type: str, rng: random.Random) -> str:
    if data_type == "date":
        day = FIRST_DAY + timedelta(rng.randrange(600))
        return day.isoformat() if rng.random() < 0.8 else f"{day:%d/%m/%Y}"
    if data_type == "numeric":
        return f"{rng.uniform(1, 120):.1f}"
    return rng.choice(WORDS[:2] if data_type == "binary" else WORDS)


def _column(number: int, rng: random.Random) -> Column:
    (category,) = rng.choices(["time_invariant", "time_varying", "adverse_event"], [19, 73, 8])
    (data_type,) = rng.choices(["numeric", "binary", "categorical", "date", "text"], [12, 14, 4, 8, 62])
    n_filled = rng.choice([0, 100, 400, 700, 950])
    values = [_value(data_type, rng) for _ in range(n_filled)] + [""] * (1000 - n_filled)
    return Column(f"question_{number}", category, data_type, values)


def write_audit_study(folder: Path, n_patients: int, n_sites: int = 0, settings: str = "") -> None:
    rng = random.Random(1)
    keys = KEYS | ({"Site": "id_site"} if n_sites else {})
    if settings:
        (folder / "study.yml").write_text(settings, encoding="utf-8")
    columns = [_column(number, rng) for number in range(len(KEYS), N_COLUMNS)]
    titles = [f"{number}. Question {number} - {number}" for number in range(len(KEYS), N_COLUMNS)]
    write_csv(
        folder / "dictionary.csv",
        [
            ("original_name", "new_name", "variable_category", "data_type", "instrument", "score_range"),
            *(
                (title, name, "time_varying", "date" if "Date" in title else "text", "", "")
                for title, name in keys.items()
            ),
            *(
                (title, *column[:3], f"Instrument {place // 25}", "1-119.8" * (column.data_type == "numeric"))
                for place, (title, column) in enumerate(zip(titles, columns, strict=True))
            ),
        ],
    )
    invariant = [place for place, column in enumerate(columns) if column.category == "time_invariant"]
    with (folder / "export.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([*keys, *titles])
        for patient in range(n_patients):
            lifelong: dict[int, str] = {}
            for visit in range(1, rng.choice([1, 2, 3, 3]) + 1):
                cells = [column.values[int(rng.random() * 1000)] for column in columns]
                for place in invariant:
                    cells[place] = cells[place] and lifelong.setdefault(place, cells[place])
                day, site = FIRST_DAY + timedelta(patient % 300 + 90 * visit), [patient % n_sites] if n_sites else []
                writer.writerow([f"P{patient:06}", visit, day, *site, *cells])
