"""What the SPSS and Stata writers share."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
import pyreadstat

from studymart.errors import BuildError
from studymart.publish.dataset.model import Variable
from studymart.publish.dataset.staging import Column
from studymart.publish.formats.statistical_names import fitted

RENAMED = "names are changed to fit, as the codebook lists"
LABELS_SHORTENED = "labels are shortened in the middle, and stand whole in the codebook"
NOT_FINITE = "numbers that are infinite or out of range are missing"
MOST_DECIMALS = 6
MOST_NAMES_IN_A_NOTE = 5


class Changes:
    """What had to be changed, and in which variables."""

    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, change: str, variable: Variable) -> None:
        self._names[change][variable.name] = None

    def fit(self, variable: Variable, label: str, longest: int, size: Callable[[str], int] = len) -> str:
        short = fitted(label, longest, size)
        if short != label:
            self.add(LABELS_SHORTENED, variable)
        return without_nul(short)

    def notes(self) -> list[str]:
        return [f"{change} ({_some_of(list(names))})." for change, names in self._names.items()]


def full_label(variable: Variable) -> str:
    """Neither format has a place for the unit but the label."""
    label, unit = " ".join((variable.label or "").split()), variable.unit
    return (
        label if not unit or unit in label.replace("(", " ").replace(")", " ").split() else f"{label} ({unit})".strip()
    )


def without_nul(text: str) -> str:
    """A NUL would end the text early."""
    return text.replace("\0", "\ufffd")


def texts(column: Column) -> list[str]:
    return [without_nul(text) if text else "" for text in column.values.tolist()]


def numbers(column: Column, changes: Changes) -> npt.NDArray[np.float64]:
    """A blank is NaN."""
    values: npt.NDArray[np.float64] = np.ma.filled(column.values.astype(np.float64), np.nan)
    # Both formats keep the largest doubles for their missing values.
    is_out_of_range = np.abs(values) >= 2.0**1023
    if is_out_of_range.any():
        changes.add(NOT_FINITE, column.variable)
    return np.where(is_out_of_range, np.nan, values)


def n_decimals(values: npt.NDArray[np.float64]) -> int:
    """As many as show the values, for the display format."""
    known = values[np.abs(values) < 1e15]
    enough = (n for n in range(MOST_DECIMALS) if np.allclose(known, known.round(n), rtol=1e-12, atol=0))
    return next(enough, MOST_DECIMALS)


def frame(columns: Mapping[str, npt.NDArray[Any]]) -> pd.DataFrame:
    """pandas would otherwise copy the columns, and turn objects into a string type that is slow to walk."""
    series = {name: pd.Series(values, dtype=values.dtype, copy=False) for name, values in columns.items()}
    return pd.DataFrame(series, copy=False)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except pyreadstat.ReadstatError as error:
        # ReadStat's messages are fixed sentences, which quote no value.
        raise BuildError(f"{path.name} could not be written ({error}). The last export is unchanged.") from None


def _some_of(names: Sequence[str]) -> str:
    shown, n_more = ", ".join(names[:MOST_NAMES_IN_A_NOTE]), len(names) - MOST_NAMES_IN_A_NOTE
    return f"{shown} and {n_more:,} more" if n_more > 0 else shown
