"""The CPU time and peak memory of exporting an output folder.

usage: cd benchmarks && python -m export_cost OUTPUT
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import cpu_seconds_of_children, measure

EVERY_FORMAT = "csv,parquet,xlsx,rds,sav,dta"
RUNS = [
    ["--format", EVERY_FORMAT],
    ["--format", EVERY_FORMAT, "--memory-limit", "200MB"],
    ["--format", "csv"],
    ["--format", "xlsx"],
]


if __name__ == "__main__":
    command = [Path(sys.executable).with_name("studymart"), "export", "files", "--out", Path(sys.argv[1]).resolve()]
    print("| options | CPU time | peak memory |\n|---|---|---|")
    for options in RUNS:
        with TemporaryDirectory() as work:
            before = cpu_seconds_of_children()
            cost = measure([*command, *options], Path(work))
            seconds = cpu_seconds_of_children() - before
        print(f"| `{' '.join(options)}` | {seconds:.1f} s | {cost.megabytes:,.0f} MB |", flush=True)
