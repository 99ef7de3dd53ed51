r"""Reading a row in which a quote after a backslash is not doubled, as REDCap writes it.

A `\"` is then either part of the cell, or the end of a cell that ends in a backslash. The row's width tells which.
"""

import re
from collections.abc import Iterator

LINE_ENDS = ("\r", "\n", "")
MAX_READINGS = 100_000


def read_row(text: str, delimiter: str, width: int) -> tuple[list[str], int] | None:
    """The `width` cells that `text` starts with, and where they end. The backslashes stay, for they were typed."""
    plain = re.compile(rf"[^{re.escape(delimiter)}\r\n]*")
    readings: dict[int, list[str]] = {0: []}
    n_readings = 0
    for place in range(1, width + 1):
        longer: dict[int, list[str]] = {}
        for start, cells in readings.items():
            for cell, end in _cells_at(text, start, delimiter, plain):
                ends_row = text[end : end + 1] in LINE_ENDS
                if ends_row and place == width:
                    return [*cells, cell], end
                if not ends_row:
                    longer.setdefault(end + 1, [*cells, cell])
                if (n_readings := n_readings + 1) > MAX_READINGS:
                    return None
        readings = longer
    return None


def _cells_at(text: str, start: int, delimiter: str, plain: re.Pattern[str]) -> Iterator[tuple[str, int]]:
    while text.startswith(" ", start):
        start += 1
    if not text.startswith('"', start):
        cell = found[0] if (found := plain.match(text, start)) else ""
        # REDCap quotes every cell that holds a quote, so this is the rest of a cell that was closed too early.
        if '"' not in cell:
            yield cell, start + len(cell)
        return
    cell, start = "", start + 1
    while (quote := text.find('"', start)) >= 0:
        cell, start = cell + text[start:quote], quote + 1
        following = text[start : start + 1]
        if following in (delimiter, *LINE_ENDS):
            yield cell, start
        if text[quote - 1] != "\\":
            if following != '"':
                return
            start += 1
        cell += '"'
