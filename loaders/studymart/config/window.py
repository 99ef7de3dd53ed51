"""An event's `window` in study.yml: one number of days for both sides, or the two ends."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator

LONGEST_WINDOW = 36_500


def _read_window(given: Any) -> int | tuple[int, int]:
    parts = given if isinstance(given, list | tuple) else [given]
    days = [int(float(part)) for part in parts if re.fullmatch(r"[-+]?\d{1,9}(\.0*)?", str(part).strip())]
    if len(days) == len(parts) and all(abs(day) <= LONGEST_WINDOW for day in days):
        if parts is not given and days[0] >= 0:
            return days[0]
        # [3, 7] could mean from three days before, or from three days after.
        if len(days) == 2 and days[0] <= 0 <= days[1]:
            return days[0], days[1]
    raise ValueError("write a window as 7, for 7 days either way, or as [-3, 7], for 3 days before to 7 days after.")


Window = Annotated[int | tuple[int, int], BeforeValidator(_read_window)]


def window_sides(window: Window | None) -> tuple[int, int] | tuple[None, None]:
    """The days that a visit may be before and after its planned day."""
    if window is None:
        return None, None
    return (window, window) if isinstance(window, int) else (-window[0], window[1])
