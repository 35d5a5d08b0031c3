"""Connected dominating set: two dynamic programs run side by side (lesson 12)."""

from collections.abc import Iterator, Set
from typing import NamedTuple

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint
from gcmc_teach.constraints.connected import Connected, ConnectionState
from gcmc_teach.constraints.dominating_set import DominatingSet, share_debts
from gcmc_teach.constraints.partitions import Partition
from gcmc_teach.instance import Vertex

_CONNECTED, _DOMINATING = Connected(), DominatingSet()
_EMPTY: Bag = frozenset()


class BackboneState(NamedTuple):
    """The demands of a `ConnectionState` and of a `DominationState` with the same `chosen`."""

    chosen: Bag
    parts: Partition
    finished_below: bool
    owed: Bag


class ConnectedDominatingSet(Constraint):
    """Connectivity chooses the children's vertices, and domination then shares out its debts."""

    name = "connected_dominating_set"

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return _DOMINATING.is_feasible(graph, vertices) and _CONNECTED.is_feasible(graph, vertices)

    def chosen(self, state: BackboneState) -> Bag:
        return state.chosen

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[BackboneState]:
        for links in _CONNECTED.root_states(graph, bag):
            yield from (state for (state,) in _with_debts(graph, _EMPTY, _EMPTY, (bag,), (links,)))

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: BackboneState, child_bags: tuple[Bag, ...]
    ) -> Iterator[tuple[BackboneState, ...]]:
        asked = ConnectionState(state.chosen, state.parts, state.finished_below)
        for links in _CONNECTED.combinations(graph, bag, asked, child_bags):
            yield from _with_debts(graph, bag, state.owed, child_bags, links)

    def allows_flip(self, graph: nx.Graph, vertices: Set[Vertex], vertex: Vertex) -> bool:
        return all(rule.allows_flip(graph, vertices, vertex) for rule in (_DOMINATING, _CONNECTED))

    def expected_states(self, graph: nx.Graph, bag: Bag) -> int:
        return 2 ** len(bag)


def _with_debts(
    graph: nx.Graph,
    bag: Bag,
    owed: Bag,
    child_bags: tuple[Bag, ...],
    links: tuple[ConnectionState, ...],
) -> Iterator[tuple[BackboneState, ...]]:
    """Each way to add debts to the children's connection states."""
    for debts in share_debts(graph, bag, owed, child_bags, [link.chosen for link in links]):
        yield tuple(
            BackboneState(*link, debt.owed) for link, debt in zip(links, debts, strict=True)
        )
