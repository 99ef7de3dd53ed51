"""The time and peak memory of a command."""

import os
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

SAMPLE_SECONDS = 0.05


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cpu_seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def cpu_seconds(command: Sequence[str | Path], cwd: Path) -> float:
    """Of the command and its children. It depends far less than the clock's time on what else the machine does."""
    before = cpu_seconds_of_children()
    subprocess.run(command, cwd=cwd, stdout=subprocess.DEVNULL, check=True)
    return cpu_seconds_of_children() - before


def measure(command: Sequence[str | Path], cwd: Path) -> Cost:
    """Memory is the resident size of the command and its children together."""
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, cwd=cwd, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children()]))
            time.sleep(SAMPLE_SECONDS)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, peak / 1e6)
