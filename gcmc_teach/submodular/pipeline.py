"""The algorithm for a sum of terms: tables, LP, rounding, result."""

from collections.abc import Iterable

import networkx as nx
import numpy as np

from gcmc_teach.constraints import Constraint, constraint_graph, get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.instance import Vertex, labels
from gcmc_teach.lp.histories import list_histories
from gcmc_teach.lp.optimise import optimise
from gcmc_teach.lp.precision import Precision
from gcmc_teach.lp.preparation import COLUMNS_PER_COMBINATION, SIZE_LIMIT, check_size_limit, room
from gcmc_teach.lp.solvers import Solver, check_solver
from gcmc_teach.result import require_feasible
from gcmc_teach.rounding import Rounding
from gcmc_teach.rounding.conditional import generator
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.submodular.events import plan_routes
from gcmc_teach.submodular.expectation import TermDistribution
from gcmc_teach.submodular.program import build_program, count_columns
from gcmc_teach.submodular.result import SubmodularResult
from gcmc_teach.submodular.terms import Term, tabulate
from gcmc_teach.tables import build_tables
from gcmc_teach.tables.arrays import make_steps

#: Runs of Algorithm 1 that compete with the derandomised set.
_SAMPLES = 256


def solve_submodular(
    graph: nx.Graph,
    terms: Iterable[Term],
    constraint: str | Constraint,
    *,
    solver: Solver = "highs",
    decomposition: TreeDecomposition | None = None,
    seed: int = 0,
    forced_in: Iterable[Vertex] = (),
    forced_out: Iterable[Vertex] = (),
    size_limit: float = SIZE_LIMIT,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> SubmodularResult:
    """A feasible set with a large sum of monotone submodular terms, and an upper bound.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph.
    terms : iterable of (vertices, function)
        Each function takes the frozenset of its term's vertices that are in S, and is called on
        every such subset. ``gcmc_teach.submodular.coverage(vertices, weight=1)`` is the term that
        is worth `weight` if at least one of its vertices is in S.
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or an instance of your own `Constraint`.
    solver : {"highs", "pulp"} or pulp.LpSolver, default "highs"
        The LP's solver, as in `solve`.
    decomposition : TreeDecomposition, optional
        A decomposition of the graph. By default `decompose` finds one.
    seed : int, default 0
        For the samples.
    forced_in, forced_out : collection of vertices, optional
        Vertices that the set must hold, and must not hold.
    size_limit : float, default 1,000,000
        The most columns, and the most histories, that the LP may have. The terms may read ten
        times as many histories, and have this many subsets in all, or a million if that is more.
    time_limit : float, optional
        Seconds. By default there is no limit.
    progress : bool, optional
        Whether to show a line that says what is running, as in `solve`.

    Returns
    -------
    SubmodularResult
        `vertices` is the best of the derandomised set and 256 samples, with no local search, and
        `value` is its total. `upper_bound` is the LP's value. `expected_value` is the exact
        expectation of Algorithm 1, which `value` is never below. `lp_values` and `expected_values`
        give each term's part of those two. `sample` and `rounding` are as in `Result`.

    Raises
    ------
    InputError
        If an argument is wrong, or no set is feasible. If a term is negative, not finite, not
        monotone or not submodular, or raises, the message names it and the sets that show this.
    TooLargeError
        If a limit on size would be passed. It comes before the LP is built.
    SolverError
        If the solver fails, or `time_limit` passes before there is a bound.

    Notes
    -----
    `expected_value` is at least this share of `upper_bound`:

    ======================= ========= ========================
    most vertices in a term any terms coverage terms only
    ======================= ========= ========================
    2                       3/4       3/4
    3                       1/3       39/64
    k                       1/k       r(k − 1)
    ======================= ========= ========================

    Here r(0) = 1 and r(d + 1) = r(d) − r(d)²/4. The paper's 1 − 1/e does not hold for this
    rounding: with terms of four vertices the share can be lower (lesson 13).

    If the set of all vertices is feasible, it is optimal. That is so for vertex cover, dominating
    set, precedence, and connectivity in a connected graph, unless vertices are forced out.

    Examples
    --------
    >>> from gcmc_teach.submodular import coverage
    >>> terms = [coverage("ab", 3), coverage("bc", 2), ("acd", lambda s: min(len(s), 2))]
    >>> result = solve_submodular(nx.path_graph("abcd"), terms, "independent_set")
    >>> sorted(result.vertices), result.value, result.upper_bound
    (['a', 'c'], 7.0, 7.0)
    """
    check_solver(solver)
    check_size_limit(size_limit)
    generator(seed)
    rule = get_constraint(constraint)
    graph = constraint_graph(graph, rule)
    with Progress(progress, time_limit, "Allow more time, or try fewer or smaller terms") as clock:
        tabulated = tabulate(graph, terms, room(size_limit), clock)
        tables = build_tables(
            graph,
            rule,
            decomposition,
            forced_in=forced_in,
            forced_out=forced_out,
            size_limit=room(size_limit) / COLUMNS_PER_COMBINATION,
            progress=clock,
            advice="a sparser graph, or a larger size_limit",
        )
        steps = make_steps(tables)
        routes = plan_routes(steps, tabulated)
        count_columns(steps, routes, size_limit, clock)
        histories = list_histories(tables, steps)
        lp = build_program(histories, routes, clock)
        solution = optimise(lp.program, histories, lp.columns, solver, clock)
        rounding = Rounding.from_flows(histories, [solution.x[column] for column in lp.columns])
        expectation = TermDistribution(rounding, routes, clock)
        sets = np.vstack([expectation.derandomise(), rounding.sample_matrix(_SAMPLES, seed)])
    totals = sum((term.at(sets) for term in tabulated), np.zeros(len(sets)))
    best, value = labels(tuple(graph), sets[totals.argmax()]), float(totals.max())
    require_feasible(tables, best)
    values = np.concatenate([[0.0], *(term.values for term in tabulated)])
    total = sum(float(term.values.max()) for term in tabulated)
    # Each cost is a sum with no subtraction, so `Precision` allows for its error.
    precision = Precision.of_sums(values, total, len(tabulated))
    bound = precision.reported(solution.bound, solution.error, value)
    lp_values, expected = lp.term_values(solution.x), expectation.term_values()
    return SubmodularResult(best, value, bound, lp_values, expected, rounding)
