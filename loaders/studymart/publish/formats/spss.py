"""SPSS: labelled codes, dates as dates, and the reasons for blanks as user-missing values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import numpy.typing as npt
import pyreadstat

from studymart.publish.dataset.model import MOMENTS, Kind, Table
from studymart.publish.dataset.reasons import Reason
from studymart.publish.dataset.staging import Column, Stage, read_columns
from studymart.publish.formats import statistical as common
from studymart.publish.formats.excel import CUT
from studymart.publish.formats.statistical_codes import DECIMAL, LONGEST_TEXT_CODE, spelled, spss_codes
from studymart.publish.formats.statistical_names import SPSS, fitted, legal_names, n_bytes

LONGEST_LABEL, LONGEST_VALUE_LABEL, LONGEST_TITLE, LONGEST_TEXT = 255, 120, 64, 32_767
MOST_MISSING_VALUES = 3
FIRST_STAND_IN = -9000.0
# SPSS counts seconds from the start of the Gregorian calendar.
DAY, YEAR_1970 = 86_400, 12_219_379_200
MOMENT_FORMS = {
    Kind.DATE: (DAY, YEAR_1970, "SDATE10"),
    Kind.DATETIME: (1, YEAR_1970, "DATETIME20"),
    Kind.TIME: (1, 0, "TIME8"),
}
TEXT_CUT = f"text beyond SPSS's {LONGEST_TEXT:,} bytes is cut, and ends in{CUT}"
REASONS_LOST = "text codes leave room for two reasons for a blank, and the others are only in missing_reasons"
TOO_EARLY = "dates before SPSS's first, 15 October 1582, are missing"


@dataclass
class Coded:
    values: npt.NDArray[Any]
    measure: str
    display: str | None = None
    labels: dict[Any, str] = field(default_factory=dict)
    missing: list[Any] = field(default_factory=list)


def write_sav(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> list[str]:
    names = legal_names([variable.name for variable in table.variables], SPSS)
    changes, coded, labels = common.Changes(), {}, {}
    for column in read_columns(db, table):
        variable, name = column.variable, names[column.variable.name]
        if name != variable.name:
            changes.add(common.RENAMED, variable)
        labels[name] = changes.fit(variable, common.full_label(variable), LONGEST_LABEL, n_bytes) or None
        coded[name] = each = _coded(column, column.reasons_to_declare(stage.reasons), changes)
        short = {key: changes.fit(variable, text, LONGEST_VALUE_LABEL, n_bytes) for key, text in each.labels.items()}
        if len(set(short.values())) < len(set(each.labels.values())):
            numbered = enumerate(each.labels.items(), start=1)
            short = {key: fitted(f"{n}. {text}", LONGEST_VALUE_LABEL, n_bytes) for n, (key, text) in numbered}
        each.labels = short
    with common.writing(path):
        pyreadstat.write_sav(
            common.frame({name: each.values for name, each in coded.items()}),
            path,
            file_label=fitted(stage.title, LONGEST_TITLE, n_bytes),
            column_labels=list(labels.values()),
            row_compress=True,
            variable_value_labels={name: each.labels for name, each in coded.items() if each.labels},
            missing_ranges={name: each.missing for name, each in coded.items() if each.missing},
            variable_measure={name: each.measure for name, each in coded.items()},
            variable_format={name: each.display for name, each in coded.items() if each.display},
        )
    return changes.notes()


def _coded(column: Column, reasons: Sequence[Reason], changes: common.Changes) -> Coded:
    variable = column.variable
    if variable.kind is Kind.TEXT:
        return _text(column, changes)
    if variable.levels:
        codes = spss_codes(variable.levels)
        labels: dict[Any, str] = dict(zip(codes, variable.labels, strict=True))
        places = column.values.filled(len(codes))
        if isinstance(codes[0], str):
            coded = Coded(np.array([*codes, ""], object)[places], "nominal", labels=labels)
            return _with_text_reasons(coded, column, reasons, changes)
        values = np.array([*codes, np.nan])[places]
        coded = Coded(values, "nominal", f"F8.{common.n_decimals(np.array(codes, float))}", labels)
    elif variable.kind in MOMENTS:
        factor, offset, display = MOMENT_FORMS[variable.kind]
        values = common.numbers(column, changes) * factor + offset
        if offset and (values < DAY).any():
            changes.add(TOO_EARLY, variable)
            values[values < DAY] = np.nan
        coded = Coded(values, "scale", display)
    else:
        values = common.numbers(column, changes)
        decimals = common.n_decimals(values)
        digits = len(f"{np.nanmax(np.abs(values), initial=0):.0f}")
        labels = {float(code): label for code, label in variable.point_labels if re.fullmatch(DECIMAL, code)}
        coded = Coded(values, "scale", f"F{min(40, max(digits, 6) + decimals + 2)}.{decimals}", labels)
    return _with_reasons(coded, column, reasons) if reasons else coded


def _text(column: Column, changes: common.Changes) -> Coded:
    texts = common.texts(column)
    for row in (row for row, text in enumerate(texts) if 4 * len(text) > LONGEST_TEXT < n_bytes(text)):
        texts[row] = texts[row].encode()[: LONGEST_TEXT - len(CUT)].decode(errors="ignore") + CUT
        changes.add(TEXT_CUT, column.variable)
    return Coded(np.array(texts, object), "nominal")


def _with_reasons(coded: Coded, column: Column, reasons: Sequence[Reason]) -> Coded:
    """The study's own number for a reason where SPSS can declare it without hiding a real value, else a stand-in."""
    real = np.unique(np.concatenate([coded.values[~np.isnan(coded.values)], list(coded.labels)]))
    base = FIRST_STAND_IN
    while len(real) and real[0] <= base:
        base *= 10
    stand_ins = [base - reason.number for reason in reasons]
    own = [
        float(reason.code) if reason.code and re.fullmatch(DECIMAL, reason.code) else stand_in
        for reason, stand_in in zip(reasons, stand_ins, strict=True)
    ]
    declared = None if column.variable.kind in MOMENTS else _declaration(own, real)
    chosen = own if declared else stand_ins
    coded.missing = declared or _declaration(stand_ins, real) or []
    for reason, number in zip(reasons, chosen, strict=True):
        coded.values[column.reason_numbers == reason.number] = number
        _label_reason(coded, column, reason, number)
    return coded


