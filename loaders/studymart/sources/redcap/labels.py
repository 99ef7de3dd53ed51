"""REDCap labels as plain text, and the unique names that REDCap derives from them."""

import html
import re
from collections.abc import Collection, Iterator
from hashlib import md5
from itertools import chain, count, product
from string import ascii_lowercase

# A tag's attributes have an equals sign, which tells <b class="x"> from "a<b and c>d".
TAG = re.compile(r"</?([a-zA-Z][a-zA-Z0-9:]*)(?:\s+[^<>=]*=[^<>]*)?\s*/?>|<!--.*?-->", re.DOTALL)
CODE_BLOCK = re.compile(r"<(script|style)\b[^<>]*>.*?</\1\s*>", re.DOTALL | re.IGNORECASE)
INLINE_TAGS = frozenset(("a", "b", "em", "font", "i", "span", "strong", "sub", "sup", "u"))
PIPING = re.compile(r"(?:\[[a-z0-9_-]+(?:\([^()\[\]]*\))?(?::[^\[\]]*)?\])+|\{[a-z0-9_]+(?::icons)?\}")
SMART_VARIABLE = re.compile(r"(record|event|arm|user|form|survey|instrument|project|current|previous|next|first|last)-")
UNIQUE_NAME_LENGTH = 18


def plain_text(label: str, field_names: Collection[str]) -> str:
    """Without HTML, piping and embedded fields. Brackets that name no field, as in "Dose [mg]", stay."""

    def without_tag(tag: re.Match[str]) -> str:
        return "" if (tag[1] or "").lower() in INLINE_TAGS else " "

    def without_piping(piped: re.Match[str]) -> str:
        names = re.findall(r"[\[{]([a-z0-9_-]+)", piped[0])
        return "" if any(name in field_names or SMART_VARIABLE.match(name) for name in names) else piped[0]

    text = html.unescape(TAG.sub(without_tag, CODE_BLOCK.sub(" ", label)))
    unpiped = PIPING.sub(without_piping, text)
    if unpiped != text:
        unpiped = re.sub(r"\s+(?=[?.,:;!](\s|$))", "", unpiped.replace("()", ""))
    return " ".join(unpiped.split())


def title_case(name: str) -> str:
    return " ".join(word.capitalize() for word in name.split("_") if word)


def unique_name(label: str) -> str:
    """What REDCap puts before `_arm_N` in the name of an event with this label."""
    return _shortened(label).strip("_") or _digest(label)


def unique_group_name(label: str) -> str:
    return _shortened(label).removesuffix("_") or _digest(label)


def former_unique_name(label: str) -> str:
    """The name in versions that keep no two underscores together."""
    return re.sub("_+", "_", _name_characters(label))[:UNIQUE_NAME_LENGTH].strip("_")


def with_clash_endings(name: str) -> Iterator[str]:
    """REDCap tells those of one name apart by letters: b to z, then aa, ab and so on."""
    longer = ("".join(letters) for length in count(2) for letters in product(ascii_lowercase, repeat=length))
    return (name + ending for ending in chain([""], ascii_lowercase[1:], longer))


def _name_characters(label: str) -> str:
    return re.sub(r"[^a-zA-Z0-9_ ]", "", html.unescape(label).strip()).lower().replace(" ", "_")


def _shortened(label: str) -> str:
    return _name_characters(label)[:UNIQUE_NAME_LENGTH]


def _digest(label: str) -> str:
    return md5(label.strip().encode(), usedforsecurity=False).hexdigest()[:10]
