"""Knowing the rows under a header that still describe the columns: units, formats, codes or questions."""

import re
from collections.abc import Sequence

from studymart.sources.files.table import header_key

Cells = Sequence[str]

MEASURE = (
    r"(?:[kdcmµμunpf]|mc)?(?:g|l|m|mol|eq|iu|u|s|pa|hz|j|cal|kat|osm|v)|mm ?hg|cm ?h2o|n|nm|w|lbs?|oz|ft|inch(?:es)?"
    r"|y|yrs?|years?|mos?|months?|wks?|weeks?|d|days?|h|hrs?|hours?|mins?|minutes?|secs?|seconds?|bpm|beats|breaths"
    r"|(?:kilo)?grams?|(?:centi)?met(?:er|re)s?|points?|pts|score|counts?|cells|copies|steps|units?|ratio|percent"
    r"|%|‰|[$€£¥]|usd|eur|gbp|chf|[°º] ?[cf]?|deg(?:rees?)?(?: ?[cf])?|[x×]? ?10(?:[\^e*]\d+|[³⁶⁹]|¹²)|1[.,]73 ?m"
)
UNIT = re.compile(rf"(?:in )?(?:1?/)?(?:{MEASURE})(?:\^?-?[123]|[²³])?(?: ?[/*·] ?(?:{MEASURE})(?:\^?-?[123]|[²³])?)*")
# In brackets, a pattern for dates or times, or a list of codes.
HINT = re.compile(
    r"\(.+\)|\[.+\]|(?:[dmyjtahs]{1,4}[-./: ]){1,5}[dmyjtahs]{2,4}"
    r"|\w+ ?= ?\w.*\w+ ?= ?\w.*|y(?:es)?/no?|m/f|f/m|text|id"
)
NO_ANSWER = re.compile(r"\W*(n/?[adk]|unk\w*|missing|none|null|nan|not .*|refused|declined|pending|tbd|lost.*|)\W*")
QUANTITY = re.compile(r"[<>~]?\d[\d.,]* ?[^\d=]+")
NUMBER_OR_DATE = re.compile(r"[<>+-]?[\d.,]*\d(?:[eE][+-]?\d+)?|\d{1,4}[-./]\w{1,3}[-./]\d{1,4}.*|\d\d?:\d\d.*")


def heading_kind(header: Cells, row: Cells, below: Sequence[Cells]) -> str | None:
    """What `row` holds instead of data, if it is unlike the rows below it in every cell."""
    filled = {place: cell.strip() for place, cell in enumerate(row) if cell.strip()}
    columns = {place: [cell for cells in below if (cell := cells[place].strip())] for place in filled}
    # A spreadsheet fills a row of units with dashes, and R with NA.
    said = {place: cell for place, cell in filled.items() if cell != "NA" and re.search(r"[\w%°‰$€£¥]", cell)}
    if all(re.fullmatch("[-\u2013\u2014=_:]+", cell) for cell in filled.values()):
        return "nothing but dashes"
    if any(QUANTITY.fullmatch(cell) and not _is_unit(cell) for cell in said.values()):
        return None
    if any(_fits(cell, columns[place]) for place, cell in said.items()):
        return None
    over_numbers = [cell.casefold() for place, cell in said.items() if _holds_numbers(columns[place])]
    if not over_numbers or any(NO_ANSWER.fullmatch(cell) for cell in over_numbers if not _is_unit(cell, bare=True)):
        return None
    unexplained = [
        place for place, cell in said.items() if not _is_unit(cell) and header_key(cell) != header_key(header[place])
    ]
    if any(map(_is_unit, over_numbers)) and (not unexplained or 2 * len(unexplained) < len(said) - 1):
        return "units"
    # Units or questions in words that we do not know. A patient would have an id, and no word for every number.
    if 0 not in said and len(set(over_numbers)) == len(said) > 1:
        return "units"
    if len(said) == len(header) and _names_first_column(header[0], said[0], columns[0]):
        return "further titles"
    return None


def _is_unit(cell: str, *, bare: bool = False) -> bool:
    return bool(UNIT.fullmatch(cell.casefold()) or (not bare and HINT.fullmatch(cell.casefold())))


def _fits(cell: str, column: Cells) -> bool:
    """Whether the cell is a number, or is written like a value of its column, as one id is like the next."""
    if NUMBER_OR_DATE.fullmatch(cell) or cell in column:
        return True
    return _has_digit(cell) and _shape(cell) in map(_shape, column)


def _holds_numbers(column: Cells) -> bool:
    values = [cell for cell in column if not NO_ANSWER.fullmatch(cell.casefold())]
    return 2 * sum(bool(NUMBER_OR_DATE.fullmatch(cell)) for cell in values) > len(values)


def _names_first_column(title: str, cell: str, column: Cells) -> bool:
    if header_key(cell) == header_key(title):
        return True
    is_title = re.search(r"(?i)\w (id|no|nr|number|code|date)\b", cell) is not None
    return is_title and not _has_digit(cell) and all(map(_has_digit, column))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))
