"""Fields that are embedded in another with `{name}`, and so are shown only where that host is."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from studymart.fields import LISTED_CHOICE_TYPES, Field
from studymart.logic.errors import LogicError
from studymart.logic.parser import parse
from studymart.logic.tags import is_hidden

EMBEDDED = re.compile(r"\{(\w+)(?::icons)?\}")


def hide_with_hosts(fields: Sequence[Field]) -> list[Field]:
    """The fields, each embedded one with the branching logic and @HIDDEN of its hosts added to its own."""
    by_name = {field.name: field for field in fields}
    hosts: dict[str, list[str]] = defaultdict(list)
    for host in fields:
        for name in dict.fromkeys(_embedded_names(host)):
            # The record id cannot be embedded.
            if name in by_name and by_name[name].form == host.form and name not in (host.name, fields[0].name):
                hosts[name].append(host.name)
    for name in _outermost_first(hosts):
        if name in hosts:
            by_name[name] = _within(by_name[name], [by_name[host] for host in hosts[name]])
    return [by_name[field.name] for field in fields]


def join_logic(operator: str, conditions: Sequence[str]) -> str:
    """One condition of several. One that does not parse is given alone, so that it is reported as it was written."""
    parts = list(dict.fromkeys(conditions))
    if len(parts) == 1:
        return parts[0]
    for part in parts:
        try:
            parse(part)
        except LogicError:
            return part
    # A comment runs to the end of its line, and would take the closing bracket with it.
    return f" {operator} ".join(f"(\n{part}\n)" if re.search("#|//", part) else f"({part})" for part in parts)


def _embedded_names(host: Field) -> Iterator[str]:
    choices = host.choices_or_calculation if host.field_type in LISTED_CHOICE_TYPES else ""
    for text in (host.label, host.note, host.section_header, choices):
        yield from EMBEDDED.findall(text)


def _outermost_first(hosts: dict[str, list[str]]) -> list[str]:
    """Fields that embed each other in a ring are taken out of `hosts`, as REDCap cannot embed them either."""
    while True:
        try:
            return list(TopologicalSorter(hosts).static_order())
        except CycleError as ring:
            for name in ring.args[1][1:]:
                del hosts[name]


def _within(field: Field, hosts: list[Field]) -> Field:
    """REDCap allows one host. Where a dictionary has more, a value is in place if any of them is shown."""
    if any(map(is_hidden, hosts)):
        field = replace(field, annotation=f"@HIDDEN {field.annotation}")
    if not all(host.branching_logic for host in hosts):
        return field
    shown = join_logic("or", [host.branching_logic for host in hosts])
    return replace(field, branching_logic=join_logic("and", [each for each in (field.branching_logic, shown) if each]))
