"""Dominating set: every vertex is in S or next to it (lesson 04; section 4.4 of the paper)."""

from collections.abc import Iterable, Iterator, Set
from itertools import product
from typing import NamedTuple

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint, lazy_product, subsets
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import set_text


class DominationState(NamedTuple):
    """S meets the bag in `chosen`, and dominates `owed` and every vertex strictly below the bag.

    `owed` never holds a vertex that `chosen` dominates already. The paper's Y_i, the vertices
    that are exempt, is the rest of the bag.
    """

    chosen: Bag
    owed: Bag

    def __str__(self) -> str:
        return f"{set_text(self.chosen)} owing {set_text(self.owed)}"


class DominatingSet(Constraint):
    """Each debt goes to exactly one child. To hand it to both would only add histories."""

    name = "dominating_set"
    _has_overlapping_states = True

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return all(v in vertices or not vertices.isdisjoint(graph.neighbors(v)) for v in graph)

    def chosen(self, state: DominationState) -> Bag:
        return state.chosen

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[DominationState]:
        return (DominationState(part, _undominated(graph, bag, part)) for part in subsets(bag))

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: DominationState, child_bags: tuple[Bag, ...]
    ) -> Iterator[tuple[DominationState, ...]]:
        for added in lazy_product(*(subsets(kid - bag) for kid in child_bags)):
            parts = [state.chosen & kid | new for kid, new in zip(child_bags, added, strict=True)]
            yield from share_debts(graph, bag, state.owed, child_bags, parts)

    def allows_flip(self, graph: nx.Graph, vertices: Set[Vertex], vertex: Vertex) -> bool:
        if vertex not in vertices:
            return True
        return not vertices.isdisjoint(graph.neighbors(vertex)) and all(
            v in vertices or any(u != vertex and u in vertices for u in graph.neighbors(v))
            for v in graph.neighbors(vertex)
        )

    def expected_states(self, graph: nx.Graph, bag: Bag) -> int:
        return 2 ** len(bag)


def share_debts(
    graph: nx.Graph, bag: Bag, owed: Bag, child_bags: tuple[Bag, ...], parts: list[Bag]
) -> Iterator[tuple[DominationState, ...]]:
    """The children's states, given the part of S in each child's bag."""
    debts = list(_undominated(graph, owed, frozenset().union(*parts)))
    own = [_undominated(graph, kid - bag, p) for kid, p in zip(child_bags, parts, strict=True)]
    able = [[k for k, kid in enumerate(child_bags) if v in kid] for v in debts]
    for payers in product(*able):
        yield tuple(
            DominationState(part, own[k] | {v for i, v in enumerate(debts) if payers[i] == k})
            for k, part in enumerate(parts)
        )


def _undominated(graph: nx.Graph, vertices: Iterable[Vertex], chosen: Bag) -> Bag:
    return frozenset(
        v for v in vertices if v not in chosen and not any(graph.has_edge(u, v) for u in chosen)
    )
