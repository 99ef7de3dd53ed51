"""What a run found, in counts."""

from pathlib import Path
from typing import Any

from studymart.cli.console import err, out
from studymart.counting import counted

MOST_WARNINGS = 10
MOST_FILES = 10


def print_outcome(summary: dict[str, Any], folder: Path) -> None:
    sizes = {"Patients": "n_patients", "Rows": "n_observations", "Variables": "n_variables_total"}
    out.print(" ".join(f"{noun}: {summary[key]:,}." for noun, key in sizes.items()))
    out.print(f"Open issues: {summary['n_open_issues']:,}{_not_counted(summary)}")
    _print_counts(summary["open_issues_by_check"])
    _print_answers(summary.get("answers", {}))
    if changes := summary.get("changes"):
        # It imports DuckDB, which --help should not wait for.
        from studymart.publish.output.changes import describe_changes

        out.print(describe_changes(changes))
    if to_call := summary.get("red_signals_by_site"):
        out.print(f"Sites with a red signal: {len(to_call):,} (see Sites in report.html)")
    out.print(f"Notices: {summary['n_notices']:,}")
    _print_counts(summary["notices_by_kind"])
    for advice in summary["advice"]:
        out.print(advice)
    print_warnings(summary)
    out.print(f"Written to {folder}")


def print_warnings(summary: dict[str, Any]) -> None:
    warnings = summary.get("warnings", [])
    for warning in warnings[:MOST_WARNINGS]:
        err.print(f"Warning: {warning}")
    if len(warnings) > MOST_WARNINGS:
        err.print(f"The table 'notices' has {len(warnings) - MOST_WARNINGS:,} more such warnings.")


def _not_counted(summary: dict[str, Any]) -> str:
    decided = {name: summary.get("issues_by_status", {}).get(name, 0) for name in ("held", "withdrawn")}
    counts = {"closed by answers": summary["n_issues"] - summary["n_open_issues"] - sum(decided.values())} | decided
    listed = ", ".join(f"{name}: {count:,}" for name, count in counts.items() if count)
    return f" ({listed})" if listed else ""


def _print_answers(answers: dict[str, Any]) -> None:
    if files := answers.get("files"):
        n_answers, n_new = (sum(file[key] for file in files) for key in ("n_answers", "n_new"))
        out.print(f"Answers read: {n_answers:,} ({n_new:,} new)")
        # The sheets of earlier rounds are read again each time, and would fill the screen.
        listed = [file for file in files if file["n_new"] or len(files) <= MOST_FILES]
        _print_counts({file["file"]: file["n_answers"] for file in listed})
        if n_old := len(files) - len(listed):
            out.print(f"Nothing is new in {counted(n_old, 'file')}; summary.json lists all files.")
    if silent := answers.get("silent_sites"):
        out.print("Sites that have not answered their last round, with the queries awaited:")
        _print_counts({f"{site['site']} (round {site['last_round']})": site["n_awaited"] for site in silent})


def _print_counts(counts: dict[str, int]) -> None:
    for name, count in counts.items():
        out.print(f"{count:>8,}  {name}")
