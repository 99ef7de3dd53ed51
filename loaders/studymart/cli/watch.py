"""`studymart run --watch`."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from studymart.cli.console import err, out
from studymart.cli.errors import explain, is_ctrl_c
from studymart.cli.outcome import MOST_WARNINGS, print_outcome, print_warnings
from studymart.commands.watch import Files, came_and_went, notices, open_issues
from studymart.warehouse.dbt import Dbt


def watch_study(files: Files, dbt: Dbt, run: Callable[[], dict[str, Any]]) -> None:
    """Run, and again whenever a file is saved, until Ctrl+C."""
    issues: dict[str, str] | None = None
    noticed: list[str] = []
    seen = files.snapshot()
    with suppress(KeyboardInterrupt):
        while True:
            start = time.perf_counter()
            try:
                dbt.revive()
                summary = run()
                before, issues = issues, open_issues(files.out)
                known, noticed = set(noticed), notices(files.out)
            except Exception as error:
                if is_ctrl_c(error):
                    return
                err.print(f"Error: {explain(error)[0]}")
            else:
                if before is None:
                    print_outcome(summary, files.out)
                else:
                    _print_notices([line for line in noticed if line not in known], summary["warnings"])
                    _print_difference(came_and_went(before, issues), summary, time.perf_counter() - start)
            out.print("Watching for a saved file. Ctrl+C stops.")
            last, seen = seen, files.wait_for_saving(seen)
            saved = sorted({path.name for path, _ in last.items() ^ seen.items()})
            out.print(f"\nSaved: {', '.join(saved)}")


def _print_notices(lines: list[str], warnings: list[str]) -> None:
    """A rule that can never be decided brings no issue, and so would look like one that the data meets."""
    for line in [line for line in lines if not line.endswith(tuple(warnings))][:MOST_WARNINGS]:
        out.print(f"  New notice on {line}")


def _print_difference(checks: dict[str, tuple[int, int]], summary: dict[str, Any], seconds: float) -> None:
    for check_id, (came, went) in checks.items():
        counts = ", ".join(f"{count:,} {word}" for count, word in ((came, "came"), (went, "went")) if count)
        out.print(f"  {check_id}: {counts}")
    if not checks:
        out.print("  No issue came or went.")
    print_warnings(summary)
    out.print(f"Open issues: {summary['n_open_issues']:,}. Notices: {summary['n_notices']:,}. ({seconds:.1f} s)")
