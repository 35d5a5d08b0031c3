"""The whole algorithm: instance, decomposition, tables, LP, rounding, result (lesson 00)."""

from collections.abc import Iterable

import networkx as nx
import numpy as np

from gcmc_teach.constraints import Constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import SolverError
from gcmc_teach.instance import Vertex, Weights, cuts, labels, membership
from gcmc_teach.lp.cut_program import build_cut_program
from gcmc_teach.lp.histories import list_histories
from gcmc_teach.lp.optimise import optimise_cut
from gcmc_teach.lp.precision import Precision
from gcmc_teach.lp.preparation import SIZE_LIMIT, PreparedInstance, check_relaxation, prepare
from gcmc_teach.lp.program import LinearProgram
from gcmc_teach.lp.size import LPSize
from gcmc_teach.lp.solvers import Solver, check_solver
from gcmc_teach.result import Result, require_feasible
from gcmc_teach.rounding import Rounding
from gcmc_teach.rounding.conditional import generator
from gcmc_teach.rounding.improvement import improve
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.tables.separable import separable_weights

#: Runs of Algorithm 1 that compete with the derandomised set.
_SAMPLES = 128
#: Local search grows with the graph and the LP, up to this many moves.
_MOST_MOVES = 20_000


def solve(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    *,
    relaxation: str = "auto",
    solver: Solver = "highs",
    decomposition: TreeDecomposition | None = None,
    seed: int = 0,
    forced_in: Iterable[Vertex] = (),
    forced_out: Iterable[Vertex] = (),
    size_limit: float = SIZE_LIMIT,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Result:
    """A feasible set of large cut, with an upper bound that is at most twice that cut (Theorem 4).

    This is the paper's algorithm: it solves an LP, and rounds the solution with Algorithm 1. For
    the best set of a graph of your own, `solve_certified` is usually the better tool.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph: any networkx graph, with any hashable labels. Self-loops mean nothing,
        and parallel edges count once. Its own edge weights are not read.
    weights : mapping, networkx.Graph, array, pandas.DataFrame or function
        The weight of each pair of vertices, in any form that `cut_value` lists.
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or an instance of your own `Constraint`.
    relaxation : {"auto", "paper", "lean"}, default "auto"
        The LP. "paper" has the optimum of the paper's LP. "lean" is smaller, with a weaker bound.
        "auto" takes "paper" up to 60,000 columns, and `Result.advice` says when that choice has
        left a wide gap.
    solver : {"highs", "pulp"} or pulp.LpSolver, default "highs"
        HiGHS itself, HiGHS through PuLP, or a PuLP solver object of your own.
    decomposition : TreeDecomposition, optional
        Any decomposition of the graph, which is then made binary. By default `decompose` finds one.
    seed : int, default 0
        For the samples and the local search. The same seed gives the same result under any
        ``PYTHONHASHSEED``.
    forced_in, forced_out : collection of vertices, optional
        Vertices that the set must hold, and must not hold.
    size_limit : float, default 1,000,000
        The most columns, and the most histories, that the LP may have. See the notes.
    time_limit : float, optional
        Seconds. If they pass before the LP is solved, there is no result. If they pass later, local
        search ends early.
    progress : bool, optional
        Whether to show a line that says what is running. By default it appears after 1.5 seconds,
        in a notebook or a terminal.

    Returns
    -------
    Result
        The set, its cut, the bound, and the distribution of Algorithm 1.

    Raises
    ------
    InputError
        If an argument is wrong, or no set is feasible.
    TooLargeError
        If a limit on size would be passed.
    SolverError
        If the solver fails, or `time_limit` passes before there is a bound.

    See Also
    --------
    solve_certified : Proves the optimum, and reaches far larger graphs.
    lp_size : Counts the LP without building it.

    Notes
    -----
    Sizes are counted before the memory is spent. Besides the LP, `size_limit` bounds the valid
    combinations that are tried while the tables are filled, by size_limit / 20, and the vertices,
    by 3 √size_limit. By default that is 50,000 combinations and 3,000 vertices, and a lower
    `size_limit` leaves those two as they are. With the default solver, what the default admits
    fits on Binder.

    An interrupt returns control at once, and HiGHS stops at its next iteration. A PuLP solver
    object of your own runs on in the background until it ends.

    Examples
    --------
    >>> path = nx.path_graph("abcd")
    >>> result = solve(path, {("a", "b"): 1, ("b", "c"): 2, ("b", "d"): 4}, "independent_set")
    >>> sorted(result.vertices), result.value, result.upper_bound
    (['b'], 7.0, 7.0)

    `gcmc_teach.families` makes instances, with `make_graph`, `random_weights` and `hop_weights`:

    >>> from gcmc_teach.families import hop_weights
    >>> graph = nx.florentine_families_graph()
    >>> result = solve(graph, hop_weights(graph), "connected")
    >>> result.value, result.upper_bound
    (163.0, 198.0)
    """
    check_relaxation(relaxation)
    check_solver(solver)
    generator(seed)
    with Progress(progress, time_limit, "Allow more time, or try solve_certified") as clock:
        model = prepare(
            graph,
            weights,
            constraint,
            decomposition=decomposition,
            forced_in=forced_in,
            forced_out=forced_out,
            size_limit=size_limit,
            progress=clock,
        )
        chosen = model.choose(relaxation)
        if chosen == "paper":
            clock.advice += ' or relaxation="lean"'
        return solve_model(model, chosen, solver, seed, clock)


def solve_model(
    model: PreparedInstance, relaxation: str, solver: Solver, seed: int, clock: Progress
) -> Result:
    """Build and solve the LP, round it, and improve the best of the roundings."""
    tables, vertices = model.tables, tuple(model.tables.graph)
    weights = separable_weights(model.steps, model.weights, clock)
    clock.tick(f"building the {relaxation} LP")
    histories = list_histories(tables, model.steps)
    lp = build_cut_program(histories, model.weights, relaxation, clock)
    solution = optimise_cut(lp, histories, weights, solver, clock)

    rounding = Rounding.from_flows(histories, [solution.x[column] for column in lp.columns])
    derandomised = rounding.derandomise(weights)
    starts = np.vstack(
        [
            membership(vertices, derandomised),
            rounding.sample_matrix(_SAMPLES, seed),
        ]
    )
    inside = improve(
        tables,
        model.steps,
        weights,
        starts,
        moves=min(30 * len(vertices) + lp.program.columns // 20, _MOST_MOVES),
        target=solution.bound,
        rng=generator(seed),
        progress=clock,
    )
    best, value = labels(vertices, inside), float(cuts(weights, inside))
    require_feasible(tables, best)
    bound = Precision.of(weights).reported(solution.bound, solution.error, value)
    if bound > 2 * value * (1 + 1e-6):
        raise SolverError("the LP could not be solved precisely enough to certify the set")
    z = lp.z(solution.x, model.weights)
    return Result(
        best, value, bound, relaxation, model.weights, z, lp.program, rounding, model.size
    )


def lp_size(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    *,
    decomposition: TreeDecomposition | None = None,
    forced_in: Iterable[Vertex] = (),
    forced_out: Iterable[Vertex] = (),
    size_limit: float = SIZE_LIMIT,
) -> LPSize:
    """The sizes that both LPs would have, counted without building either.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph.
    weights : mapping, networkx.Graph, array, pandas.DataFrame or function
        The weight of each pair of vertices, in any form that `cut_value` lists.
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or an instance of your own `Constraint`.
    decomposition : TreeDecomposition, optional
        A decomposition of the graph. By default `decompose` finds one.
    forced_in, forced_out : collection of vertices, optional
        Vertices that the set must hold, and must not hold.
    size_limit : float, default 1,000,000
        As in `solve`, but only the graph and the tables can be too large here.

    Returns
    -------
    LPSize
        `paper` and `lean` are the columns of the two LPs. `histories` and `combinations` count what
        both are built from. A count above 2⁵³ is approximate.

    Raises
    ------
    InputError
        If an argument is wrong, or no set is feasible.
    TooLargeError
        If the graph or the tables pass their limit.

    Examples
    --------
    >>> size = lp_size(nx.star_graph(8), nx.complete_graph(9), "independent_set")
    >>> size.paper, size.lean
    (131, 71)
    """
    with Progress() as clock:
        return prepare(
            graph,
            weights,
            constraint,
            decomposition=decomposition,
            forced_in=forced_in,
            forced_out=forced_out,
            size_limit=size_limit,
            progress=clock,
        ).size


def build_lp(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    *,
    relaxation: str = "auto",
    decomposition: TreeDecomposition | None = None,
    size_limit: float = SIZE_LIMIT,
) -> LinearProgram:
    """The LP that `solve` would solve.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph.
    weights : mapping, networkx.Graph, array, pandas.DataFrame or function
        The weight of each pair of vertices, in any form that `cut_value` lists.
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or an instance of your own `Constraint`.
    relaxation : {"auto", "paper", "lean"}, default "auto"
        Which LP to build, as in `solve`.
    decomposition : TreeDecomposition, optional
        A decomposition of the graph. By default `decompose` finds one.
    size_limit : float, default 1,000,000
        The most columns, and the most histories, as in `solve`.

    Returns
    -------
    LinearProgram
        The LP as sparse arrays. Its `to_pulp()` is a PuLP problem, to print, to solve, or to save
        with `writeLP` or `writeMPS`. There a variable's letter says what it is: y is a history, p
        is a pair of histories, and m and q are the lean LP's own.

    Raises
    ------
    InputError
        If an argument is wrong, or no set is feasible.
    TooLargeError
        If a limit on size would be passed.

    Examples
    --------
    >>> program = build_lp(nx.path_graph("abc"), {("a", "c"): 1}, "independent_set")
    >>> program
    LinearProgram(11 columns, 7 rows)
    >>> problem = program.to_pulp()
    >>> len(problem.variables())
    11
    """
    check_relaxation(relaxation)
    with Progress() as clock:
        model = prepare(
            graph,
            weights,
            constraint,
            decomposition=decomposition,
            forced_in=(),
            forced_out=(),
            size_limit=size_limit,
            progress=clock,
        )
    chosen = model.choose(relaxation)
    histories = list_histories(model.tables, model.steps)
    return build_cut_program(histories, model.weights, chosen).program
