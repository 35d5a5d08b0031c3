"""A formula's automaton as a dynamic program, in the form of Definition 1."""

from collections import defaultdict
from collections.abc import Set
from heapq import heapify, heappop, heappush
from itertools import product

import networkx as nx

from gcmc_teach.constraints.base import Bag, subsets
from gcmc_teach.constraints.effort import spend
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.instance import Vertex
from gcmc_teach.logic.assembly import Assembly
from gcmc_teach.logic.automata import Automaton
from gcmc_teach.tables.minimal import ClassState, Combinations, merge_alike


def tabulate(
    graph: nx.Graph, tree: TreeDecomposition, plan: Assembly, automaton: Automaton
) -> Combinations:
    """A state is the chosen part of the bag, with the automaton's state at the node's piece."""
    order = {v: k for k, v in enumerate(graph)}
    found: Combinations = {}
    for node in reversed(tree.nodes):
        bag, children = tree.bags[node], tree.children[node]
        offers = [defaultdict[Bag, list[ClassState]](list) for _ in children]
        for offer, child in zip(offers, children, strict=True):
            for state in found[child]:
                offer[state.chosen & bag].append(state)
        found[node], tops = defaultdict(list), [plan.top[child] for child in children]
        spend(2 ** len(bag) / 10)
        for chosen in subsets(sorted(bag, key=order.__getitem__)):
            leaves = {k: plan.mask(k, chosen) for k in plan.made[node] if k in plan.seen}
            ways = [x[chosen & tree.bags[c]] for x, c in zip(offers, children, strict=True)]
            for combination in product(*ways):
                spend(0.1)
                at = {top: state.number for top, state in zip(tops, combination, strict=True)}
                for k in plan.made[node]:
                    pair = (leaves[k], 0) if k in leaves else tuple(map(at.get, plan.halves[k]))
                    at[k] = automaton.tables[k].rules.get(pair, -1)  # type: ignore[arg-type]
                if at[plan.top[node]] >= 0:
                    found[node][ClassState(chosen, at[plan.top[node]])].append(combination)
    return merge_alike(tree, found)


class AutomatonRun:
    """The automaton's state at every piece, for the last set that it was asked about."""

    def __init__(
        self, plan: Assembly, automaton: Automaton, chosen: Set[Vertex] = frozenset()
    ) -> None:
        self._plan, self._rules = plan, [table.rules for table in automaton.tables]
        self._parent = {half: k for k, halves in enumerate(plan.halves) for half in halves}
        self._leaves = defaultdict(list)
        for leaf, seen in plan.seen.items():
            for v in seen:
                self._leaves[v].append(leaf)
        self._chosen = set(chosen)
        self._states = [-1] * len(plan.shapes)
        self._contexts = {leaf: plan.mask(leaf, chosen) for leaf in plan.seen}
        self._update(list(plan.seen), give_up=False)

    def accepts(self, vertices: Set[Vertex]) -> bool:
        if moved := self._chosen.symmetric_difference(vertices):
            self._update([leaf for v in moved for leaf in self._move(v)], give_up=False)
        return self._states[-1] >= 0

    def accepts_flip(self, vertices: Set[Vertex], vertex: Vertex) -> bool:
        self.accepts(vertices)
        before = self._update(self._move(vertex), give_up=True)
        if all(self._states[k] >= 0 for k in before):
            return True  # Local search will make this move, so it is not undone.
        self._move(vertex)
        for k, state in before.items():
            self._states[k] = state
        return False

    def _move(self, v: Vertex) -> list[int]:
        self._chosen ^= {v}
        for leaf in self._leaves[v]:
            self._contexts[leaf] ^= self._plan.bits[v]
        return list(self._leaves[v])

    def _update(self, due: list[int], give_up: bool) -> dict[int, int]:
        """Work upwards from these leaves as far as anything changes. Returns the old states."""
        states, halves, before = self._states, self._plan.halves, {}
        heapify(due)
        while due:
            if below := halves[k := heappop(due)]:
                state = self._rules[k].get((states[below[0]], states[below[1]]), -1)
            else:
                state = self._rules[k].get((self._contexts[k], 0), -1)
            if state != states[k]:
                before[k], states[k] = states[k], state
                if give_up and state < 0:
                    break
                if k in self._parent:
                    heappush(due, self._parent[k])
        return before
