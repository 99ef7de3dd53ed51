"""Stata 14 and later: labelled codes, dates as dates, and the reasons for blanks as extended missing values."""

import re
import struct
from collections.abc import Iterator, Sequence
from itertools import compress
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import numpy.typing as npt
import pyreadstat

from studymart.publish.dataset.model import MOMENTS, Kind, Table, narrow_parts
from studymart.publish.dataset.staging import Column, Stage, read_columns
from studymart.publish.formats import statistical as common
from studymart.publish.formats.statistical_codes import WHOLE, stata_codes
from studymart.publish.formats.statistical_names import STATA, fitted, legal_names, n_bytes

VERSION = 14
MOST_VARIABLES, LONGEST_LABEL, LONGEST_VALUE_LABEL = 32_767, 80, 32_000
# Stata counts days, or milliseconds, from 1960.
DAYS_TO_1970 = 3_653
MOMENT_FORMS = {
    Kind.DATE: (1, DAYS_TO_1970, "%tdCCYY-NN-DD"),
    Kind.DATETIME: (1000, DAYS_TO_1970 * 86_400_000, "%tcCCYY-NN-DD_HH:MM:SS"),
    Kind.TIME: (1000, 0, "%tcHH:MM:SS"),
}
# In a file of release 118: the bytes kept for a name, and the entries of the map that lead to three sections.
NAME_BYTES, NAMES_ENTRY, LABEL_NAMES_ENTRY, LABELS_ENTRY = 129, 3, 6, 11


def write_dta(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, path: Path) -> Iterator[str]:
    names = legal_names([variable.name for variable in table.variables], STATA)
    changes, files = common.Changes(), []
    for number, part in enumerate(narrow_parts(table, MOST_VARIABLES), start=1):
        files.append(path if number == 1 else path.with_suffix(f".part{number}.dta"))
        _write_part(db, stage, part, names, changes, files[-1])
    if len(files) > 1:
        yield f"too wide for Stata, so it goes on, with its keys, in {', '.join(file.name for file in files[1:])}."
    yield from changes.notes()


def _write_part(
    db: duckdb.DuckDBPyConnection,
    stage: Stage,
    table: Table,
    names: dict[str, str],
    changes: common.Changes,
    path: Path,
) -> None:
    columns, labels, displays, tags = {}, {}, {}, {}
    value_labels: dict[str, dict[Any, str]] = {}
    for place, column in enumerate(read_columns(db, table)):
        variable, name = column.variable, f"v{place}_"
        if names[variable.name] != variable.name:
            changes.add(common.RENAMED, variable)
        labels[name] = changes.fit(variable, common.full_label(variable), LONGEST_LABEL)
        columns[name] = _values(column, changes)
        meanings: dict[Any, str] = dict(zip(stata_codes(variable.levels), variable.labels, strict=True))
        meanings |= {int(code): label for code, label in variable.point_labels if re.fullmatch(WHOLE, code)}
        if variable.kind is not Kind.TEXT and (reasons := column.reasons_to_declare(stage.reasons)):
            columns[name] = columns[name].astype(object)
            for reason in reasons:
                columns[name][column.reason_numbers == reason.number] = reason.letter
                meanings[reason.letter] = reason.letter_title
            tags[name] = sorted({reason.letter for reason in reasons})
        if variable.kind in MOMENTS:
            # With value labels, other programs would no longer read it as a date.
            displays[name] = MOMENT_FORMS[variable.kind][2]
        elif meanings:
            value_labels[name] = {
                value: changes.fit(variable, text, LONGEST_VALUE_LABEL, n_bytes) for value, text in meanings.items()
            }
    with common.writing(path):
        pyreadstat.write_dta(
            common.frame(columns),
            path,
            file_label=fitted(stage.title, LONGEST_LABEL, n_bytes),
            column_labels=[*labels.values()],
            version=VERSION,
            variable_value_labels=value_labels,
            missing_user_values=tags,
            variable_format=displays,
        )
    _put_names(path, [names[variable.name] for variable in table.variables], [name in value_labels for name in columns])


def _values(column: Column, changes: common.Changes) -> npt.NDArray[Any]:
    """Codes are doubles too: pyreadstat reads a plain missing integer as 0 beside extended ones."""
    variable = column.variable
    if variable.kind is Kind.TEXT:
        return np.array(common.texts(column), object)
    if variable.levels:
        values: npt.NDArray[Any] = np.array([*stata_codes(variable.levels), np.nan])
        return values.take(column.values.filled(len(variable.levels)))
    factor, offset, _ = MOMENT_FORMS.get(variable.kind, (1, 0, ""))
    return common.numbers(column, changes) * factor + offset


def _put_names(path: Path, names: Sequence[str], have_labels: Sequence[bool]) -> None:
    """Replace the stand-in names in a written file, giving each set of value labels its variable's name.

    pyreadstat names a set by its variable and a running number. So it refuses a labelled variable whose name is near
    Stata's limit, and would give `q11` as set 0 and `q1` as set 10 one name, and so the same labels.
    """
    slots = [name.encode().ljust(NAME_BYTES, b"\0") for name in names]
    with path.open("rb+") as file:
        start = file.read(1024)
        order = "<" if b"<byteorder>LSF" in start else ">"
        marker = b"</timestamp></header><map>"
        places = struct.unpack_from(f"{order}14Q", start, start.index(marker) + len(marker))
        file.seek(places[NAMES_ENTRY] + len("<varnames>"))
        file.write(b"".join(slots))
        file.seek(places[LABEL_NAMES_ENTRY] + len("<value_label_names>"))
        file.write(b"".join(slot if has else bytes(NAME_BYTES) for slot, has in zip(slots, have_labels, strict=True)))
        place = places[LABELS_ENTRY] + len("<value_labels>")
        for slot in compress(slots, have_labels):
            file.seek(place + len("<lbl>"))
            (length,) = struct.unpack(f"{order}i", file.read(4))
            file.seek(place + len("<lbl>") + 4)
            file.write(slot)
            place += len("<lbl></lbl>") + 4 + NAME_BYTES + 3 + length
