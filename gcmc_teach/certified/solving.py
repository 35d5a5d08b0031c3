"""`solve_certified`: check the input, fill the tables, search, and report (lesson 15)."""

import math
from collections.abc import Iterable
from numbers import Real

import networkx as nx

from gcmc_teach.certified.incumbent import Incumbent
from gcmc_teach.certified.narrow import narrow_decomposition
from gcmc_teach.certified.result import CertifiedResult
from gcmc_teach.certified.search import BranchAndBound
from gcmc_teach.certified.settings import SearchSettings
from gcmc_teach.certified.tightening import SemidefiniteRelaxation
from gcmc_teach.constraints import Constraint, constraint_graph, get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import InputError
from gcmc_teach.instance import Floats, Vertex, Weights, labels, weight_matrix
from gcmc_teach.lp.preparation import check_order
from gcmc_teach.result import relative_gap, require_feasible
from gcmc_teach.rounding.conditional import generator
from gcmc_teach.runtime.collector import collector_paused
from gcmc_teach.runtime.cores import blas_threads, usable_cores
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.tables import Tables, build_tables
from gcmc_teach.tables.arrays import make_steps

#: The default limit on the combinations that the tables may look at.
SIZE_LIMIT = 300_000
#: No feasible set is known without the tables, so they get this many seconds at least.
_TABLE_SECONDS = 30
#: On a smaller matrix, a second thread of linear algebra only spins, so a process is used.
_THREADED_ROWS = 400
_ADVICE = (
    "solve_layered (for a planar or grid-like graph), solve_exact, a narrower decomposition, "
    "a sparser graph, or a larger size_limit"
)


def solve_certified(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    *,
    gap: float = 0.0,
    time_limit: float | None = 60,
    forced_in: Iterable[Vertex] = (),
    forced_out: Iterable[Vertex] = (),
    decomposition: TreeDecomposition | None = None,
    seed: int = 0,
    size_limit: float = SIZE_LIMIT,
    progress: bool | None = None,
) -> CertifiedResult:
    """A best feasible set with a proof, or the best set and bound that the time allowed.

    The bound is the semidefinite bound of max-cut, with the constraint's dynamic program as its
    constraint, and branching closes what gap remains. This is not the paper's algorithm, and it
    has no guarantee in polynomial time. It is the one to use on a graph of your own.

    It stops at a proof, at `gap`, at `time_limit` or on Ctrl-C, and then returns a feasible set
    and a valid bound. A run that ends at a proof or at `gap` gives the same result each time.
    No set is known until the tables are filled, so Ctrl-C before then is an ordinary interrupt.
    A long search uses a second core if there is one.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph. It needs a narrow tree decomposition, of any depth.
    weights : mapping, networkx.Graph or array
        The weight of each pair of vertices, 0 or more. Pairs left out weigh 0.
    constraint : str or Constraint
        One of `CONSTRAINTS`, or an instance of `Constraint`.
    gap : float
        Stop once (bound − value) / value is at most this. 0.01 is 1%.
    time_limit : float or None
        Stop after about this many seconds. No set is known until the tables are filled, so they
        may take 30 seconds even under a shorter limit.
    forced_in, forced_out : collections of vertices
        Vertices that the set must hold, and must not hold.
    decomposition : TreeDecomposition, optional
        A decomposition to use. By default a narrow one is found.
    seed : int
        For the rounding.
    size_limit : float
        The most combinations of states that the tables may look at.
    progress : bool, optional
        Whether to show the cut and the bound as they close in. By default they are shown after
        a moment, in a notebook or a terminal.

    Returns
    -------
    CertifiedResult
        With `vertices`, `value`, `upper_bound`, `gap` and `is_optimal`, which is exact for integer
        weights and otherwise has a relative tolerance of 1e-6. `plot()` draws it.

    Raises
    ------
    InputError
        If an argument is wrong, or no set is feasible.
    TooLargeError
        If the tables would pass `size_limit`. The message names the width.
    SolverError
        If the time is up before the tables are filled.

    Examples
    --------
    >>> from gcmc_teach.families import make_graph, random_weights
    >>> tree = make_graph("tree", 30)
    >>> result = solve_certified(tree, random_weights(tree), "dominating_set")
    >>> result.value, result.upper_bound, result.is_optimal
    (1220.0, 1220.0, True)
    """
    if not (isinstance(gap, Real) and 0 <= gap < math.inf):
        raise InputError(f"gap must be a number, 0 or more, such as 0.01 for 1%; not {gap!r}")
    if not (isinstance(size_limit, Real) and size_limit > 0):
        raise InputError(f"size_limit must be a positive number, not {size_limit!r}")
    generator(seed)
    with Progress(progress, time_limit) as clock:
        rule = get_constraint(constraint)
        graph = constraint_graph(graph, rule)
        check_order(graph, size_limit)
        matrix = weight_matrix(graph, weights)
        seconds, clock.time_limit = clock.time_limit, max(clock.time_limit, _TABLE_SECONDS)
        with collector_paused():
            tables = build_tables(
                graph,
                rule,
                narrow_decomposition(graph) if decomposition is None else decomposition,
                forced_in=forced_in,
                forced_out=forced_out,
                size_limit=size_limit,
                progress=clock,
                advice=_ADVICE,
            )
        clock.time_limit = seconds
        return certify(tables, matrix, gap=float(gap), seed=seed, clock=clock)


def certify(
    tables: Tables,
    weights: Floats,
    settings: SearchSettings = SearchSettings(),  # noqa: B008
    *,
    gap: float = 0.0,
    seed: int = 0,
    clock: Progress | None = None,
) -> CertifiedResult:
    """Search on tables that are already filled."""
    clock = clock or Progress(False)
    small, cores = len(weights) < _THREADED_ROWS, usable_cores()

    def prepared() -> BranchAndBound:
        steps = make_steps(tables)
        relaxation = SemidefiniteRelaxation.of(tables, steps, weights, settings)
        return BranchAndBound(
            relaxation, Incumbent(tables, steps, weights, generator(seed)), gap, clock
        )

    search, stopped = None, "time limit" if settings.branching else "root"
    with blas_threads(1 if small else cores):
        try:
            search = prepared()
            search.run(second_core=small and cores > 1)
        except KeyboardInterrupt:
            search, stopped = search or prepared(), "interrupt"
    value, inside = search.incumbent.best
    bound, vertices = max(search.bound, value), labels(tuple(tables.graph), inside)
    require_feasible(tables, vertices)
    if search.precision.proves(value, bound):
        stopped = "proof"
    elif relative_gap(value, bound) <= gap:
        stopped = "gap"
    history = (*search.history, (clock.elapsed, value, bound))
    found = vertices, value, bound, stopped, max(search.nodes, 1), history, weights, tables
    return CertifiedResult(*found, search.relaxation, search.root, search.evaluations)
