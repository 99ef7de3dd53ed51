"""The variables as rows, for dictionary.csv and the last sheet of each workbook."""

from collections.abc import Sequence
from pathlib import Path

from studymart.publish.dataset.model import Kind, Table, Variable
from studymart.publish.formats.csv_files import write_csv
from studymart.publish.formats.statistical_names import SPSS, STATA, legal_names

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
    rows: list[Sequence[str | None]] = [("table", *HEADINGS, "spss_name", "stata_name")]
    for table in tables:
        names = [variable.name for variable in table.variables]
        spss, stata = legal_names(names, SPSS), legal_names(names, STATA)
        rows += [(table.file_name, *describe(each), spss[each.name], stata[each.name]) for each in table.variables]
    write_csv(folder / DICTIONARY, rows)
