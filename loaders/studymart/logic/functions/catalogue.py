"""Every function by name, with its number of arguments."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from studymart.errors import did_you_mean
from studymart.logic.errors import MistakeError
from studymart.logic.functions import conditions, dates, numbers, texts
from studymart.logic.values import Value


class Function(NamedTuple):
    """`most` is None for any number of arguments."""

    build: Callable[..., Value]
    fewest: int
    most: int | None
    takes_dates: bool = False
    takes_missing_codes: bool = False
    takes_side: bool = False


FUNCTIONS = {
    "if": Function(conditions.choose, 3, 3),
    "!": Function(conditions.negate, 1, 1),
    "not": Function(conditions.negate, 1, 1),
    "isblankormissingcode": Function(conditions.is_blank_or_missing, 1, 1, takes_missing_codes=True),
    "ismissingcode": Function(conditions.is_missing, 1, 1, takes_missing_codes=True),
    "isblanknotmissingcode": Function(conditions.is_blank, 1, 1),
    "hasmissingcode": Function(conditions.has_missing_code, 2, 2),
    "round": Function(partial(numbers.rounded_on, "round"), 1, 2, takes_side=True),
    "roundup": Function(partial(numbers.rounded_on, "ceil"), 1, 2, takes_side=True),
    "rounddown": Function(partial(numbers.rounded_on, "floor"), 1, 2, takes_side=True),
    "sum": Function(partial(numbers.aggregate, "sum"), 1, None),
    "min": Function(partial(numbers.aggregate, "min"), 1, None),
    "max": Function(partial(numbers.aggregate, "max"), 1, None),
    "mean": Function(partial(numbers.aggregate, "avg"), 1, None),
    "median": Function(partial(numbers.aggregate, "median"), 1, None),
    "stdev": Function(partial(numbers.aggregate, "stddev_samp"), 1, None),
    "abs": Function(numbers.absolute, 1, 1),
    "pow": Function(numbers.power, 2, 2),
    "random": Function(numbers.drawn_at_random, 2, 2),
    "sqrt": Function(numbers.square_root, 1, 1),
    "exponential": Function(numbers.exponential, 1, 1),
    "log": Function(numbers.logarithm, 1, 2),
    "mod": Function(numbers.remainder, 2, 2),
    "isnumber": Function(numbers.is_number, 1, 1),
    "isinteger": Function(numbers.is_integer_on, 1, 1, takes_side=True),
    "is_nan": Function(numbers.is_not_a_number, 1, 1),
    # The compiler reads a whole checkbox, which is allowed only here, as its number of ticks.
    "ticks": Function(lambda count: count, 1, 1),
    "datediff": Function(dates.datediff, 3, 5, takes_dates=True),
    "calcdate": Function(dates.calcdate, 3, 4, takes_dates=True),
    "age_at_date": Function(dates.age_at_date, 2, 3, takes_dates=True),
    "year": Function(partial(dates.date_part, "year"), 1, 1, takes_dates=True),
    "month": Function(partial(dates.date_part, "month"), 1, 1, takes_dates=True),
    "day": Function(partial(dates.date_part, "day"), 1, 1, takes_dates=True),
    "dayoftheweek": Function(partial(dates.date_part, "isodow"), 1, 1, takes_dates=True),
    "contains": Function(partial(texts.has_part, "contains"), 2, 2),
    "not_contain": Function(texts.lacks_part, 2, 2),
    "starts_with": Function(partial(texts.has_part, "starts_with"), 2, 2),
    "ends_with": Function(partial(texts.has_part, "ends_with"), 2, 2),
    "find": Function(texts.find, 2, 2),
    "left": Function(partial(texts.end, "left"), 2, 2),
    "right": Function(partial(texts.end, "right"), 2, 2),
    "mid": Function(texts.middle, 3, 3),
    "length": Function(texts.length, 1, 1),
    "trim": Function(texts.trim, 1, 1),
    "upper": Function(partial(texts.recase, "upper"), 1, 1),
    "lower": Function(partial(texts.recase, "lower"), 1, 1),
    "replace_text": Function(texts.replace_text, 3, 3),
    "concat": Function(texts.concat, 1, None),
    "concat_ws": Function(texts.concat_with, 2, None),
    "matches": Function(texts.matches, 2, 2),
}


def find_function(name: str, argument_count: int) -> Function:
    if name not in FUNCTIONS:
        raise MistakeError(f"There is no function {name}().{did_you_mean(name, FUNCTIONS)}")
    function = FUNCTIONS[name]
    fewest, most = function.fewest, function.most
    if argument_count < fewest or (most is not None and argument_count > most):
        wanted = f"{fewest} or more" if most is None else str(most) if fewest == most else f"{fewest} to {most}"
        raise MistakeError(f"{name}() takes {wanted} argument{'' if most == 1 else 's'}, not {argument_count}.")
    return function
