"""`studymart dictionary check`."""

from pathlib import Path
from typing import Annotated

import typer

from studymart.cli.console import out
from studymart.counting import counted


def check(
    file: Annotated[Path, typer.Argument(help="A REDCap data dictionary as CSV, or the project XML.")],
    json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False,
) -> None:
    """Find faults in a REDCap data dictionary. It needs no records."""
    from dataclasses import asdict
    from json import dumps

    from studymart.dictionary.check import check_file

    report = check_file(file)
    if json:
        typer.echo(dumps(asdict(report), indent=2))
    else:
        for finding in report.findings:
            row = f"row {finding.row}, " if finding.row else ""
            out.print(f"{finding.severity}: {row}{finding.field or '(no name)'}: {finding.message}")
        out.print(
            f"{file.name}: {counted(report.fields, 'field')}, {counted(report.expressions, 'expression')}, "
            f"{counted(report.error_count, 'error')}, {counted(len(report.findings) - report.error_count, 'warning')}."
        )
    if report.error_count:
        raise typer.Exit(1)
