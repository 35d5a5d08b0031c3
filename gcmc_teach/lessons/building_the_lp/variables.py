"""The variables of the LP that the reader builds in lesson 07, and their values once it is solved.

`y[window][assignment]` is a PuLP variable, and `solve_lp` turns those into numbers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from itertools import count
from math import prod
from typing import Any
from weakref import WeakKeyDictionary

import pulp

from gcmc_teach.constraints.base import State
from gcmc_teach.decomposition.tree import Node, TreeDecomposition
from gcmc_teach.errors import InputError, SolverError
from gcmc_teach.instance import Vertex
from gcmc_teach.lp.solvers import run_pulp
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.runtime.words import set_text
from gcmc_teach.tables import Tables

Window = frozenset[Node]
#: For each window, a variable or a number for each of its valid assignments.
Locals = Mapping[Window, Mapping["Assignment", Any]]

_numbers: WeakKeyDictionary[pulp.LpProblem, count[int]] = WeakKeyDictionary()


class Assignment(dict[Node, State]):
    """A dict from nodes to states that can be a key. `s & window` is the part on the window.

    >>> Assignment({0: "in", 1: "out"}) & {1, 2}
    {1: 'out'}
    """

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __and__(self, window: Any) -> Assignment:
        return Assignment({node: state for node, state in self.items() if node in window})


def new_variables(
    problem: pulp.LpProblem, assignments: Iterable[Mapping[Node, State]]
) -> dict[Assignment, pulp.LpVariable]:
    """A new variable of the problem for each assignment, with the lower bound 0."""
    numbers = _numbers.setdefault(problem, count())
    return {Assignment(s): problem.add_variable(f"y_{next(numbers):07}", 0) for s in assignments}


def all_windows(tree: TreeDecomposition) -> list[Window]:
    """The sets T_i ∪ T_j, smallest first."""
    found = {frozenset(tree.history_nodes(i)) for i in tree.nodes}
    return sorted({a | b for a in found for b in found}, key=lambda w: (len(w), set_text(w)))


def count_valid(tables: Tables, nodes: Set[Node]) -> int:
    """The valid assignments to a window, counted from the leaves up."""
    tree = tables.decomposition
    ways: dict[Node, dict[Any, int]] = {}
    for node in (node for node in reversed(tree.nodes) if node in nodes):
        below = [ways[child] for child in tree.children[node] if child in nodes]
        ways[node] = {
            state: sum(prod(map(dict.__getitem__, below, c)) for c in valid) if below else 1
            for state, valid in tables.combinations[node].items()
        }
    return sum(ways[tree.root].values())


class SolvedLP:
    """An optimal solution: its `value`, and the number `local[window][assignment]`."""

    def __init__(self, tables: Tables, value: float, local: Locals) -> None:
        self.tables, self.value, self.local = tables, value, local
        self._marginals: dict[Window, dict[Assignment, float]] = {}

    def y(self, assignment: Mapping[Node, State]) -> float:
        """The probability of these states, read from the smallest window that holds their nodes."""
        return self._marginal(frozenset(assignment)).get(Assignment(assignment), 0.0)

    def z(self, u: Vertex, v: Vertex) -> float:
        """The LP's probability that exactly one of u and v is in S."""
        return sum(y_h * differ for y_h, _, _, differ in self.coins(u, v))

    def cut_probability(self, u: Vertex, v: Vertex) -> float:
        """The exact probability that Algorithm 1 cuts the pair, by Lemmas 4 and 5."""
        return sum(y_h * (p * (1 - q) + (1 - p) * q) for y_h, p, q, _ in self.coins(u, v))

    def coins(self, u: Vertex, v: Vertex) -> list[tuple[float, float, float, float]]:
        """The two coins of Observation 1, for each history h that the pair's two paths share.

        A row holds y(h) > 0 and then, given h, the LP's probabilities that u is in S, that v is,
        and that exactly one is.
        """
        tree, chosen = self.tables.decomposition, self.tables.constraint.chosen
        i, j = tree.highest[u], tree.highest[v]
        one, other = frozenset(tree.history_nodes(i)), frozenset(tree.history_nodes(j))
        sums: dict[Assignment, list[float]] = defaultdict(lambda: [0.0] * 4)
        for s, chance in self._marginal(one | other).items():
            has_u, has_v = u in chosen(s[i]), v in chosen(s[j])
            row = sums[s & (one & other)]
            for k, happens in enumerate((True, has_u, has_v, has_u != has_v)):
                row[k] += chance * happens
        return [(y_h, p / y_h, q / y_h, differ / y_h) for y_h, p, q, differ in sums.values()]

    def _marginal(self, nodes: Window) -> dict[Assignment, float]:
        if nodes not in self._marginals:
            holding = [window for window in self.local if nodes <= window]
            if not holding:
                raise InputError(f"no window of the LP holds all of the nodes {set(nodes)}")
            found: dict[Assignment, float] = defaultdict(float)
            for s, chance in self.local[min(holding, key=len)].items():
                if chance > 0:
                    found[s & nodes] += chance
            self._marginals[nodes] = dict(found)
        return self._marginals[nodes]

    def __repr__(self) -> str:
        size = sum(map(len, self.local.values()))
        return f"SolvedLP(value {self.value:.6g}, {len(self.local)} windows, {size:,} variables)"


def solve_lp(tables: Tables, problem: pulp.LpProblem, y: Locals) -> SolvedLP:
    """Solve the problem with HiGHS. Raises `SolverError` if its rows leave no optimum."""
    if not run_pulp(problem, "pulp", Progress(False)):
        raise SolverError("with these rows the LP has no optimum: it is infeasible or unbounded")
    local = {window: {s: _number(x.varValue) for s, x in y[window].items()} for window in y}
    return SolvedLP(tables, round(pulp.value(problem.objective) or 0.0, 7) + 0.0, local)


def _number(value: float | None) -> float:
    """A variable's value, less the solver's rounding error."""
    return round(value, 12) if value and value > 1e-9 else 0.0
