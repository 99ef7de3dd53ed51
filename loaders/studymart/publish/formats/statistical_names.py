"""Names and labels within the limits of SPSS and Stata."""

import re
from base64 import b32encode
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from itertools import count

from anyascii import anyascii

# Words that can go without changing what a name says. "no" and "not" are not among them.
FILLERS = re.compile(
    "a|an|and|any|are|as|at|be|been|by|did|do|does|for|had|has|have|how|in|is|it|of|on|or|please|that|the|this|to|was|"
    "were|what|which|with|you|your",
    re.IGNORECASE,
)
SHORTEST_WORD, MARK_LENGTH, LONGEST_BOX_CODE = 5, 4, 8
ELLIPSIS = "…"


@dataclass(frozen=True)
class NameRules:
    longest: int
    legal: str
    reserved: str

    def allows(self, name: str) -> bool:
        return len(name) <= self.longest and bool(re.fullmatch(self.legal, name)) and not self.reserves(name)

    def reserves(self, name: str) -> bool:
        return bool(re.fullmatch(self.reserved, name))


SPSS = NameRules(64, r"[A-Za-z][A-Za-z0-9_]*", r"(?i)all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with")
STATA = NameRules(32, r"[A-Za-z][A-Za-z0-9_]*", r"byte|double|float|if|in|int|long|using|with|strL|str\d+")


def legal_names(names: Sequence[str], rules: NameRules) -> dict[str, str]:
    """A new name depends on the old one alone, so it stays when other variables come and go."""
    taken = {name.lower() for name in names if rules.allows(name)}
    legal = {name: name for name in names}
    for name in sorted(name for name in names if not rules.allows(name)):
        attempts = (_new_name(name, rules, attempt) for attempt in count())
        legal[name] = next(new for new in attempts if new.lower() not in taken)
        taken.add(legal[name].lower())
    return legal


def fitted(text: str, longest: int, size: Callable[[str], int] = len) -> str:
    """The middle of a long label gives way, since the end often tells it from its neighbours."""
    if size(text) <= longest:
        return text
    shorter = (text[: kept - kept // 3] + ELLIPSIS + text[len(text) - kept // 3 :] for kept in range(longest, 0, -1))
    return next(short for short in shorter if size(short) <= longest)


def n_bytes(text: str) -> int:
    return len(text.encode())


def _new_name(name: str, rules: NameRules, attempt: int) -> str:
    if not attempt and re.fullmatch(r"\w+", name, re.ASCII) and rules.allows(f"v_{name}"):
        return f"v_{name}"
    # The boxes of a checkbox keep their codes at the end.
    box = re.fullmatch(rf"(.+?)(___\w{{1,{LONGEST_BOX_CODE}}})", name, re.ASCII)
    stem, ending = box.groups() if box else (name, "")
    mark = b32encode(sha256(f"{stem}{attempt or ''}".encode()).digest()).decode().lower()[:MARK_LENGTH]
    words = re.findall(r"[A-Za-z0-9]+", anyascii(stem))
    if not words or words[0][0].isdigit():
        words.insert(0, "v")
    return f"{_abridged(words, rules.longest - len(mark) - len(ending) - 1)}_{mark}{ending}"


def _abridged(words: list[str], room: int) -> str:
    """Filler words go first, then the ends of long words, then words from the middle."""

    def is_long() -> bool:
        return len("_".join(words)) > room

    if is_long():
        words = [words[0], *(word for word in words[1:-1] if not FILLERS.fullmatch(word)), *words[1:][-1:]]
    while len(words) > 3 and len("_".join(word[:SHORTEST_WORD] for word in words)) > room:
        del words[(len(words) + 1) // 2]
    while is_long():
        longest = max(range(len(words)), key=lambda place: len(words[place]))
        words[longest] = words[longest][:-1]
    return "_".join(words)
