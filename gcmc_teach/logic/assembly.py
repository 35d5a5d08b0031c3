"""A graph put together one vertex at a time, along a tree decomposition.

Each vertex is a leaf of a binary tree, and is joined in at its highest node. So the vertices that
a piece has edges to, its *boundary*, all lie in one bag. Vertices that share a bag get different
bits, and a piece is described by masks alone: pieces of one shape can share their tables.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.instance import Vertex


class Leaf(NamedTuple):
    """One vertex, or no vertex if `own` is 0."""

    own: int
    #: Its neighbours that are joined in later.
    later: int
    #: For each set given by keyword, which of these vertices it holds.
    named: tuple[tuple[str, int], ...] = ()


class Join(NamedTuple):
    """Two pieces with no edge between them, or else a piece and the leaf whose bit is `added`."""

    shared: int
    added: int


@dataclass(frozen=True)
class Assembly:
    """The pieces, each after its two halves. The last is the whole graph."""

    shapes: list[Leaf | Join]
    halves: list[tuple[int, ...]]
    #: For each leaf, its vertex and that vertex's later neighbours.
    seen: dict[int, list[Vertex]]
    #: For each node, the pieces that it makes. The last holds all that is decided there or below.
    made: dict[Node, range]
    #: For each node, the piece that it hands to its parent.
    top: dict[Node, int]
    bits: dict[Vertex, int]

    def mask(self, leaf: int, chosen: Set[Vertex]) -> int:
        """The part of a set that a leaf can see."""
        return sum(self.bits[v] for v in self.seen[leaf] if v in chosen)


def submasks(mask: int) -> Iterator[int]:
    """Every mask within this one, in increasing order.

    >>> list(submasks(0b101))
    [0, 1, 4, 5]
    """
    yield (part := 0)
    while part != mask:
        yield (part := (part - mask) & mask)


def assemble(graph: nx.Graph, tree: TreeDecomposition, named: Mapping[str, Bag]) -> Assembly:
    """Cut the graph into pieces along a binary decomposition."""
    decided: dict[Node, list[Vertex]] = {node: [] for node in tree.nodes}
    for v in graph:
        decided[tree.highest[v]].append(v)
    plan = Assembly([], [], {}, {}, {}, {})
    for node in tree.nodes:
        taken = sum(plan.bits.get(v, 0) for v in tree.bags[node])
        for v in decided[node]:
            plan.bits[v] = ~taken & (taken + 1)
            taken |= plan.bits[v]
    boundaries: list[int] = []
    waiting = set(graph)

    def mask(vertices: Iterable[Vertex]) -> int:
        return sum(map(plan.bits.__getitem__, vertices))

    def piece(shape: Leaf | Join, boundary: int, *halves: int) -> int:
        plan.shapes.append(shape)
        plan.halves.append(halves)
        boundaries.append(boundary)
        return len(boundaries) - 1

    def leaf(seen: list[Vertex]) -> int:
        plan.seen[len(boundaries)] = seen
        inside = tuple((name, mask(named[name].intersection(seen))) for name in named)
        return piece(Leaf(mask(seen[:1]), mask(seen[1:]), inside), mask(seen))

    def join(left: int, right: int, added: int = 0) -> int:
        one, other = boundaries[left], boundaries[right]
        return piece(Join(one & other, added), (one | other) & ~added, left, right)

    for node in reversed(tree.nodes):
        first, below = len(boundaries), [plan.top[child] for child in tree.children[node]]
        top = join(*below) if below[1:] else below[0] if below else leaf([])
        for v in decided[node]:
            waiting.remove(v)
            top = join(top, leaf([v, *(u for u in graph[v] if u in waiting)]), plan.bits[v])
        plan.made[node], plan.top[node] = range(first, len(boundaries)), top
    return plan
