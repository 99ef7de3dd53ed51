"""A mistake in one row of the dictionary."""

from studymart.fields import Field


class RowError(Exception):
    """`expand_fields` adds the file's name."""

    def __init__(self, field: Field, message: str) -> None:
        super().__init__(f"row {field.row}: {message}")
