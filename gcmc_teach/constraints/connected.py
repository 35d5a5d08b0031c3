"""Connectivity: S induces a connected graph, or is empty (lesson 05; section 4.2 of the paper).

As printed, every component must meet the bag, so a set that avoids the root's bag has no state.
The state "finished below" repairs that.
"""

from collections.abc import Iterator, Set
from typing import NamedTuple

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint, lazy_product, subsets
from gcmc_teach.constraints.partitions import Partition, components, partition_text, weakest_demands
from gcmc_teach.instance import Vertex


class ConnectionState(NamedTuple):
    """S meets the bag in `chosen` (B_i), and each of the `parts` (P_i) is linked within V_i.

    Every component of S within V_i meets the bag, unless `finished_below` is set. Then the bag
    has nothing of S, and all of S, connected and possibly empty, lies strictly below.
    """

    chosen: Bag
    parts: Partition
    finished_below: bool = False

    def __str__(self) -> str:
        if not self.chosen:
            return "finished below" if self.finished_below else "nothing"
        return partition_text(self.parts)


NOTHING = ConnectionState(frozenset(), frozenset())
FINISHED_BELOW = ConnectionState(frozenset(), frozenset(), finished_below=True)


class Connected(Constraint):
    """A node tells each child which of its chosen vertices the child must link."""

    name = "connected"

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return not vertices or _reaches(graph, set(vertices), set(vertices))

    def chosen(self, state: ConnectionState) -> Bag:
        return state.chosen

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[ConnectionState]:
        for part in subsets(bag):
            yield ConnectionState(part, frozenset([part])) if part else FINISHED_BELOW

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: ConnectionState, child_bags: tuple[Bag, ...]
    ) -> Iterator[tuple[ConnectionState, ...]]:
        if state.finished_below:
            yield from self._hand_down(graph, bag, child_bags)
            return
        linked = components(graph, state.chosen)
        # A child that shares no chosen vertex can add none: nothing would link it to the bag.
        free = [kid - bag if kid & state.chosen else () for kid in child_bags]
        for added in lazy_product(*map(subsets, free)):
            parts = [state.chosen & kid | new for kid, new in zip(child_bags, added, strict=True)]
            starts = tuple(components(graph, part) for part in parts)
            for asked in weakest_demands(linked, state.parts, starts):
                yield tuple(map(ConnectionState, parts, asked))

    def _hand_down(
        self, graph: nx.Graph, bag: Bag, child_bags: tuple[Bag, ...]
    ) -> Iterator[tuple[ConnectionState, ...]]:
        """One child holds all of S, and so is asked what a root is asked."""
        if not child_bags:
            yield ()
        for holder, kid in enumerate(child_bags):
            for state in self.root_states(graph, kid - bag):
                yield tuple(state if k == holder else NOTHING for k in range(len(child_bags)))

    def allows_flip(self, graph: nx.Graph, vertices: Set[Vertex], vertex: Vertex) -> bool:
        neighbours = {v for v in graph.neighbors(vertex) if v in vertices}
        if vertex not in vertices:
            return bool(neighbours) or not vertices
        return len(neighbours) <= 1 or _reaches(graph, set(vertices - {vertex}), neighbours)

    def expected_states(self, graph: nx.Graph, bag: Bag) -> int:
        return 2 ** len(bag)


def _reaches(graph: nx.Graph, unseen: set[Vertex], targets: set[Vertex]) -> bool:
    """Whether paths within `unseen` join all the `targets`. Both sets are used up."""
    queue = [targets.pop()]
    unseen.remove(queue[0])
    for vertex in queue:
        reached = unseen.intersection(graph.neighbors(vertex))
        unseen -= reached
        targets -= reached
        if not targets:
            return True
        queue.extend(reached)
    return False
