"""What the codebook says of a variable's values. Those of an identifier or of free text never get this far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import numpy.typing as npt

from studymart.publish.dataset.model import NUMBERS, Kind, Table, Variable
from studymart.publish.dataset.reasons import Reason
from studymart.publish.dataset.staging import Column

N_BINS = 20
YEAR_1970 = datetime(1970, 1, 1)
SPELLINGS: dict[Kind, Callable[[float], str]] = {
    Kind.DATE: lambda days: (YEAR_1970 + timedelta(days=int(days))).date().isoformat(),
    Kind.DATETIME: lambda seconds: (YEAR_1970 + timedelta(seconds=seconds)).isoformat(" ", "minutes"),
    Kind.TIME: lambda seconds: f"{int(seconds) // 3600:02}:{int(seconds) // 60 % 60:02}",
}


@dataclass(frozen=True)
class Profile:
    variable: Variable
    n_filled: int
    blanks: list[tuple[Reason | None, int]]
    withheld: str | None = None
    n_distinct: int = 0
    level_counts: Sequence[int] = ()
    bins: Sequence[int] = ()
    figures: dict[str, str] | None = None


def profile(table: Table, column: Column, reasons: Sequence[Reason]) -> Profile:
    variable, values = column.variable, column.values.compressed()
    by_number = np.bincount(column.reason_numbers, minlength=len(reasons) + 1).tolist()
    by_number[0] -= len(values)
    blanks = [(reason, n) for reason, n in zip([None, *reasons], by_number, strict=True) if n]
    withheld = _why_withheld(table, variable)
    if variable.kind in NUMBERS:
        values = values[np.isfinite(values)]
    n_filled = int(column.values.count())
    if withheld:
        # A shape without an axis shows no value.
        bins = _bins(values) if table.is_own and variable.kind in NUMBERS else ()
        return Profile(variable, n_filled, blanks, withheld, len(set(values.tolist())), bins=bins)
    if variable.levels:
        counts = np.bincount(values.astype(np.int64), minlength=len(variable.levels)).tolist()
        return Profile(variable, n_filled, blanks, level_counts=counts)
    return Profile(variable, n_filled, blanks, bins=_bins(values), figures=_figures(variable.kind, values))


def _why_withheld(table: Table, variable: Variable) -> str | None:
    if variable.is_identifier or variable.role == "record":
        return "identifier"
    if variable.kind is Kind.TEXT:
        return "text"
    # Nothing says which of a model's columns come from identifiers.
    return "own" if table.is_own and variable.kind is not Kind.BOOLEAN else None


def _bins(values: npt.NDArray[Any]) -> list[int]:
    if not len(values):
        return []
    halves = values / 2
    span = float(halves.max() - halves.min())
    if 2 * span < N_BINS and (values % 1 == 0).all():
        places, n_bins = values - values.min(), int(2 * span) + 1
    elif span:
        places, n_bins = np.minimum((halves - halves.min()) / span * N_BINS, N_BINS - 1), N_BINS
    else:
        return [len(values)]
    counts: list[int] = np.bincount(places.astype(np.int64), minlength=n_bins).tolist()
    return counts


def _figures(kind: Kind, values: npt.NDArray[Any]) -> dict[str, str] | None:
    if not len(values):
        return None
    figures = {"least": values.min(), "median": np.median(values), "most": values.max()}
    if kind in NUMBERS:
        with np.errstate(over="ignore", invalid="ignore"):
            figures |= {"mean": values.mean()} | ({"sd": values.std(ddof=1)} if len(values) > 1 else {})
    try:
        return {name: SPELLINGS.get(kind, _number)(float(figure)) for name, figure in figures.items()}
    except OverflowError:
        return None


def _number(number: float) -> str:
    return f"{number:.0f}" if 1e3 <= abs(number) < 1e15 else f"{number:.4g}"
