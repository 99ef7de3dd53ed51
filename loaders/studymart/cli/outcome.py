"""What a run found, in counts."""

from pathlib import Path
from typing import Any

from studymart.cli.console import err, out
from studymart.outputs.changes import describe_changes

MOST_WARNINGS = 10


def print_outcome(summary: dict[str, Any], folder: Path) -> None:
    sizes = {"Patients": "n_patients", "Rows": "n_observations", "Variables": "n_variables_total"}
    out.print(" ".join(f"{noun}: {summary[key]:,}." for noun, key in sizes.items()))
    closed = summary["n_issues"] - summary["n_open_issues"]
    out.print(f"Open issues: {summary['n_open_issues']:,}" + (f" (closed by answers: {closed:,})" if closed else ""))
    _print_counts(summary["open_issues_by_check"])
    if changes := summary.get("changes"):
        out.print(describe_changes(changes))
    out.print(f"Notices: {summary['n_notices']:,}")
    _print_counts(summary["notices_by_kind"])
    for advice in summary["advice"]:
        out.print(advice)
    warnings = summary.get("warnings", [])
    for warning in warnings[:MOST_WARNINGS]:
        err.print(f"Warning: {warning}")
    if len(warnings) > MOST_WARNINGS:
        err.print(f"The table 'notices' has {len(warnings) - MOST_WARNINGS:,} more such warnings.")
    out.print(f"Written to {folder}")


def _print_counts(counts: dict[str, int]) -> None:
    for name, count in counts.items():
        out.print(f"{count:>8,}  {name}")
