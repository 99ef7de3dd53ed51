"""The variables as rows, for dictionary.csv and the last sheet of each workbook."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path

from studymart.publish.export.model import Kind, Table, Variable
from studymart.publish.export.names import SPSS, STATA, legal_names
from studymart.publish.formats.csv_files import FORMULA_START, HARMLESS

DICTIONARY = "dictionary.csv"
HEADINGS = ("name", "label", "type", "unit", "codes", "definition")
TYPE_NAMES = {
    Kind.CATEGORY: "category",
    Kind.BOOLEAN: "true or false",
    Kind.INTEGER: "whole number",
    Kind.NUMBER: "number",
    Kind.DATE: "date",
    Kind.DATETIME: "date and time",
    Kind.TIME: "time",
    Kind.TEXT: "text",
}


def describe(variable: Variable) -> tuple[str | None, ...]:
    """An identifier's levels are left out, as they can be its values."""
    levels = () if variable.is_identifier else variable.levels or variable.point_labels
    codes = " | ".join(label if code == label else f"{code}, {label}" for code, label in levels)
    return variable.name, variable.label, TYPE_NAMES[variable.kind], variable.unit, codes or None, variable.definition


def write_dictionary(tables: Sequence[Table], folder: Path) -> None:
    with (folder / DICTIONARY).open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(("table", *HEADINGS, "spss_name", "stata_name"))
        for table in tables:
            names = [variable.name for variable in table.variables]
            spss, stata = legal_names(names, SPSS), legal_names(names, STATA)
            for variable in table.variables:
                row = (table.file_name, *describe(variable), spss[variable.name], stata[variable.name])
                writer.writerow(_as_text(cell or "") for cell in row)


def _as_text(cell: str) -> str:
    return f"'{cell}" if re.match(FORMULA_START, cell) and not re.fullmatch(HARMLESS, cell) else cell
