"""A label such as "Specify" names its field only together with what stands around the field on its form."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from studymart.fields import Field
from studymart.logic.embedding import EMBEDDED
from studymart.sources.redcap.labels import plain_text

# Words that say nothing of what is asked, and units.
VAGUE = re.compile(
    r"(\W*\b(if|yes|no|so|other|others|please|specify|describe|explain|state|give|list|details?|comments?|which|what"
    r"|why|when|how|many|much|type|date|time|value|result|units?|text|mmhg|bpm|kg|[cm]m|m[gl]|\w{1,4}/\w{1,3})\b)*\W*",
    re.IGNORECASE,
)
ONE_ANSWER = re.compile(r"\[(\w+)(?:\(([^()]+)\))?\]\s*=\s*['\"]?([\w.-]+)['\"]?")
TABLE = re.compile(r"<table\b.*?</table>", re.IGNORECASE | re.DOTALL)
ROW_START = re.compile(r"<tr\b[^<>]*>", re.IGNORECASE)
CELL_START = re.compile(r"<t[dh]\b[^<>]*>", re.IGNORECASE)
MOST_CHARACTERS = 80


def telling_labels(fields: Sequence[Field]) -> dict[str, str]:
    """By field, a longer label where its own would not let a site find it."""
    by_name = {field.name: field for field in fields}
    own = {field.name: plain_text(field.label, by_name) for field in fields}
    uses = Counter((field.form, own[field.name].casefold()) for field in fields)
    hosts: dict[str, list[str]] = {}
    for host in fields:
        for name, around in _embedded(host, by_name):
            if name in by_name and name != host.name and by_name[name].form == host.form:
                hosts.setdefault(name, around)
    labels = {}
    for field in fields[1:]:
        label = own[field.name]
        is_vague, is_shared = bool(VAGUE.fullmatch(label)), uses[field.form, label.casefold()] > 1
        around = hosts.get(field.name, []) if is_vague or is_shared else []
        if not any(around) and is_vague and is_shared:
            around = _leading_answer(field, by_name)
        parts = (_shortened(part) for part in around if part.strip(": ").casefold() != label.strip(": ").casefold())
        if context := ", ".join(dict.fromkeys(filter(None, parts))):
            labels[field.name] = f"{context}: {label}" if label else context
    return labels


def _embedded(host: Field, names: Collection[str]) -> Iterator[tuple[str, list[str]]]:
    """Each field that the host embeds, with the words that lead to it."""
    for _, choice in host.choices:
        for name in EMBEDDED.findall(choice):
            yield name, [plain_text(host.label, names), plain_text(choice, names)]
    for text in filter(EMBEDDED.search, (host.label, host.section_header)):
        for table in TABLE.findall(text):
            yield from _in_table(table, names)
        pieces = EMBEDDED.split(text)
        for before, name in zip(pieces[::2], pieces[1::2], strict=False):
            yield name, [plain_text(before, names) or plain_text(pieces[0], names)]
    for name in EMBEDDED.findall(host.note):
        yield name, [plain_text(host.label, names)]


def _in_table(table: str, names: Collection[str]) -> Iterator[tuple[str, list[str]]]:
    rows = [CELL_START.split(row)[1:] for row in ROW_START.split(table)[1:]]
    titles: list[str] = []
    for row in rows:
        words = [plain_text(cell, names) for cell in row]
        if not any(map(EMBEDDED.search, row)):
            titles = words if len(row) > 1 else titles
        for place, cell in enumerate(row):
            before = [words[at] for at in range(place) if words[at] and not EMBEDDED.search(row[at])]
            # Merged cells shift the columns, and a wrong title is worse than none.
            title = titles[place] if len(titles) == len(row) else ""
            for name in EMBEDDED.findall(cell):
                yield name, [*(before[:1] if title else before[-1:]), title, words[place]]


def _leading_answer(field: Field, by_name: dict[str, Field]) -> list[str]:
    """The question and answer that show the field, where its logic reads just one."""
    found = ONE_ANSWER.fullmatch(field.branching_logic.strip("() "))
    if not found or found[1] not in by_name or (found[2] and found[3] != "1"):
        return []
    question = by_name[found[1]]
    answer = dict(question.choices).get(found[2] or found[3], "")
    return [plain_text(question.label, by_name), plain_text(answer, by_name)]


def _shortened(text: str) -> str:
    text = text.strip(":,; ")
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS].rsplit(" ", 1)[0] + " ..."
