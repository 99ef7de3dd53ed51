"""Knowing the rows that sum up others. A patient may be called Max or have the initials SD, so a word is no proof."""

import re
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

Cells = Sequence[str]
Statistic = Callable[[Sequence[float]], float]

TOTAL = r"(?:grand |sub[ -]?)?total(?:s|e|es|t)?|totaal|gesamt(?:summe|ergebnis)?|insgesamt|итого|всего|合計|合计|总计"
STATISTICS: dict[str, list[Statistic]] = {
    rf"{TOTAL}|sum|summe|somme|suma|summa|overall|all": [sum, len, statistics.fmean],
    r"mean|average|avg|mittelwert|durchschnitt|moyenne|media|promedio|gemiddelde": [statistics.fmean],
    r"median": [statistics.median],
    r"count|n|anzahl": [len],
    r"min(?:imum)?": [min],
    r"max(?:imum)?": [max],
    r"sd|std\.? ?(?:dev(?:iation)?)?|stdev|standard deviation": [statistics.stdev, statistics.pstdev],
}
# As in "Total:", "Total (n = 20)", "Mean (SD)", "Total patients" and "Leeds total".
LABEL = re.compile(rf"(?i)({'|'.join(STATISTICS)})(?: ?[:.(=].*| [^\W\d].*)?|.+ ({TOTAL}):?")
NUMBER = re.compile(r"[+-]?\d*[.,]?\d+")
AMOUNT = r"[+-]?[\d.,' ]*\d(?:e[+-]?\d+)? ?%?"
FIGURE = re.compile(rf"(?i)(?:n ?= ?)?{AMOUNT}(?: ?\({AMOUNT}\)| ?± ?{AMOUNT})?|#[\w/]+[!?]?|NA|NaN|-+|\.")


@dataclass
class Column:
    """The values of one column, in the rows that are surely data."""

    numbers: list[float] = field(default_factory=list)
    n_filled: int = 0
    n_with_digit: int = 0

    def add(self, cell: str) -> None:
        if cell and cell != "NA":
            self.n_filled += 1
            self.n_with_digit += re.search(r"\d", cell) is not None
            if NUMBER.fullmatch(cell):
                self.numbers.append(_number(cell))


def may_sum_up(row: Cells) -> bool:
    """Whether the row starts with a word such as Total, and goes on with figures alone."""
    filled = (cell.strip() for cell in row if cell.strip())
    label = next(filled, "")
    return bool(LABEL.fullmatch(label)) and all(cell == label or FIGURE.fullmatch(cell) for cell in filled)


def sums_up(row: Cells, columns: Sequence[Column], n_rows: int, *, is_at_edge: bool) -> bool:
    """For a row that `may_sum_up`. `is_at_edge` says that all the data is on one side of it."""
    (label_place, label), *others = [(place, cell.strip()) for place, cell in enumerate(row) if cell.strip()]
    word = next(filter(None, found.groups())).casefold() if (found := LABEL.fullmatch(label)) else ""
    candidates = next((each for words, each in STATISTICS.items() if re.fullmatch(words, word)), [])
    figures = [(cell, columns[place].numbers) for place, cell in others if NUMBER.fullmatch(cell)]
    agreeing = [numbers for cell, numbers in figures if any(_is(each, cell, numbers) for each in candidates)]
    # Every row of data has its visit or its form's status.
    has_gap = any(column.n_filled == n_rows > 0 for column, cell in zip(columns, row, strict=True) if _is_blank(cell))
    is_beyond = any(len(numbers) > 1 and _number(cell) > 1.2 * max(numbers) for cell, numbers in figures)
    is_total = re.fullmatch(TOTAL, word) is not None
    adds_up = is_beyond and sum in candidates and 2 * len(agreeing) > len(figures)
    all_agree = len(agreeing) == len(figures) and sum(len(set(numbers)) > 1 for numbers in agreeing) > 1
    is_plain_total = is_total and has_gap and (is_beyond or len(agreeing) == len(figures))
    # Where ids are names or initials, the word could be one of them.
    if 5 * columns[label_place].n_with_digit <= 4 * columns[label_place].n_filled:
        return is_at_edge and (adds_up or all_agree or is_plain_total)
    if is_total:
        return adds_up or all_agree or has_gap or (is_beyond and is_at_edge)
    return adds_up or all_agree or (has_gap and len(agreeing) == len(figures) > 0)


def is_bare_figures(row: Cells) -> bool:
    return not row[0].strip() and all(NUMBER.fullmatch(cell.strip()) for cell in row if cell.strip())


def is_bare_sum(row: Cells, columns: Sequence[Column], n_rows: int) -> bool:
    """For a last row that `is_bare_figures`: it lacks the first cell, which all others have, and adds them up."""
    figures = [(cell.strip(), column.numbers) for cell, column in zip(row, columns, strict=True) if cell.strip()]
    return (
        columns[0].n_filled == n_rows
        and all(_is(sum, cell, numbers) or _is(statistics.fmean, cell, numbers) for cell, numbers in figures)
        and any(_number(cell) > max(numbers) for cell, numbers in figures)
    )


def _is(statistic: Statistic, cell: str, numbers: Sequence[float]) -> bool:
    """Whether the cell holds that statistic, rounded to its own decimals."""
    decimals = len(re.sub(r"^[^.,]*[.,]?", "", cell))
    return len(numbers) > 1 and abs(statistic(numbers) - _number(cell)) <= 0.5 / 10 ** min(decimals, 6) + 1e-9


def _is_blank(cell: str) -> bool:
    return cell.strip() in ("", "NA", "-")


def _number(cell: str) -> float:
    return max(-1e100, min(1e100, float(cell.replace(",", "."))))
