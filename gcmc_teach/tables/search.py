"""The search for states, from the root down, that fills the tables (lessons 03 to 05)."""

from dataclasses import dataclass
from typing import Any

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint, State
from gcmc_teach.constraints.sized import Sized
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.runtime.progress import Progress


@dataclass
class StateSearch:
    """Finds every state that the root can lead to, and checks what the constraint returns."""

    graph: nx.Graph
    rule: Constraint
    tree: TreeDecomposition
    inside: Bag
    outside: Bag
    limit: float
    advice: str
    progress: Progress
    seen: float = 0

    def run(self) -> dict[Node, dict[State, list[tuple[State, ...]]]]:
        tree, forced = self.tree, self.inside | self.outside
        self.rule = self.rule._on(self.graph, tree, self.progress)
        free = self.progress.during(
            (bag - forced for bag in tree.bags.values()), "filling the tables"
        )
        if sum(self.rule.expected_states(self.graph, bag) for bag in free) > self.limit:
            raise self._too_large()
        found: dict[Node, dict[State, list[tuple[State, ...]]]] = {n: {} for n in tree.nodes}
        top = tree.bags[tree.root]
        for state in self.rule.root_states(self.graph, top):
            if self._allowed(frozenset(), frozenset(), (top,), (state,)):
                found[tree.root][state] = []
        room = self._rooms()
        for node in self.progress.over(tree.nodes, "filling the tables, node"):
            bag, children = tree.bags[node], tree.children[node]
            bags = tuple(tree.bags[child] for child in children)
            rule = self.rule._at_node(node, tuple(room[child] for child in children))
            for state, valid in found[node].items():
                chosen = frozenset(self.rule.chosen(state))
                for combination in rule.combinations(self.graph, bag, state, bags):
                    if self._allowed(bag, chosen, bags, combination):
                        valid.append(combination)
                        for child, passed in zip(children, combination, strict=True):
                            found[child].setdefault(passed, [])
        return found

    def _rooms(self) -> dict[Node, int]:
        """For each node, how many vertices strictly below its bag may be chosen."""
        bags, room = self.tree.bags, dict.fromkeys(self.tree.nodes, 0)
        for node in reversed(self.tree.nodes):
            for child in self.tree.children[node]:
                room[node] += room[child] + len(bags[child] - bags[node] - self.outside)
        return room

    def spend(self, combinations: float) -> None:
        self.seen += combinations
        if self.seen > self.limit:
            raise self._too_large()
        if self.seen % 500 < combinations:
            self.progress.tick()

    def _allowed(self, bag: Bag, chosen: Bag, bags: tuple[Bag, ...], combination: Any) -> bool:
        """Count a combination, check its form, and say whether it suits the forced vertices."""
        self.spend(1)
        name = self.rule.name
        if not isinstance(combination, tuple) or len(combination) != len(bags):
            raise InputError(
                f"{name}.combinations must give tuples of one state for each of the "
                f"{len(bags)} children, but gave {combination!r}"
            )
        allowed = True
        for child_bag, state in zip(bags, combination, strict=True):
            try:
                hash(state)
                part = frozenset(self.rule.chosen(state))
            except TypeError as error:
                raise InputError(
                    f"a state of {name} must be hashable, and `chosen` must turn it into a set "
                    f"of vertices; that fails for {state!r} ({error})"
                ) from error
            if not part <= child_bag:
                raise InputError(f"the state {state!r} of {name} chooses a vertex outside its bag")
            if part & bag != chosen & child_bag:
                raise InputError(
                    f"{name} gives a child the state {state!r}, which disagrees with its parent "
                    f"about {sorted((part & bag) ^ (chosen & child_bag), key=repr)!r}"
                )
            allowed &= self.outside.isdisjoint(part) and self.inside & child_bag <= part
        return allowed

    def _too_large(self) -> TooLargeError:
        counted = ", and each state holds a count" if isinstance(self.rule, Sized) else ""
        return TooLargeError(
            f"the tables for {self.rule.name} would pass {self.limit:,.0f} combinations: the "
            f"decomposition has bags of {self.tree.width + 1} vertices{counted}. Try {self.advice}"
        )
