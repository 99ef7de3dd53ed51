"""A number with its noun."""


def counted(value: int, noun: str) -> str:
    return f"{value:,} {noun_for(value, noun)}"


def noun_for(value: int, noun: str) -> str:
    if value == 1:
        return noun
    return f"{noun[:-1]}ies" if noun.endswith("ry") else f"{noun}s"
