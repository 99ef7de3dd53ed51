"""Clean study tables of random content, in each shape and file format."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import cycle

import openpyxl
import pandas as pd
import pyreadstat
from hypothesis import strategies as st

from generating import some_of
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


# The patients of a site: each one's sex, day of the first visit, and number of visits.
PATIENTS = st.lists(st.tuples(st.sampled_from("FM"), st.integers(0, 299), st.integers(2, 4)), min_size=5, max_size=11)
WEIGHTS = st.integers(200, 899).map(lambda eighths: eighths / 8)


@st.composite
def tables(draw, shape):
    def one_of(*options):
        return draw(st.sampled_from(options))

    titles = {
        "site": one_of("Site", "centre", "SITEID"),
        "id": one_of("id", "ID", "patno", "subject", "SUBJID"),
        "visit": one_of(*VISIT_TITLES[shape.visits]),
        "row": one_of("Posture", "Eye", "kind") if shape.rows else None,
        "sex": one_of("sex", "pt_sex"),
        "age": "Age",
        "weight": "Weight",
    }
    # Drawing every weight would take longer than the test, so they repeat.
    weights = cycle(draw(st.lists(WEIGHTS, min_size=13, max_size=13, unique=True)))
    gaps = cycle(draw(st.permutations([False] * 4 + [True])))
    youngest, records = one_of(2, 16, 60), []
    for index, site in enumerate(draw(some_of(["North", "South", "East", "West"], 2))):
        for number, (sex, n_days, n_visits) in enumerate(draw(PATIENTS), start=1):
            patient = {"site": site, "id": str(number + (0 if shape.ids_within_site else 100 * index))}
            patient |= {"sex": sex, "age": youngest + (number - 1) % 14}
            for visit in range(n_visits if shape.visits else 1):
                day = (date(2023, 1, 1) + timedelta(n_days + 100 * visit)).isoformat()
                for row in ("first", "second") if shape.rows else (None,):
                    weight = None if visit and next(gaps) else next(weights)
                    when = day if shape.visits == "dates" else 4 * visit
                    records.append(patient | {"visit": when, "row": row, "weight": weight})
    return Generated(shape, {key: title for key, title in titles.items() if title}, draw(st.permutations(records)))


def with_fault(study, check_id):
    """The study with a further patient who has one fault, and that patient's record id."""
    twin = study.record_id(study.records[0])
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
