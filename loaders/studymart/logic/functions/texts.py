"""The functions of text."""

from functools import cache

import duckdb

from studymart.logic.errors import MistakeError
from studymart.logic.sql import bind, case, chain
from studymart.logic.values import Value, as_answer, as_number, as_text, number_value, text_value, truth_value


def has_part(test: str, text: Value, part: Value) -> Value:
    """`test` is contains, starts_with or ends_with."""
    return truth_value(f"{test}(lower({as_text(text)}), lower({as_text(part)}))")


def lacks_part(text: Value, part: Value) -> Value:
    return truth_value(f"(not {has_part('contains', text, part).sql})")


def find(part: Value, text: Value) -> Value:
    return number_value(f"(instr(lower({as_text(text)}), lower({as_text(part)}))::double)")


def end(side: str, text: Value, count: Value) -> Value:
    """`side` is left or right. Only `right` gives blank for more characters than the text has."""

    def body(whole: str, size: str) -> str:
        part = f"{side}({whole}, {size})"
        return case((f"{size} > length({whole})", "''"), otherwise=part) if side == "right" else part

    return text_value(bind(body, as_text(text), _size(count)))


def middle(text: Value, start: Value, count: Value) -> Value:
    return text_value(f"substring({as_text(text)}, nullif({_size(start)}, 0), {_size(count)})")


def length(text: Value) -> Value:
    return number_value(f"(length({as_text(text)})::double)")


def trim(text: Value) -> Value:
    return text_value(rf"regexp_replace({as_text(text)}, '^\s+|\s+$', '', 'g')")


def recase(function: str, text: Value) -> Value:
    """`function` is upper or lower."""
    return text_value(f"{function}({as_text(text)})")


def replace_text(text: Value, old: Value, new: Value) -> Value:
    return text_value(f"replace({as_text(text)}, {as_text(old)}, {as_text(new)})")


def concat(*texts: Value) -> Value:
    return text_value(chain("||", [as_text(text) for text in texts]))


def concat_with(separator: Value, *texts: Value) -> Value:
    def body(between: str, parts: str) -> str:
        # DuckDB joins only by a constant, so each part brings its separator and the first one is cut off.
        led = f"list_transform(list_filter({parts}, lambda _t: _t <> ''), lambda _t: {between} || _t)"
        joined = f"substring(coalesce(list_aggregate({led}, 'string_agg', ''), ''), length({between}) + 1)"
        return case((f"list_count({parts}) = {len(texts)}", joined))

    return text_value(bind(body, as_text(separator), f"[{', '.join(map(as_text, texts))}]"))


def matches(text: Value, pattern: Value) -> Value:
    """Undecided for a blank or a missing-data code, so that a rule on format does not query those."""
    test = f"regexp_matches({_not_blank(as_answer(text))}, {as_text(pattern)})"
    if pattern.literal is None:
        return truth_value(f"try({test})")
    _check_pattern(pattern.literal)
    return truth_value(test)


@cache
def _check_pattern(pattern: str) -> None:
    """Ask DuckDB, whose dialect (RE2) is narrower than Python's."""
    try:
        with duckdb.connect(config={"threads": 1}) as connection:
            connection.execute("select regexp_matches('', ?)", [pattern])
    except duckdb.Error as error:
        cause = str(error).splitlines()[0].removeprefix("Invalid Input Error: ")
        raise MistakeError(
            f"The regular expression is not valid ({cause}). Look-around and back-references are not supported."
        ) from None


def _not_blank(text: str) -> str:
    return bind(lambda given: case((f"{given} <> ''", given)), text)


def _size(value: Value) -> str:
    """A number of characters: none unless it is whole and positive, and capped because DuckDB raises on a huge one."""

    def body(number: str) -> str:
        is_size = f"(isfinite({number}) and {number} >= 1 and {number} = floor({number}))"
        return case((is_size, f"least({number}, 1e9)"), (f"not {is_size}", "0"))

    return f"({bind(body, as_number(value))}::int)"
