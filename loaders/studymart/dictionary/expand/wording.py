"""Numbers and plurals in the texts of a repetition."""

import re
from collections.abc import Sequence
from functools import cache

from studymart.dictionary.expand.errors import RowError
from studymart.fields import Field

# $d, $s2, ${d} or $1; but not $size, $100 or $1.50.
NUMBER_TOKEN = re.compile(
    r"\$\{(?P<braced>[ds][0-9]{0,2})\}|\$(?P<bare>[ds][0-9]{0,2})\b|\$(?P<level>[1-9])\b(?![.,][0-9])"
)
MARKUP = r"<[^<>]*>|\[[^\[\]]*\]|\{[^{}]*\}"


def with_numbers(text: str, numbers: Sequence[int], field: Field) -> str:
    """`numbers` are those of the repetition, outermost first."""

    def number(token: re.Match[str]) -> str:
        style, level = _style_and_level(token, len(numbers))
        if 1 <= level <= len(numbers):
            return ordinal(numbers[level - 1]) if style == "s" else str(numbers[level - 1])
        if token["level"]:
            return token[0]  # a price
        raise RowError(
            field, f"{token[0]} asks for group {level}, but the field is {len(numbers)} deep. 1 is the outermost group."
        )

    return NUMBER_TOKEN.sub(number, text)


def states_own_number(text: str, depth: int) -> bool:
    return any(_style_and_level(token, depth)[1] == depth for token in NUMBER_TOKEN.finditer(text))


def number_after_title(label: str, title: str) -> str:
    """Mark the place after the group's title, if the label's words have it."""
    for found in re.finditer(rf"{MARKUP}|(?<![\w$])(?P<title>{re.escape(title)})(?!\w)", label, re.IGNORECASE):
        if found["title"]:
            return f"{label[: found.end()]} ${{d}}{label[found.end() :]}"
    return label


def ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def in_sentence(title: str) -> str:
    """Lower case, but for words such as ECG and HbA1c."""
    return " ".join(word.lower() if word[1:].islower() else word for word in title.split())


@cache
def plural(title: str) -> str:
    words = in_sentence(title)
    if not words[-1:].isalnum():
        return words
    if not words.split()[-1].islower():
        return words if words.endswith("s") else f"{words}s"
    # The import takes seconds, so only a title that needs inflect pays for it.
    import inflect

    engine = inflect.engine()
    # inflect takes any final s for a plural, that of 'diagnosis' too.
    is_plural = not words.endswith(("ss", "us", "is")) and engine.singular_noun(words) not in (False, words)
    return words if is_plural else engine.plural_noun(words)


def _style_and_level(token: re.Match[str], depth: int) -> tuple[str, int]:
    written = token["braced"] or token["bare"] or f"d{token['level']}"
    return written[0], int(written[1:] or depth)
