"""A cut's size beside its export's, and the CPU time that comparing with it adds to a run."""

import csv
import json
import random
import shutil
import sys
from pathlib import Path
from statistics import median

from measure import cpu_seconds

STUDYMART = Path(sys.executable).with_name("studymart")
HEADING = "| study | export | cut | freeze | changes | run without a cut | with one | added |\n" + "|---" * 8 + "|"
EDITED_ROWS, NEW_VISITS = 0.05, 0.1


def write_next_month(folder: Path, later: Path) -> None:
    """The same table with a value edited in some rows, and a further visit after some."""
    rng = random.Random(2)
    shutil.copytree(folder, later)
    with (
        (folder / "export.csv").open(encoding="utf-8", newline="") as old,
        (later / "export.csv").open("w", encoding="utf-8", newline="") as new,
    ):
        rows, writer = csv.reader(old), csv.writer(new)
        writer.writerow(next(rows))
        for row in rows:
            if rng.random() < NEW_VISITS:
                writer.writerow([row[0], int(row[1]) + 3, *row[2:]])
            if rng.random() < EDITED_ROWS:
                row[rng.randrange(3, len(row))] = "1"
            writer.writerow(row)


def table_row(folder: Path, work: Path, repeats: int) -> str:
    shutil.rmtree(work, ignore_errors=True)
    later, plain, compared = work / "later", work / "plain", work / "compared"
    write_next_month(folder, later)
    cpu_seconds([STUDYMART, "run", folder, "--out", plain], work)
    shutil.copytree(plain, compared)
    freezing = cpu_seconds([STUDYMART, "freeze", "first", "--out", compared], work)
    # In turns, so that both meet the same load on the machine.
    runs = [
        [cpu_seconds([STUDYMART, "run", later, "--out", out], work) for out in (plain, compared)]
        for _ in range(repeats)
    ]
    without, with_cut = (median(seconds) for seconds in zip(*runs, strict=True))
    cut = sum(path.stat().st_size for path in (compared / "cuts").rglob("*") if path.is_file())
    n_changes = json.loads((compared / "summary.json").read_text())["changes"]["n_changes"]
    sizes = (f"{size / 1e6:.2f} MB" for size in ((folder / "export.csv").stat().st_size, cut))
    times = (f"{without:.1f} s", f"{with_cut:.1f} s", f"{with_cut / without - 1:.0%}")
    return f"| {' | '.join([folder.name, *sizes, f'{freezing:.1f} s', f'{n_changes:,}', *times])} |"
