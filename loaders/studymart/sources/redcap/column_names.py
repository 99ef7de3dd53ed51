"""The spellings that other programs and older versions of REDCap give a column's name."""

import re

from studymart.sources.redcap.variables import Variable


def plain_name(name: str) -> str:
    return re.sub(r"[^a-z0-9_]", "_", name.lower())


def collapsed_name(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name.lower()).strip("_")


def former_box_names(variable: Variable) -> list[str]:
    """Older versions delete the dot of a code."""
    code = variable.code or ""
    return [plain_name(f"{variable.field.name}___{code.replace('.', '')}")] if "." in code else []
