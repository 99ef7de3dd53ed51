"""The tree that logic is read into."""

from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Node:
    """`start` is an offset in the logic text. Trees that differ only in layout are equal."""

    start: int = field(default=0, compare=False, repr=False, kw_only=True)

    @property
    def children(self) -> tuple["Node", ...]:
        return ()


@dataclass(frozen=True)
class Number(Node):
    text: str


@dataclass(frozen=True)
class Text(Node):
    value: str


@dataclass(frozen=True)
class Boolean(Node):
    value: bool


@dataclass(frozen=True)
class Variable(Node):
    """`[event][name(code):modifier][instance]`, a field or a smart variable. It starts where its name does."""

    name: str
    code: str | None = None
    event: str | None = None
    instance: str | None = None
    modifier: str | None = None

    @property
    def is_smart(self) -> bool:
        return "-" in self.name


@dataclass(frozen=True)
class Branch(Node):
    operands: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.operands


@dataclass(frozen=True)
class Group(Branch):
    """One operand in round brackets. They are kept because `-2^2` is ambiguous and `-(2^2)` is not."""


@dataclass(frozen=True)
class Signed(Branch):
    """One operand after `+` or `-`."""

    sign: str


@dataclass(frozen=True)
class Power(Branch):
    """A base and an exponent."""


@dataclass(frozen=True)
class Arithmetic(Branch):
    """A chain of `+` and `-`, or of `*` and `/`, with one operator between each two operands."""

    operators: tuple[str, ...]


@dataclass(frozen=True)
class Comparison(Branch):
    """Two operands, and one of `=`, `<>`, `<`, `<=`, `>`, `>=`."""

    operator: str


@dataclass(frozen=True)
class Logical(Branch):
    """A chain of `and`, or of `or`."""

    operator: str


@dataclass(frozen=True)
class Call(Branch):
    """`function` is in lower case. `!x` is a call of the function `!`."""

    function: str


def walk(tree: Node) -> Iterator[tuple[Node, int]]:
    """Each node with its depth: children before their parent, left to right, and without recursion."""
    pending = [(tree, 1, False)]
    while pending:
        node, depth, is_expanded = pending.pop()
        if is_expanded:
            yield node, depth
        else:
            pending.append((node, depth, True))
            pending.extend((child, depth + 1, False) for child in reversed(node.children))
