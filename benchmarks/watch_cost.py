"""The time of a turn of `run --watch` on an example: from saving study.yml until it watches again."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from measure import Cost

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
HEADING = "| example | turn | empty dbt build | ratio |\n|---|---|---|---|"
N_TURNS = 5


def table_row(example: str, work: Path, floor: Callable[[], Cost]) -> str:
    shutil.rmtree(work, ignore_errors=True)
    settings = shutil.copytree(EXAMPLES / example, work / "data") / "study.yml"
    command = [sys.executable, "-u", "-m", "studymart", "run", "data", "--watch"]
    turns, floors = [], []
    with subprocess.Popen(command, cwd=work, stdout=subprocess.PIPE, text=True) as process:
        try:
            _wait_until_watching(process)
            for _ in range(N_TURNS):
                floors.append(floor().seconds)
                start = time.perf_counter()
                settings.write_text(settings.read_text().replace("    message: ", "    message: Again, "))
                _wait_until_watching(process)
                turns.append(time.perf_counter() - start)
        finally:
            process.terminate()
    shutil.rmtree(work)
    return f"| {example} | {median(turns):.1f} s | {median(floors):.1f} s | {median(turns) / median(floors):.2f} |"


def _wait_until_watching(process: subprocess.Popen[str]) -> None:
    lines = []
    for line in process.stdout or ():
        if line.startswith("Watching"):
            break
        lines.append(line)
    if not any("Open issues" in line for line in lines):
        raise RuntimeError("The run failed.")
