"""The h classes that take turns to be given up: V_1, ..., V_h or E_1, ..., E_h (lesson 11)."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from numbers import Integral

import networkx as nx

from gcmc_teach.errors import InputError
from gcmc_teach.instance import Vertex, vertex_set
from gcmc_teach.layered.breadth_first import breadth_first_layers
from gcmc_teach.layered.embedding import Rotation, checked_rotation
from gcmc_teach.layered.radial import radial_levels

DEFAULT_H = 3
#: This h is within 0.001 of the limit ½ already.
LARGEST_H = 1_000


@dataclass(frozen=True)
class VertexClasses:
    """For each class, the disjoint groups of vertices that it merges."""

    groups: tuple[tuple[frozenset[Vertex], ...], ...]
    #: No vertex is in a group of more classes than this.
    overlap: int
    #: Where the classes came from, in words.
    source: str
    #: The vertices that are in no class.
    apex: frozenset[Vertex]


def vertex_classes(
    parts: Iterable[frozenset[Vertex]], source: str, apex: frozenset[Vertex]
) -> VertexClasses:
    """Classes that each merge all their vertices into one."""
    return VertexClasses(tuple((part,) if part else () for part in parts), 1, source, apex)


def make_classes(
    graph: nx.Graph,
    by_edges: bool,
    h: int | None = None,
    partition: Iterable[Iterable[Vertex]] | None = None,
    apex: Iterable[Vertex] = (),
    rotation: Rotation | None = None,
) -> VertexClasses:
    """Check the arguments of `solve_layered` that choose the classes, and make them.

    With `by_edges`, a class merges only vertices that its edges join, as connectivity needs.
    """
    if h is not None and (isinstance(h, bool) or not isinstance(h, Integral) or h < 1):
        raise InputError(f"h must be a whole number of classes, at least 1, not {h!r}")
    if h is not None and h > LARGEST_H:
        raise InputError(f"h is at most {LARGEST_H:,}, which promises 0.499 already; got {h:,}")
    if rotation is not None and (partition is not None or not by_edges):
        raise InputError("rotation is used only for the connected constraint, with no partition")
    aside = vertex_set(graph, apex, "apex")
    rest = graph.copy()
    rest.remove_nodes_from(aside)

    if partition is not None:
        parts = _checked_partition(graph, partition, aside)
        if h is not None and h != len(parts):
            raise InputError(f"h is {h}, but the partition has {len(parts)} classes; leave h out")
        if by_edges:
            groups = tuple(_joined(graph.subgraph(part).edges) for part in parts)
            return VertexClasses(groups, 1, "the given partition", aside)
        return vertex_classes(parts, "the given partition", aside)

    count = DEFAULT_H if h is None else int(h)
    if by_edges:
        drawn = None if rotation is None else checked_rotation(graph, rotation, aside)
        level = radial_levels(rest, drawn)
        groups = tuple(_joined(e for e in level if level[e] % count == i) for i in range(count))
        return VertexClasses(groups, 2, "radial edge colouring", aside)
    layer = breadth_first_layers(rest)
    parts = [frozenset(v for v in layer if layer[v] % count == i) for i in range(count)]
    return vertex_classes(parts, "breadth-first layers", aside)


def _joined(edges: Iterable[tuple[Vertex, Vertex]]) -> tuple[frozenset[Vertex], ...]:
    return tuple(map(frozenset, nx.connected_components(nx.Graph(list(edges)))))


def _checked_partition(
    graph: nx.Graph, partition: Iterable[Iterable[Vertex]], apex: Set[Vertex]
) -> list[frozenset[Vertex]]:
    if isinstance(partition, Mapping | Set | str) or not isinstance(partition, Iterable):
        raise InputError(
            "the partition must be a list of classes, each a collection of vertices, "
            f"not a {type(partition).__name__}"
        )
    parts = [vertex_set(graph, p, f"class {i} of the partition") for i, p in enumerate(partition)]
    if not parts:
        raise InputError("the partition has no classes")
    for v in graph:
        homes = [i for i, part in enumerate(parts) if v in part]
        if v in apex and homes:
            raise InputError(f"the apex vertex {v!r} is also in class {homes[0]} of the partition")
        if len(homes) > 1:
            raise InputError(f"vertex {v!r} is in classes {homes[0]} and {homes[1]}")
        if v not in apex and not homes:
            raise InputError(f"vertex {v!r} is in no class of the partition, and is not in apex")
    return parts
