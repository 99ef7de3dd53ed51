"""Names for files and sheets, made from the names that a study chose."""

import re
from itertools import count

LONGEST_FILE_NAME = 120


def free_name(wanted: str, longest: int, taken: set[str]) -> str:
    """A name that any file system and Excel accept and that is not taken in any case. It is added to `taken`."""
    plain = re.sub(r"[^\w.-]|^\.", "_", wanted, flags=re.ASCII)
    endings = (f"~{number}" if number > 1 else "" for number in count(1))
    names = (plain[: longest - len(ending)] + ending for ending in endings)
    name = next(name for name in names if name.lower() not in taken)
    taken.add(name.lower())
    return name
