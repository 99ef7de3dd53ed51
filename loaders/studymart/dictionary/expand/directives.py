"""Read the directives in field names into a tree of groups."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from studymart.dictionary.expand.custom_types import CUSTOM_TYPES
from studymart.dictionary.expand.errors import RowError
from studymart.dictionary.expand.names import MAX_NAME_LENGTH, NUMBER_MARK, snake_case, without_number
from studymart.errors import did_you_mean
from studymart.fields import Field

KEYWORDS = ("repeat", "startrepeat", "endrepeat")
LEGACY_VALIDATIONS = {"date": "date_ymd", "datetime": "datetime_ymd", "datetime_seconds": "datetime_seconds_ymd"}


@dataclass(frozen=True)
class Row:
    """A dictionary row and its plain fields. Inside a group their names hold the number mark."""

    source: Field
    fields: list[Field]


@dataclass(frozen=True, eq=False)
class Group:
    """`stem` starts the names of the group's count question and of the groups inside it."""

    source: Field
    title: str
    stem: str
    count: int
    items: list["Row | Group"]

    @property
    def own_fields(self) -> list[Field]:
        return [field for item in self.items if isinstance(item, Row) for field in item.fields]


def rows_in(items: Sequence[Row | Group]) -> Iterator[Row]:
    for item in items:
        yield from rows_in(item.items) if isinstance(item, Group) else [item]


def has_directives(fields: Sequence[Field]) -> bool:
    return any(map(_is_directive, fields))


def read_items(fields: Sequence[Field]) -> list[Row | Group]:
    top: list[Row | Group] = []
    open_groups: list[Group] = []
    if fields and _is_directive(fields[0]):
        raise RowError(fields[0], "the first field is the record id and cannot be expanded. Put a plain one first.")
    for field in fields:
        words = field.name.split() or [""]
        if _is_bare_end(field):
            ends = len(words)
        else:
            ends = 0
            while len(words) > 1 and words[-1].lower() == "endrepeat":
                words.pop()
                ends += 1
            if open_groups and field.form != open_groups[-1].source.form:
                raise _unclosed(open_groups[-1], f"runs on into another form at row {field.row}")
            if len(words) > 1:
                group = _group(field, words, open_groups)
                (open_groups[-1].items if open_groups else top).append(group)
                open_groups.append(group)
                ends += words[1].lower() == "repeat"
            (open_groups[-1].items if open_groups else top).append(_row(field, words[0], bool(open_groups)))
        if ends > len(open_groups):
            raise RowError(field, "this 'endrepeat' closes no group. Remove it, or start a group with 'startrepeat'.")
        del open_groups[len(open_groups) - ends :]
    if open_groups:
        raise _unclosed(open_groups[-1], "is never closed")
    return top


def _is_directive(field: Field) -> bool:
    has_keyword = any(word in KEYWORDS for word in field.name.lower().split()[1:])
    return has_keyword or NUMBER_MARK in field.name or field.field_type in CUSTOM_TYPES or _is_bare_end(field)


def _is_bare_end(field: Field) -> bool:
    """With a type and a label, the row is a field that happens to have this name."""
    return set(field.name.lower().split()) == {"endrepeat"} and not (field.field_type and field.label)


def _unclosed(group: Group, problem: str) -> RowError:
    return RowError(
        group.source,
        f"the group '{group.title}' {problem}. Add 'endrepeat' after the name of its last field, on the same form.",
    )


def _group(field: Field, words: list[str], enclosing: list[Group]) -> Group:
    name, keyword, count = words[0], words[1].lower(), "".join(words[2:3])
    if keyword not in ("repeat", "startrepeat"):
        raise RowError(
            field,
            f"'{field.name}' is neither a field name nor a directive. Write 'name', 'name repeat 3 Title', "
            f"'name startrepeat 3 Title' or 'name endrepeat'.{did_you_mean(keyword, set(KEYWORDS) - {keyword})}",
        )
    if not re.fullmatch(r"[0-9]{1,9}", count) or int(count) < 1:
        raise RowError(
            field,
            f"the count after '{keyword}' is {repr(count) if count else 'missing'}. "
            f"Write a whole number from 1, as in '{name} {keyword} 3 Title'.",
        )
    title = " ".join(words[3:])
    stem = name.partition(NUMBER_MARK)[0].rstrip("_")
    # The first of several fields, such as xray_date, does not name its group unless it shows where the number goes.
    if keyword == "startrepeat" and NUMBER_MARK not in name and snake_case(title)[:1].isalpha():
        stem = snake_case(title)
    if sum(len(group.stem) + 2 for group in enclosing) >= MAX_NAME_LENGTH:
        raise RowError(
            field, f"names nested this deep pass REDCap's {MAX_NAME_LENGTH} characters. Shorten the groups' names."
        )
    return Group(field, title or stem.replace("_", " "), stem, int(count), [])


def _row(source: Field, name: str, is_repeated: bool) -> Row:
    if NUMBER_MARK in name and not is_repeated:
        raise RowError(source, f"'{name}' has {NUMBER_MARK} but is in no group. Remove it, or add 'repeat 3 Title'.")
    if not is_repeated and source.field_type not in CUSTOM_TYPES:
        return Row(source, [source])
    if not without_number(name):
        raise RowError(source, "the field has no name. Give it one.")
    field = replace(
        source,
        name=name + NUMBER_MARK if is_repeated and NUMBER_MARK not in name else name,
        validation=LEGACY_VALIDATIONS.get(source.validation, source.validation),
    )
    return Row(source, CUSTOM_TYPES[field.field_type](field) if field.field_type in CUSTOM_TYPES else [field])
