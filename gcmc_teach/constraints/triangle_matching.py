"""Triangle matching: S splits into triangles that share no vertex (lesson 12)."""

from collections.abc import Iterator, Set
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint, lazy_product
from gcmc_teach.constraints.triangles import splits_into_triangles
from gcmc_teach.instance import Vertex


class TriangleState(NamedTuple):
    """S meets the bag in `chosen`. With `owed`, its part strictly below splits into triangles.

    None of those triangles lies within the bag. The rest of `chosen` has its triangles elsewhere.
    """

    chosen: Bag
    owed: Bag


class TriangleMatching(Constraint):
    """A triangle is formed at the highest bag that holds it, so a matching has one history."""

    name = "triangle_matching"

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return splits_into_triangles(graph, vertices)

    def chosen(self, state: TriangleState) -> Bag:
        return state.chosen

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[TriangleState]:
        return _states(graph, frozenset(), bag, frozenset(), [])

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: TriangleState, child_bags: tuple[Bag, ...]
    ) -> Iterator[tuple[TriangleState, ...]]:
        able = [[(v, k) for k, kid in enumerate(child_bags) if v in kid] for v in state.owed]
        for payers in product(*able):
            options = [
                _states(graph, bag, kid, state.chosen & kid, [v for v, j in payers if j == k])
                for k, kid in enumerate(child_bags)
            ]
            yield from lazy_product(*options)

    def allows_flip(self, graph: nx.Graph, vertices: Set[Vertex], vertex: Vertex) -> bool:
        return False  # The size of a feasible set is a multiple of three.

    def expected_states(self, graph: nx.Graph, bag: Bag) -> int:
        return 2 ** sum(_can_wait(graph, v, bag) for v in bag)


def _states(
    graph: nx.Graph, above: Bag, bag: Bag, kept: Bag, debts: list[Vertex]
) -> Iterator[TriangleState]:
    """The states of a bag that keeps `kept` from the bag `above`, and takes on its `debts`.

    Each vertex in turn waits for a triangle below, forms one here, or, if it is new, stays out.
    """
    new, decided = bag - above, bag | above
    patient = {v for v in (*debts, *new) if _can_wait(graph, v, decided)}
    # Those with no choice come first, so that a dead end is met early.
    stack = [(TriangleState(kept, frozenset()), (*sorted(debts, key=patient.__contains__), *new))]
    seen = set()
    while stack:
        if (task := stack.pop()) in seen:
            continue
        seen.add(task)
        state, waiting = task
        if not waiting:
            yield state
            continue
        v, rest = waiting[0], waiting[1:]
        if v in new:
            stack.append((state, rest))
        if v in patient:
            stack.append((TriangleState(state.chosen | {v}, state.owed | {v}), rest))
        for u, w in combinations([u for u in rest if graph.has_edge(u, v)], 2):
            if w in new and graph.has_edge(u, w):  # New vertices come last, so w is enough to ask.
                others = tuple(x for x in rest if x not in (u, w))
                stack.append((TriangleState(state.chosen | {u, v, w}, state.owed), others))


def _can_wait(graph: nx.Graph, vertex: Vertex, decided: Bag) -> bool:
    """Whether some triangle holds `vertex` and a vertex that is not yet decided."""
    around = set(graph.neighbors(vertex))
    return any(not around.isdisjoint(graph.neighbors(u)) for u in around - decided)
