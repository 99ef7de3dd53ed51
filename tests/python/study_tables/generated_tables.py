"""Clean study tables of random content, in each shape and file format."""

import random
from dataclasses import dataclass, replace
from datetime import date, timedelta

import openpyxl
import pandas as pd
import pyreadstat

from support import write_csv

FORMATS = ("csv", "xlsx", "sav", "dta", "xpt")
VISIT_TITLES = {
    "numbers": ["Visit", "VISITNUM"],
    "weeks": ["week", "Month"],
    "dates": ["examdate", "Date"],
    None: [None],
}


@dataclass(frozen=True)
class Shape:
    visits: str | None
    ids_within_site: bool = False
    rows: str | None = None  # "declared" or "undeclared"


@dataclass(frozen=True)
class Generated:
    shape: Shape
    titles: dict
    records: list

    @property
    def config(self):
        return f"keys: {{row: {self.titles['row']}}}" if self.shape.rows == "declared" else ""

    def record_id(self, record):
        return f"{record['site']}|{record['id']}" if self.shape.ids_within_site else record["id"]

    def write(self, folder, file_format):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "study.yml").write_text(self.config)
        path = folder / f"table.{file_format}"
        header, rows = list(self.titles.values()), [[record[key] for key in self.titles] for record in self.records]
        if file_format == "csv":
            write_csv(path, [header, *([" . " if cell is None else cell for cell in row] for row in rows)])
        elif file_format == "xlsx":
            workbook = openpyxl.Workbook()
            for row in [header, *rows]:
                workbook.active.append(row)
            workbook.save(path)
        else:
            writers = {"sav": pyreadstat.write_sav, "dta": pyreadstat.write_dta, "xpt": pyreadstat.write_xport}
            writers[file_format](pd.DataFrame(rows, columns=header), str(path))
        return folder


def generate(shape, seed):
    rng = random.Random(seed)
    titles = {
        "site": rng.choice(["Site", "centre", "SITEID"]),
        "id": rng.choice(["id", "ID", "patno", "subject", "SUBJID"]),
        "visit": rng.choice(VISIT_TITLES[shape.visits]),
        "row": rng.choice(["Posture", "Eye", "kind"]) if shape.rows else None,
        "sex": rng.choice(["sex", "pt_sex"]),
        "age": "Age",
        "weight": "Weight",
    }
    youngest, records = rng.choice([2, 16, 60]), []
    for index, site in enumerate(rng.sample(["North", "South", "East", "West"], rng.randint(2, 4))):
        for number in range(1, rng.randint(6, 12)):
            patient = {"site": site, "id": str(number + (0 if shape.ids_within_site else 100 * index))}
            patient |= {"sex": rng.choice("FM"), "age": youngest + (number - 1) % 14}
            first_day = date(2023, 1, 1) + timedelta(rng.randrange(300))
            for visit in range(rng.randint(2, 4) if shape.visits else 1):
                day = (first_day + timedelta(100 * visit)).isoformat()
                for row in ("first", "second") if shape.rows else (None,):
                    weight = rng.randrange(200, 900) / 8 if visit == 0 or rng.random() < 0.8 else None
                    when = day if shape.visits == "dates" else 4 * visit
                    records.append(patient | {"visit": when, "row": row, "weight": weight})
    rng.shuffle(records)
    return Generated(shape, {key: title for key, title in titles.items() if title}, records)


def with_fault(study, check_id, seed):
    """The study with a further patient who has one fault, and that patient's record id."""
    twin = study.record_id(random.Random(seed).choice(study.records))
    records = [record | {"id": "999"} for record in study.records if study.record_id(record) == twin]
    record = records[0]
    if check_id == "duplicate_visit":
        records.append(record | {"weight": 50.5})
    elif check_id == "conflicting_value":
        record["sex"] = "M" if record["sex"] == "F" else "F"
    elif check_id == "out_of_range":
        record["age"] = 430
    else:
        record["visit"] = "2031-05-17"
    return replace(study, records=[*study.records, *records]), study.record_id(record)
