"""What a reader has done to an instance, kept apart from the instance so that it can still grow."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count
from string import ascii_lowercase

import networkx as nx

from gcmc_teach.instance import Vertex

Pair = tuple[Vertex, Vertex]


@dataclass(frozen=True)
class Edits:
    """Changes to a graph, its weights and its pins. One that names an absent vertex waits."""

    added: tuple[Vertex, ...] = ()
    removed: frozenset[Vertex] = frozenset()
    #: Pairs that have been joined (True) or parted (False).
    edges: tuple[tuple[Pair, bool], ...] = ()
    #: Vertices that are pinned in S (True) or out of it (False).
    pins: tuple[tuple[Vertex, bool], ...] = ()
    weights: tuple[tuple[Pair, float], ...] = ()

    def applied_to(self, base: nx.Graph) -> nx.Graph:
        """A copy of `base` with the vertices and edges changed."""
        graph = base.copy()
        graph.add_nodes_from(self.added)
        graph.remove_nodes_from(self.removed)
        for (u, v), joined in self.edges:
            graph.remove_edges_from([(u, v), (v, u)])
            if joined and u in graph and v in graph:
                graph.add_edge(u, v)
        return graph

    def with_weight(self, pair: Pair, weight: float) -> Edits:
        others = [edit for edit in self.weights if set(edit[0]) != set(pair)]
        return replace(self, weights=(*others, (pair, weight)))

    def with_edge(self, pair: Pair, joined: bool) -> Edits:
        others = [edit for edit in self.edges if set(edit[0]) != set(pair)]
        return replace(self, edges=(*others, (pair, joined)))

    def with_next_pin(self, vertex: Vertex) -> Edits:
        """Take a vertex one place on in the round: free, pinned in, pinned out, free."""
        pins = dict(self.pins)
        was = pins.pop(vertex, None)
        if was is not False:
            pins[vertex] = was is None
        return replace(self, pins=tuple(pins.items()))

    def without(self, vertex: Vertex) -> Edits:
        return replace(self, removed=self.removed | {vertex})

    def with_new_vertex(self, base: nx.Graph) -> Edits:
        """Add a vertex, with the next number after those of `base`, or the next free letter."""
        used = (*base, *self.added, *self.removed)
        taken = set(map(str, used))
        names: list[Vertex] = [*ascii_lowercase]
        if base and all(type(v) is int for v in used):
            names = [max(map(int, taken)) + 1]
        spare = (f"v{k}" for k in count(1) if f"v{k}" not in taken)
        name = next((name for name in names if str(name) not in taken), next(spare))
        return replace(self, added=(*self.added, name))
