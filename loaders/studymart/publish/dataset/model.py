"""The tables of an export, as every writer sees them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from studymart.warehouse.sql import identifier

# The roles of the columns that tell a table's rows apart.
KEY_ROLES = ("record", "event", "form", "instance")
REASONS_TABLE = "missing_reasons"


class Kind(StrEnum):
    """How a variable is stored. Each value but the first is its SQL type."""

    CATEGORY = "category"
    BOOLEAN = "boolean"
    INTEGER = "integer"
    NUMBER = "double"
    DATE = "date"
    DATETIME = "timestamp"
    TIME = "time"
    TEXT = "varchar"


CALENDAR = (Kind.DATE, Kind.DATETIME)
MOMENTS = (*CALENDAR, Kind.TIME)
NUMBERS = (Kind.INTEGER, Kind.NUMBER)


class Code(NamedTuple):
    code: str
    label: str


@dataclass(frozen=True)
class Variable:
    """A column, and what `analysis.dictionary` says of it. `sql` gives its values from its table's rows."""

    name: str
    kind: Kind
    sql: str
    label: str | None = None
    role: str | None = None
    unit: str | None = None
    levels: tuple[Code, ...] = ()
    listed_labels: tuple[str, ...] = ()
    form: str | None = None
    field: str | None = None
    field_type: str | None = None
    validation: str | None = None
    minimum: str | None = None
    maximum: str | None = None
    definition: str | None = None
    inputs: tuple[str, ...] = ()
    is_identifier: bool = False
    # Labels of some values of a number, and the missing-data codes that are declared for this variable alone.
    point_labels: tuple[Code, ...] = ()
    own_missing_codes: tuple[Code, ...] = ()

    @property
    def labels(self) -> list[str]:
        return [level.label for level in self.levels]


@dataclass(frozen=True)
class Table:
    """`rows` is what follows `from` in a query for it."""

    name: str
    rows: str
    variables: tuple[Variable, ...]
    description: str | None = None
    is_own: bool = False
    file_name: str = ""
    n_rows: int = 0

    @property
    def keys(self) -> list[Variable]:
        return [variable for variable in self.variables if variable.role in KEY_ROLES]

    def with_role(self, role: str) -> Variable | None:
        return next((variable for variable in self.variables if variable.role == role), None)

    def select(self) -> str:
        columns = ", ".join(f"{variable.sql} as {identifier(variable.name)}" for variable in self.variables)
        return f"select {columns} from {self.rows}"


@dataclass(frozen=True)
class Dataset:
    """`reasons` follows `from` in a query for rows like those of `analysis.missing_reasons`."""

    tables: tuple[Table, ...]
    reasons: str
    missing_codes: tuple[Code, ...]


class Note(NamedTuple):
    """What a format's limits changed."""

    file: str
    text: str

    def __str__(self) -> str:
        return f"{self.file}: {self.text}"


def narrow_parts(table: Table, most_columns: int) -> Iterator[Table]:
    """A table that is too wide, in parts that each start with its keys. A study's own model has its first column."""
    if len(table.variables) <= most_columns:
        yield table
        return
    keys = table.keys or [table.variables[0]]
    others = [variable for variable in table.variables if variable not in keys]
    room = most_columns - len(keys)
    for start in range(0, len(others), room):
        yield replace(table, variables=(*keys, *others[start : start + room]))
