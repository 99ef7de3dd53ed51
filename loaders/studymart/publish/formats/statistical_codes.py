"""The values that stand for a category's levels in SPSS and Stata: the study's own codes wherever they can."""

import re
from collections.abc import Sequence

from studymart.publish.dataset.model import Code

WHOLE = r"0|-?[1-9][0-9]{0,8}"
DECIMAL = r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,6})?"
# SPSS allows missing values only in text of up to this many bytes.
LONGEST_TEXT_CODE = 8


def stata_codes(levels: Sequence[Code]) -> list[int]:
    """Whole numbers stay, and other codes take the numbers after them. Levels without codes count from 1."""
    whole = [int(code) if re.fullmatch(WHOLE, code) else None for code, _ in levels]
    numbers = [number for number in whole if number is not None]
    if len(set(numbers)) < len(numbers) or (None in whole and not _has_codes(levels)):
        return list(range(1, len(levels) + 1))
    free = iter(range(max([0, *numbers]) + 1, 2**31))
    return [next(free) if number is None else number for number in whole]


def spss_codes(levels: Sequence[Code]) -> Sequence[float] | Sequence[str]:
    codes = [code for code, _ in levels]
    if all(re.fullmatch(DECIMAL, code) for code in codes) and len(set(map(float, codes))) == len(codes):
        return [float(code) for code in codes]
    fits = all(0 < len(code.encode()) <= LONGEST_TEXT_CODE and code == code.strip() for code in codes)
    if fits and _has_codes(levels) and len(set(codes)) == len(codes):
        return codes
    return [float(number) for number in stata_codes(levels)]


def spelled(code: float | str) -> str:
    return code if isinstance(code, str) else f"{code:.15g}"


def _has_codes(levels: Sequence[Code]) -> bool:
    return any(code != label for code, label in levels)
