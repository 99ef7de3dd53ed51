"""Time whole runs on generated studies, beside an empty dbt build and a pandas script.

usage: make bench [STUDIES="audit_2k redcap_long cuts_2k watch"]
"""

import json
import os
import shutil
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import cut_cost
import signal_parts
import signal_simulation
import watch_cost
from audit_study import write_audit_study
from measure import Cost, measure
from redcap_study import write_redcap_study

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "target" / "bench"
BIN = Path(sys.executable).parent


class Study(NamedTuple):
    write: Callable[[Path], None]
    repeats: int = 3
    options: tuple[str, ...] = ()


STUDIES = {
    "audit_20": Study(partial(write_audit_study, n_patients=20), repeats=5),
    "audit_2k": Study(partial(write_audit_study, n_patients=2_000)),
    "audit_20k": Study(partial(write_audit_study, n_patients=20_000)),
    "sites_20k": Study(partial(write_audit_study, n_patients=20_000, n_sites=50)),
    "sites_20k_off": Study(partial(write_audit_study, n_patients=20_000, n_sites=50, settings="signals: false")),
    "redcap_medium": Study(partial(write_redcap_study, n_records=5_000, n_events=7, n_columns=300, n_expressions=50)),
    "redcap_large": Study(
        partial(write_redcap_study, n_records=5_000, n_events=7, n_columns=3_000, n_expressions=500), 1
    ),
    "redcap_long": Study(partial(write_redcap_study, n_records=50_000, n_events=7, n_columns=35, n_expressions=6)),
    "redcap_wide": Study(partial(write_redcap_study, n_records=20, n_events=1, n_columns=35_000, n_expressions=500), 1),
    "audit_200k": Study(partial(write_audit_study, n_patients=200_000), 1, ("--memory-limit", "2GB")),
}
# The study on which a cut is measured.
CUTS = {"cuts_2k": "audit_2k", "cuts_20k": "audit_20k"}
SIMULATION, WATCH = "signals", "watch"


def empty_dbt_build() -> Cost:
    """A warm one, whose parse is cached."""
    return measure([BIN / "dbt", "build"], empty_project())


@cache
def empty_project() -> Path:
    project = WORK / "empty"
    shutil.rmtree(project, ignore_errors=True)
    (project / "models").mkdir(parents=True)
    (project / "models" / "one.sql").write_text("select 1 as one")
    (project / "dbt_project.yml").write_text(
        "{name: empty, profile: empty, flags: {send_anonymous_usage_stats: false}}"
    )
    (project / "profiles.yml").write_text("empty: {target: it, outputs: {it: {type: duckdb, path: empty.duckdb}}}")
    measure([BIN / "dbt", "build"], project)
    return project


def generated(name: str) -> Path:
    folder = WORK / name
    if not (folder / ".complete").exists():
        folder.mkdir(parents=True, exist_ok=True)
        STUDIES[name].write(folder)
        (folder / ".complete").touch()
    return folder


def table_row(name: str) -> str:
    study, folder, out = STUDIES[name], generated(name), WORK / "out"
    floors, runs, steps, baselines = [empty_dbt_build()], [], [], []
    # The floor is measured between the runs, so that both meet the same load on the machine.
    for _ in range(study.repeats):
        shutil.rmtree(out, ignore_errors=True)
        runs.append(measure([BIN / "studymart", "run", folder, "--out", out, *study.options], WORK))
        steps.append(json.loads((out / "summary.json").read_text())["seconds"])
        floors.append(empty_dbt_build())
    if name.startswith("audit") and not study.options:
        baselines = [measure([sys.executable, HERE / "pandas_baseline.py", folder, out], WORK) for _ in runs]
    shutil.rmtree(out)
    seconds, floor = (median(cost.seconds for cost in costs) for costs in (runs, floors))
    by_step = " / ".join(f"{median(times[step] for times in steps):.1f}" for step in steps[0])
    pandas = (
        f"{median(cost.seconds for cost in baselines):.1f} s, {max(cost.megabytes for cost in baselines):,.0f} MB"
        if baselines
        else ""
    )
    memory = max(cost.megabytes for cost in runs)
    cells = [name, f"{seconds:.1f} s", f"{floor:.1f} s", f"{seconds / floor:.1f}", f"{memory:,.0f} MB", by_step, pandas]
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    chosen = sys.argv[1:] or [*STUDIES, *CUTS, WATCH, SIMULATION]
    if whole_runs := [name for name in chosen if name not in (*CUTS, WATCH, SIMULATION)]:
        # Like the floor, the runs find dbt's parse in their cache.
        os.environ["STUDYMART_CACHE"] = str(WORK / "cache")
        WORK.mkdir(parents=True, exist_ok=True)
        measure([BIN / "studymart", "demo", "--out", WORK / "demo"], WORK)
        print("| study | run | empty dbt build | ratio | peak memory | load / build / write / report | pandas |")
        print("|---|---|---|---|---|---|---|")
    for name in whole_runs:
        print(table_row(name), flush=True)
    if with_cuts := [CUTS[name] for name in chosen if name in CUTS]:
        print(f"\n{cut_cost.HEADING}")
    for name in with_cuts:
        print(cut_cost.table_row(generated(name), WORK / "cuts", STUDIES[name].repeats), flush=True)
    if WATCH in chosen:
        print(f"\n{watch_cost.HEADING}")
        for example in ("sarcopenia", "heart_failure"):
            print(watch_cost.table_row(example, WORK / "watch", empty_dbt_build), flush=True)
    if SIMULATION in chosen:
        print()
        signal_simulation.print_table()
        signal_parts.print_figures()