def _label_reason(coded: Coded, column: Column, reason: Reason, stored: float | str) -> None:
    """A variable's own missing value that is stored as itself keeps the label that it had, or stays without one."""
    if spelled(stored) != reason.code or (reason.code, reason.label) not in column.variable.own_missing_codes:
        coded.labels[stored] = reason.title
    elif reason.label != reason.code:
        coded.labels[stored] = reason.label


def _declaration(missing: Sequence[float], real: npt.NDArray[np.float64]) -> list[Any] | None:
    """Three values, or a range and one value, that cover the missing values and no real one."""
    ordered = sorted(set(missing))
    if len(ordered) < len(missing) or np.isin(ordered, real).any():
        return None
    if len(ordered) <= MOST_MISSING_VALUES:
        return ordered
    ways = ((ordered[:-1], ordered[-1:]), (ordered[1:], ordered[:1]))
    for ranged, single in sorted(ways, key=lambda way: way[0][-1] - way[0][0]):
        if not ((real >= ranged[0]) & (real <= ranged[-1])).any():
            return [{"lo": ranged[0], "hi": ranged[-1]}, *single]
    return None


def _with_text_reasons(coded: Coded, column: Column, reasons: Sequence[Reason], changes: common.Changes) -> Coded:
    """Empty text is a value like any other to SPSS, so it takes one of the three places."""
    coded.missing = [""]
    unused = {reason for reason in reasons if reason.number not in column.reason_numbers}
    for reason in sorted(reasons, key=lambda reason: (reason in unused, reason.letter)):
        if len(coded.missing) == MOST_MISSING_VALUES:
            if reason not in unused:
                changes.add(REASONS_LOST, column.variable)
            break
        code = reason.code
        if not code or code in coded.labels or len(code) > LONGEST_TEXT_CODE or not code.isascii():
            code = f"{FIRST_STAND_IN - reason.number:.0f}"
        coded.values[column.reason_numbers == reason.number] = code
        _label_reason(coded, column, reason, code)
        coded.missing.append(code)
    return coded
