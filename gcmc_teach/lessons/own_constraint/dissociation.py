"""The three drafts that lesson 12 writes, for an explorer that is opened without the notebook."""

from collections.abc import Iterator, Set
from itertools import product
from typing import NamedTuple

import networkx as nx

from gcmc_teach.constraints import Constraint, subsets
from gcmc_teach.constraints.base import Bag
from gcmc_teach.instance import Vertex

_EMPTY: Bag = frozenset()


def crowded(graph: nx.Graph, vertices: Set[Vertex]) -> set[Vertex]:
    """The vertices of a set that have two or more neighbours in it."""
    return {v for v in vertices if sum(u in vertices for u in graph[v]) > 1}


class FirstDraft(Constraint):
    """Looks at one bag at a time, and so forgets a partner in another."""

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return not crowded(graph, vertices)

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator:
        return self._extend(graph, _EMPTY, bag)

    def combinations(self, graph: nx.Graph, bag: Bag, state: Bag, child_bags: tuple) -> Iterator:
        return product(*(self._extend(graph, state & kid, kid - bag) for kid in child_bags))

    def _extend(self, graph: nx.Graph, kept: Bag, new: Bag) -> Iterator[Bag]:
        return (kept | added for added in subsets(new) if not crowded(graph, kept | added))


class State(NamedTuple):
    """S meets the bag in `chosen`, and only a vertex of `spare` may have a partner below."""

    chosen: Bag
    spare: Bag


def _enter(graph: nx.Graph, kept: Bag, spare: Bag, new: Bag) -> Iterator[State]:
    for added in subsets(new):
        chosen, allowed = kept | added, spare | added
        met = {v: len(set(graph[v]) & (chosen if v in added else added)) for v in chosen}
        if all(met[v] <= (v in allowed) for v in chosen):
            yield State(chosen, frozenset(v for v in allowed if not met[v]))


class SecondDraft(Constraint):
    """Lets both children spend the same permission."""

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return not crowded(graph, vertices)

    def chosen(self, state: State) -> Bag:
        return state.chosen

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[State]:
        return _enter(graph, _EMPTY, _EMPTY, bag)

    def combinations(self, graph: nx.Graph, bag: Bag, state: State, child_bags: tuple) -> Iterator:
        for shares in self._shares(state.spare, child_bags):
            pairs = zip(child_bags, shares, strict=True)
            yield from product(*(_enter(graph, state.chosen & k, s, k - bag) for k, s in pairs))

    def _shares(self, spare: Bag, child_bags: tuple[Bag, ...]) -> list[list[Bag]]:
        return [[spare & kid for kid in child_bags]]


class Dissociation(SecondDraft):
    """Gives each permission to one child."""

    def _shares(self, spare: Bag, child_bags: tuple[Bag, ...]) -> list[list[Bag]]:
        if len(child_bags) < 2:
            return super()._shares(spare, child_bags)
        left, right = (spare & kid for kid in child_bags)
        return [[left - given, right - left | given] for given in subsets(left & right)]
