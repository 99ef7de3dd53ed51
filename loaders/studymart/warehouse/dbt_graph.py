"""The project's models and seeds and what each reads, as dbt's manifest has them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from graphlib import TopologicalSorter


@dataclass(frozen=True)
class Node:
    unique_id: str
    name: str
    schema: str
    alias: str
    file: str
    is_view: bool
    tags: list[str]
    # The unique ids of what it reads, sources included.
    inputs: list[str]


class Graph:
    def __init__(self, nodes: Iterable[Node] = ()) -> None:
        self.nodes = {node.unique_id: node for node in nodes}

    def tagged(self, *tags: str) -> list[Node]:
        """The nodes with any of the tags, each after all that it reads."""
        order = TopologicalSorter({key: self.nodes[key].inputs for key in sorted(self.nodes)}).static_order()
        return [self.nodes[key] for key in order if key in self.nodes and set(tags) & set(self.nodes[key].tags)]

    def with_missing_inputs(self, wanted: Iterable[Node], relations: Collection[tuple[str, str]]) -> list[Node]:
        """All that must be built for the wanted nodes, given the schemas and names of the relations that exist."""
        found = list(wanted)
        for node in found:
            for read in (self.nodes[key] for key in node.inputs if key in self.nodes):
                if read not in found and (read.schema, read.alias) not in relations:
                    found.append(read)
        return found


def selection(nodes: Iterable[Node]) -> str:
    """By file, since dbt would also take a name for the folder of that name."""
    return " ".join(f"path:{node.file}" for node in nodes)
