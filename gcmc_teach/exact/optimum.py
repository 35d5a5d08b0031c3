"""Exact optima to compare with: brute force, and an integer program in PuLP (lessons 01, 14)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from gcmc_teach.constraints import Constraint, constraint_graph, get_constraint
from gcmc_teach.constraints.sized import Sized, excess, unmet_limits
from gcmc_teach.errors import InputError, SolverError, TooLargeError
from gcmc_teach.instance import Vertex, Weights, labels, weight_matrix, weighted_pairs
from gcmc_teach.instance.pairs import WeightedPairs
from gcmc_teach.lp.preparation import check_size_limit
from gcmc_teach.lp.solvers import Solver, check_solver, run_pulp
from gcmc_teach.runtime.digits import value_text
from gcmc_teach.runtime.progress import Progress

if TYPE_CHECKING:
    import pulp


#: Brute force holds a value for each of the 2ⁿ sets.
BRUTE_FORCE_VERTICES = 24
#: The default limit on the parts of the integer program. Each takes about 4 kB.
SIZE_LIMIT = 200_000


@dataclass(frozen=True)
class Optimum:
    """A feasible set of largest cut, and that cut."""

    vertices: frozenset[Vertex]
    value: float

    def __repr__(self) -> str:
        vertices = sorted(self.vertices, key=repr)
        return f"Optimum(value={value_text(self.value)}, vertices={vertices})"


def brute_force(graph: nx.Graph, weights: Weights, constraint: str | Constraint) -> Optimum:
    """A best feasible set, found by trying all the sets from the largest cut down.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph, of at most 24 vertices.
    weights : mapping, networkx.Graph, array, pandas.DataFrame or function
        The weight of each pair of vertices, in any form that `cut_value` lists.
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or an instance of your own `Constraint`.

    Returns
    -------
    Optimum
        The set as `vertices`, and its cut as `value`.

    Raises
    ------
    InputError
        If an argument is wrong, or no set is feasible.
    TooLargeError
        If the graph has more than 24 vertices.

    Examples
    --------
    >>> brute_force(nx.path_graph("abc"), {("a", "b"): 2, ("b", "c"): 3}, "connected")
    Optimum(value=5, vertices=['b'])
    """
    rule = get_constraint(constraint)
    graph = constraint_graph(graph, rule)
    if len(graph) > BRUTE_FORCE_VERTICES:
        raise TooLargeError(
            f"brute force would try 2^{len(graph)} sets, and stops at {BRUTE_FORCE_VERTICES} "
            "vertices. Try solve_exact"
        )
    matrix, vertices = weight_matrix(graph, weights, signed=True), tuple(graph)
    values = np.zeros(1)
    for k, row in enumerate(matrix):
        toward = np.zeros(1)
        for weight in row[:k]:
            toward = np.concatenate([toward, toward + weight])
        values = np.concatenate([values + toward, values + toward[::-1]])
    order, bits = np.argsort(-values, kind="stable"), np.arange(len(vertices))
    sizes = range(len(vertices) + 1)
    fits = np.array([not (isinstance(rule, Sized) and excess(rule, size)) for size in sizes])
    with Progress() as clock:
        for start in clock.over(range(0, len(order), 1024), "trying every set, batch"):
            batch = (order[start : start + 1024, None] >> bits & 1).astype(bool)
            for inside in batch[fits[batch.sum(axis=1)]]:
                if rule.is_feasible(graph, candidate := labels(vertices, inside)):
                    return Optimum(candidate, math.fsum(matrix[inside][:, ~inside].flat))
    if isinstance(rule, Sized):
        raise unmet_limits(rule, len(graph), None)
    raise InputError(f"no feasible set: nothing meets the {rule.name} constraint")


def integer_program(
    graph: nx.Graph, weights: Weights, constraint: str | Constraint
) -> tuple[pulp.LpProblem, dict[Vertex, pulp.LpVariable]]:
    """The plain integer program, and its variable x_v for each vertex.

    Each weighted pair has z_uv ≤ x_u + x_v and z_uv ≤ 2 − x_u − x_v. Under a negative weight
    z_uv stands for *not* being cut, and 1 − x_v takes the place of x_v.
    """
    import pulp

    rule = get_constraint(constraint)
    graph = constraint_graph(graph, rule)
    pairs = weighted_pairs(graph, weights)
    problem, x, z = _model(graph, pairs, rule, math.inf, Progress(False))
    terms = zip(pairs.weight.tolist(), z, strict=True)
    problem += pulp.lpSum(w * (met if w > 0 else 1 - met) for w, met in terms), "cut"
    return problem, dict(zip(graph, x, strict=True))


def _model(
    graph: nx.Graph, pairs: WeightedPairs, rule: Constraint, size_limit: float, clock: Progress
) -> tuple[pulp.LpProblem, list[pulp.LpVariable], list[pulp.LpVariable]]:
    """The integer program without its objective, and its variables x and z."""
    import pulp

    from gcmc_teach.exact.formulations import add_feasibility, check_size

    check_size(graph, len(pairs.weight), rule, size_limit)
    problem = pulp.LpProblem("graph_constrained_max_cut", pulp.LpMaximize)
    x = [problem.add_variable(f"x_{k}", 0, 1, pulp.LpInteger) for k in range(len(graph))]
    z = []
    for i, j, weight in clock.during(zip(*pairs, strict=True), "building the integer program"):
        z.append(problem.add_variable(f"z_{i}_{j}", 0, 1))
        other = x[j] if weight > 0 else 1 - x[j]
        problem += z[-1] <= x[i] + other
        problem += z[-1] <= 2 - x[i] - other
    add_feasibility(problem, graph, rule, dict(zip(graph, x, strict=True)), size_limit, clock)
    return problem, x, z


def solve_exact(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    *,
    solver: Solver = "highs",
    size_limit: float = SIZE_LIMIT,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Optimum:
    """A best feasible set, found by an integer program in PuLP.

    What is not proved is not returned. A solver that may stop within a gap is run again until it
    can find no better set, and weights of any magnitude are compared exactly, as they print.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph. Under a built-in constraint it may have any treewidth.
    weights : mapping, networkx.Graph, array, pandas.DataFrame or function
        The weight of each pair of vertices, in any form that `cut_value` lists.
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or an instance of your own `Constraint`.
    solver : {"highs", "pulp"} or pulp.LpSolver, default "highs"
        Either name is HiGHS through PuLP. A PuLP solver object of your own also serves.
    size_limit : float, default 200,000
        The most vertices, edges and weighted pairs in all, with the triangles under triangle
        matching. It also limits the combinations in the tables of a constraint of your own. A
        program of the default size fits in 2 GB, though a long search adds to it.
    time_limit : float, optional
        Seconds. By default there is no limit.
    progress : bool, optional
        Whether to show a line that says what is running, as in `solve`.

    Returns
    -------
    Optimum
        The set as `vertices`, and its cut as `value`.

    Raises
    ------
    InputError
        If an argument is wrong, or no set meets the limits of a `Sized` constraint.
    TooLargeError
        If `size_limit` would be passed. It comes before the program is built.
    SolverError
        If the solver stops, or `time_limit` passes, before the optimum is proved.

    See Also
    --------
    solve_certified : Much quicker if many pairs have weight, and has an answer whenever it stops.

    Examples
    --------
    >>> solve_exact(nx.path_graph("abc"), {("a", "b"): 2, ("b", "c"): 3}, "connected")
    Optimum(value=5, vertices=['b'])
    """
    from gcmc_teach.exact.proof import ExactSearch, whole_numbers

    check_solver(solver)
    check_size_limit(size_limit)
    rule = get_constraint(constraint)
    graph = constraint_graph(graph, rule)
    first, second, values = pairs = weighted_pairs(graph, weights)
    if not graph:
        return brute_force(graph, {}, rule)
    with Progress(progress, time_limit, "Allow more time, or try solve_certified") as clock:
        search = ExactSearch(*_model(graph, pairs, rule, size_limit, clock), pairs, solver, clock)
        inside = search.best(whole_numbers(np.abs(values)))
        if inside is None and isinstance(rule, Sized):
            _check_limits(graph, rule, clock)
    if inside is None or not rule.is_feasible(graph, best := labels(tuple(graph), inside)):
        raise SolverError("the solver stopped without proving an optimum: it found no feasible set")
    return Optimum(best, math.fsum(values[inside[first] != inside[second]]))


def _check_limits(graph: nx.Graph, rule: Sized, clock: Progress) -> None:
    """Raise `InputError` if the feasible set that comes nearest to the limits misses them."""
    import pulp

    from gcmc_teach.exact.formulations import add_size_rows

    if rule.at_least > len(graph):
        raise unmet_limits(rule, len(graph), None)
    problem, x = integer_program(graph, {}, rule.constraint)
    miss = problem.add_variable("miss", 0)
    add_size_rows(problem, rule, x, miss)
    problem.setObjective(pulp.lpSum([-miss]))
    if run_pulp(problem, "highs", clock):
        nearest = sum((x[v].varValue or 0) > 0.5 for v in graph)
        if excess(rule, nearest):
            raise unmet_limits(rule, len(graph), nearest)
