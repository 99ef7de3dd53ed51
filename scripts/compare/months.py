"""Writing a study's two months of input."""

import csv
import io
import random
import shutil
from pathlib import Path

from compare.study import Study

MONTHS = ("month_1", "month_2")
NOT_DATA = ("dict", "event", "arm", "designation", "mapping", "repeating", "groups", "rules", "ranges")
KEY_WORDS = ("redcap_", "visit", "site")
MAX_EDITS = 40


def write_months(study: Study, folder: Path) -> None:
    first, second = (folder / month for month in MONTHS)
    first.mkdir(parents=True)
    study.first(first)
    if study.second:
        second.mkdir()
        study.second(second)
        return
    shutil.copytree(first, second)
    tables = [path for path in sorted(second.glob("*.csv")) if not any(word in path.name for word in NOT_DATA)]
    if tables:
        _edit(max(tables, key=lambda path: path.stat().st_size))


def _edit(table: Path) -> None:
    """Give some cells another row's value, which mends some faults and makes others."""
    # Latin-1 keeps every byte, whatever the file's encoding is.
    text = table.read_bytes().decode("latin-1")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    header, *rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)) or [[]]
    places = [place for place, title in enumerate(header) if place and not any(w in title.lower() for w in KEY_WORDS)]
    if len(rows) < 2 or not places or any(len(row) != len(header) for row in rows):
        return
    rng = random.Random(1)
    for row in rng.sample(rows, min(MAX_EDITS, len(rows) // 2)):
        place = rng.choice([place for place in places if row[place]] or places)
        row[place] = rng.choice([other[place] for other in rows if other[place] != row[place]] or [""])
    with table.open("w", encoding="latin-1", newline="") as file:
        csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows([header, *rows])
