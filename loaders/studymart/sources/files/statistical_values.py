"""Spelling the numbers of SPSS, Stata and SAS files, among which are their dates and times."""

import math
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

import numpy as np

DAY = 86_400
SPSS_ORIGIN, ORIGIN_1960 = datetime(1582, 10, 14), datetime(1960, 1, 1)
SPSS_FORMATS = {"datetime": "DATETIME|YMDHMS", "date": "[AEJS]?DATE|QYR|MOYR|WKYR", "time": "[MD]?TIME"}
SAS_FORMATS = {
    "datetime": r"DATETIME|DATEAMPM|MDYAMPM|[EB]8601D[TNXZ]|IS8601D[TNZ]|NLDATM\w*|EURDFDT"
    "|DT(DATE|MONYY|WKDATX|YEAR|YYQC)",
    "date": r"DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|MONYY|YYMON|WEEKDAT[EX]|WORDDAT[EX]|JULIAN"
    r"|[EB]8601DA|IS8601DA|NLDATE\w*|EURDF(DD|DE|MY|WDX|WKX)|YEAR|QTRR?|MONTH|MONNAME|DOWNAME|WEEKDAY|DAY|WEEK[UVW]",
    "time": r"TIME|TIMEAMPM|TOD|HHMM|MMSS|HOUR|[EB]8601T[MZ]|IS8601T[MZ]|NLTIM\w*",
}
STATA_PERIODS_A_YEAR = {"w": 52, "m": 12, "q": 4, "h": 2}
# The months that began with a leap second behind them. Stata's %tC counts these, and its %tc does not.
LEAPS = [
    *(datetime(year, 1, 1) for year in (*range(1973, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)),
    *(datetime(year, 7, 1) for year in (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)),
]


class Notation(NamedTuple):
    stored_as: str
    spell: Callable[[float], str]


def notation(file_format: str, display: str, *, is_single: bool = False) -> Notation:
    """How a numeric variable with this display format is to be read."""
    if file_format == "dta":
        found = _stata_notation(display)
    else:
        name = re.sub(r"[\d.]+$", "", display.upper())
        formats = SPSS_FORMATS if file_format == "sav" else SAS_FORMATS
        kind = next((kind for kind, pattern in formats.items() if re.fullmatch(pattern, name)), None)
        origin, unit = (SPSS_ORIGIN, 1) if file_format == "sav" else (ORIGIN_1960, DAY if kind == "date" else 1)
        found = Notation(kind, partial(_moment, kind, origin, unit)) if kind else None
    padded = re.fullmatch(r"[NZ](\d\d?)(?:\.0?)?|%0(\d\d?)\.0f", display)
    return found or Notation("numeric", partial(number_text, is_single=is_single, width=_width(padded)))


def number_text(number: float, *, is_single: bool = False, width: int = 0) -> str:
    """The number that was entered, without the noise of binary fractions."""
    if not math.isfinite(number):
        return "" if math.isnan(number) else str(number)
    if number == int(number) and abs(number) < 1e18:
        return str(int(number)).zfill(width)
    text = repr(number)
    if not is_single and len(text) < 10:
        return text
    # A four-byte 72.3 is 72.30000305175781, and stays so when another program stores it in eight.
    single = np.float32(number if abs(number) < 1e38 else 0)
    if float(single) == number and (is_single or len(str(single)) + 2 < len(text)):
        return str(single)
    rounded = f"{number:.15g}"
    return rounded if len(rounded) < 14 else text


def _width(padded: re.Match[str] | None) -> int:
    return int(padded[1] or padded[2]) if padded else 0


def _stata_notation(display: str) -> Notation | None:
    found = re.match(r"%-?(?:t([cCdwmqh])|(d))(.*)", display)
    if not found:
        return None
    unit, details = found[1] or found[2], found[3]
    if unit in STATA_PERIODS_A_YEAR:
        return Notation("text", partial(_period, unit))
    if unit == "d":
        return Notation("date", partial(_moment, "date", ORIGIN_1960, DAY))
    if details and not re.search("YY|yy|DD|dd|NN|nn|[Mm]on|JJJ|jjj", details):
        return Notation("time", lambda count: _clock(count / 1000 % DAY))
    return Notation("datetime", partial(_moment, "datetime", ORIGIN_1960, 0.001, counts_leaps=unit == "C"))


def _period(unit: str, count: float) -> str:
    year, part = divmod(int(count), STATA_PERIODS_A_YEAR[unit])
    return f"{1960 + year}-{part + 1:02}" if unit == "m" else f"{1960 + year}{unit}{part + 1}"


def _moment(kind: str, origin: datetime, unit: float, count: float, *, counts_leaps: bool = False) -> str:
    """A count that can be no date, such as a missing value of -99 in SPSS, stays a number."""
    if kind == "time":
        return _clock(count) if 0 <= count < 1e9 else number_text(count)
    if origin == SPSS_ORIGIN and count < 366 * DAY:
        return number_text(count)
    try:
        moment = origin + timedelta(milliseconds=round(count * unit * 1000))
    except OverflowError:
        return number_text(count)
    for leap in sorted(LEAPS) if counts_leaps else ():
        moment -= timedelta(seconds=moment > leap)
    clock = _clock((moment - datetime(moment.year, moment.month, moment.day)).total_seconds())
    return moment.date().isoformat() + ("" if kind == "date" and clock == "00:00" else f" {clock}")


def _clock(seconds: float) -> str:
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    rest = f":{milliseconds / 1000:06.3f}".rstrip("0").removesuffix(".") if milliseconds else ""
    return f"{minutes // 60:02}:{minutes % 60:02}{rest}"
