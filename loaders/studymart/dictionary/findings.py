"""What a check of a dictionary reports."""

from dataclasses import dataclass
from typing import Literal

from studymart.fields import Field


@dataclass(frozen=True)
class Finding:
    """An error is something REDCap refuses or that cannot work; a warning is something worth a look."""

    severity: Literal["error", "warning"]
    field: str
    row: int
    message: str


@dataclass(frozen=True)
class Report:
    """`expressions` counts branching logic and calculations; `unparsed`, those of them that do not parse."""

    fields: int
    expressions: int
    unparsed: int
    findings: tuple[Finding, ...]

    @property
    def error_count(self) -> int:
        return sum(finding.severity == "error" for finding in self.findings)


def error(field: Field, message: str) -> Finding:
    return Finding("error", field.name, field.row, message)


def warning(field: Field, message: str) -> Finding:
    return Finding("warning", field.name, field.row, message)
