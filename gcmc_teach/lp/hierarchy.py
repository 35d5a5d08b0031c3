"""The Sherali–Adams bound at each level, quickly enough for a slider (lesson 06).

The notebook has a variable for each probability of each local distribution. Here there is one for
each small set N, the probability that all of N is in S, and the others are signed sums of those.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from gcmc_teach.constraints import get_constraint
from gcmc_teach.errors import InputError, SolverError, TooLargeError
from gcmc_teach.instance import Bools, Floats, Weights, cuts, labels, weight_matrix
from gcmc_teach.runtime.milp import milp

MOST_VERTICES = 10


@dataclass(frozen=True, eq=False)
class HierarchyLevel:
    """A solution at one level, and its value. Vertices are numbered in the graph's order."""

    bound: float
    #: Pr[all of N is in S], at the number whose binary digits are N. Only windows mean anything.
    all_in: Floats

    def chance(self, sides: Mapping[int, bool]) -> float:
        """The probability that the vertices of a window are on these sides. True is inside."""
        inside = sum(1 << v for v, side in sides.items() if side)
        outside = np.array([1 << v for v, side in sides.items() if not side], dtype=np.intp)
        extra = _patterns(len(outside))
        return max(float((-1.0) ** extra.sum(axis=1) @ self.all_in[inside + extra @ outside]), 0.0)


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """An instance, its optimum, and an optimal solution at each level from 2 to the top."""

    graph: nx.Graph
    weights: Floats
    feasible: Bools
    optimum: float
    levels: Mapping[int, HierarchyLevel]

    def softened(self, level: int, share: float) -> HierarchyLevel:
        """A level's optimal solution, averaged with a random feasible set that favours large cuts.

        The optimum alone is nearly always one set, or has the same z for every pair.
        """
        values, best = cuts(self.weights, self.feasible), self.levels[level]
        odds = np.exp((values - self.optimum) / (2 * self.weights.mean() or 1))
        chances = odds / odds.sum()
        value = (1 - share) * best.bound + share * float(chances @ values)
        return HierarchyLevel(
            value, (1 - share) * best.all_in + share * chances @ _holds(self.feasible)
        )


def solve_levels(graph: nx.Graph, weights: Weights, constraint: str = "none") -> Hierarchy:
    """Solve every level. A window may show only the patterns that some feasible set shows."""
    matrix, size = weight_matrix(graph, weights), len(graph)
    if size < 2:
        raise InputError("the levels start at 2, so the graph needs at least two vertices")
    if size > MOST_VERTICES:
        raise TooLargeError(
            f"the top level lists every set, so it is kept to {MOST_VERTICES} vertices, and this "
            f"graph has {size}"
        )
    sets = _patterns(size)
    if constraint != "none":
        rule, vertices = get_constraint(constraint), tuple(graph)
        sets = sets[[rule.is_feasible(graph, labels(vertices, row)) for row in sets]]
    if not len(sets):
        raise InputError(f"no feasible set: nothing meets the {constraint} constraint")
    values = cuts(matrix, sets)
    optimum = float(values.max())
    levels: dict[int, HierarchyLevel] = {}
    for level in range(2, size + 1):
        # Once the bound has met the optimum, a best set is optimal at every higher level.
        if level > 2 and levels[level - 1].bound < optimum + 1e-7:
            levels[level] = HierarchyLevel(optimum, _holds(sets[[values.argmax()]])[0])
        else:
            levels[level] = _solve(matrix, sets, level)
    return Hierarchy(graph, matrix, sets, optimum, levels)


def _holds(sets: Bools) -> Floats:
    """For each of `sets` and each N, 1 if the set holds all of N."""
    return (~sets @ _patterns(sets.shape[1]).T == 0).astype(float)


def _patterns(size: int) -> Bools:
    """Every subset of `size` things: row k holds the binary digits of k."""
    return (np.arange(2**size)[:, None] >> np.arange(size)) & 1 == 1


def _solve(weights: Floats, feasible: Bools, level: int) -> HierarchyLevel:
    size, bit = len(weights), 1 << np.arange(len(weights))
    # By inclusion and exclusion, this turns the variables within a window into its distribution.
    signs = sparse.coo_array(reduce(np.kron, [np.array([[1.0, -1.0], [0.0, 1.0]])] * level))
    blocks, allowed = [], []
    for part in map(list, combinations(range(size), level)):
        columns = (_patterns(level) @ bit[part])[signs.col]
        blocks.append(sparse.coo_array((signs.data, (signs.row, columns)), (2**level, 2**size)))
        allowed.append(np.isin(np.arange(2**level), feasible[:, part] @ bit[:level]))
    rows = LinearConstraint(sparse.vstack(blocks), 0, np.where(np.hstack(allowed), np.inf, 0))
    both, gain = bit[:, None] | bit, np.zeros(2**size)
    np.add.at(gain, both, np.diag(weights.sum(axis=1)) - weights)
    found = milp(-gain, constraints=rows, bounds=Bounds(np.arange(2**size) == 0, 1))
    if not found.success:
        raise SolverError(f"level {level} was not solved, so there is no bound: {found.message}")
    return HierarchyLevel(round(-found.fun, 9) + 0.0, found.x)
