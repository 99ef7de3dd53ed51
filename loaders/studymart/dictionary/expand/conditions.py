"""The branching logic that expansion writes."""

from studymart.fields import Field


def both(first: str, second: str) -> str:
    return " and ".join(filter(None, (first, second)))


def joined(ours: str, existing: str) -> str:
    """The author's logic goes in brackets, as it may hold an `or`; ours never holds a bare one."""
    if not ours or not existing:
        return ours or existing
    # A comment on the last line would swallow the closing bracket.
    last_line = existing.splitlines()[-1]
    end = "\n" if "#" in last_line or "//" in last_line else ""
    return f"{ours} and ({existing}{end})"


def is_chosen(field: Field, code: str) -> str:
    return f"[{field.name}({code})] = '1'" if field.field_type == "checkbox" else f"[{field.name}] = '{code}'"


def is_filled(field: Field) -> str:
    if field.field_type == "checkbox":
        ticks = [is_chosen(field, code) for code, _ in field.choices]
        return f"({' or '.join(ticks)})" if len(ticks) > 1 else "".join(ticks)
    return f"[{field.name}] <> ''"
