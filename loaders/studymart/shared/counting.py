"""A number with its noun."""


def counted(value: int, noun: str) -> str:
    plural = f"{noun[:-1]}ies" if noun.endswith("ry") else f"{noun}s"
    return f"{value:,} {noun if value == 1 else plural}"
