"""Algorithm 2 and Corollary 2: solve every piece by Theorem 4, and keep the best (lesson 11)."""

from collections.abc import Iterable

import networkx as nx
import numpy as np

from gcmc_teach.constraints import Constraint, constraint_graph, get_constraint
from gcmc_teach.constraints.connected import Connected
from gcmc_teach.constraints.dominating_set import DominatingSet
from gcmc_teach.constraints.independent_set import IndependentSet
from gcmc_teach.constraints.vertex_cover import VertexCover
from gcmc_teach.errors import InputError
from gcmc_teach.instance import (
    Bools,
    Floats,
    Vertex,
    Weights,
    cuts,
    labels,
    membership,
    weight_matrix,
)
from gcmc_teach.layered.bounds import bound_from_pieces, bound_from_weights, guarantee
from gcmc_teach.layered.classes import make_classes
from gcmc_teach.layered.embedding import Rotation
from gcmc_teach.layered.result import LayeredResult, PieceResult
from gcmc_teach.layered.sizing import PieceSizer
from gcmc_teach.lp.precision import EPSILON, Precision
from gcmc_teach.lp.preparation import (
    QUICK_COLUMNS,
    SIZE_LIMIT,
    check_order,
    check_relaxation,
    check_size_limit,
)
from gcmc_teach.lp.solvers import Solver, check_solver
from gcmc_teach.pipeline import solve_model
from gcmc_teach.rounding.conditional import generator
from gcmc_teach.rounding.improvement import walk
from gcmc_teach.runtime.progress import Progress

#: What becomes of a class, for each constraint that Section 5 covers.
_TREATMENT = {
    IndependentSet: "out",
    VertexCover: "in",
    DominatingSet: "in",
    Connected: "contracted",
}
#: The final local search makes this many moves a vertex, from each piece's set.
_MOVES = 30


def solve_layered(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    h: int | None = None,
    *,
    partition: Iterable[Iterable[Vertex]] | None = None,
    apex: Iterable[Vertex] = (),
    rotation: Rotation | None = None,
    relaxation: str = "auto",
    solver: Solver = "highs",
    seed: int = 0,
    size_limit: float = SIZE_LIMIT,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> LayeredResult:
    """A feasible set of large cut in a graph that is too wide for `solve`, such as a grid.

    Each of `h` classes is given up in turn, which leaves a narrow piece to solve. For independent
    set, vertex cover and dominating set the classes are breadth-first layers modulo h, and the
    guarantee is (1 − 1/h)/2. For connectivity they are the radial edge colouring of a drawing, and
    the guarantee is (1 − 2/h)/2.

    If the layers leave a piece too large, a search looks for apices and a better partition. It
    stands in for the partition of Theorem 5, which is not practical to compute. The guarantee
    holds for any partition, but the search may fail to find narrow pieces where they exist. It is
    deterministic, and is not made for connectivity or when `partition` is given.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph.
    weights : mapping, networkx.Graph, array, pandas.DataFrame or function
        The weight of each pair of vertices, in any form that `cut_value` lists.
    constraint : str
        "independent_set", "vertex_cover", "dominating_set" or "connected".
    h : int, optional
        The number of classes, from 1 to 1,000. By default 3, or the length of `partition`. A larger
        h has a better guarantee and wider pieces.
    partition : list of collections of vertices, optional
        Your own classes, which hold each vertex outside `apex` once. The guarantee is then
        (1 − 1/h)/2 under all four constraints.
    apex : iterable of vertices, optional
        Vertices that belong to no class, and are free in every piece. The search may add to them.
    rotation : mapping or networkx.PlanarEmbedding, optional
        For connectivity, each vertex's neighbours in cyclic order, which is a drawing on a
        surface. By default a planar one is found.
    relaxation : {"auto", "paper", "lean"}, default "auto"
        As in `solve`. "auto" takes the paper's LP only if all the pieces together are quick.
    solver : {"highs", "pulp"} or pulp.LpSolver, default "highs"
        The LP's solver, as in `solve`.
    seed : int, default 0
        For the samples and the local search.
    size_limit : float, optional
        The most columns that the LP of each piece may have. Layers that fit it are kept, however
        slow they are, so a lower limit such as 100,000 brings in the search sooner.
    time_limit : float, optional
        Seconds for the search and all the pieces together.
    progress : bool, optional
        Whether to show a line that says what is running, as in `solve`.

    Returns
    -------
    LayeredResult
        The set as `vertices`, with `value` ≥ `guarantee` × `upper_bound`, and the `gap`. `h`,
        `apex`, `source` and `widths` describe the classes, and `searched` says whether the search
        found them. Each of `pieces` has its `merged` vertices, `width`, `vertices`, `value`,
        `bound`, `relaxation` and `columns`.

    Raises
    ------
    InputError
        If an argument is wrong, or a graph under connectivity is not planar and has no `rotation`.
    TooLargeError
        If a piece passes `size_limit`. After a search, the message gives the best width reached.
    SolverError
        If an LP fails, or `time_limit` passes before there is a bound.

    Notes
    -----
    A class is forced out for independent set, forced in for vertex cover and dominating set, and
    contracted for connectivity. The pieces' sets are then improved by local search in the original
    graph. If h is too small to promise anything, `guarantee` is 0.

    `upper_bound` holds for the original graph at any h. It is the least of:

    - the sum of the pieces' bounds divided by h − 1, or by h − 2 for the radial colouring;
    - any one piece's bound, plus the weight of the pairs that touch its `merged` vertices;
    - the total weight, and nλ/4 for the largest eigenvalue λ of the weights' Laplacian. With all
      pairs weighted alike and a small h, nλ/4 is usually the least.

    The LP is exponential in a piece's width, which grows with h, so h is 3 or 4 in practice. Every
    piece is sized before any LP is solved. Connectivity has the widest pieces: at h = 3 it solves
    a 10×10 grid and a 4×4 torus, and the 8×8 grid at h = 4 is too large. On a larger torus, use
    alternate rows as the `partition`.

    Examples
    --------
    >>> grid = nx.grid_2d_graph(3, 3)
    >>> result = solve_layered(grid, grid, "independent_set", h=4)
    >>> result.value, result.upper_bound, result.guarantee
    (12.0, 12.0, 0.375)

    One vertex joined to all of a grid leaves only three layers. The search sets it aside:

    >>> graph = nx.grid_2d_graph(8, 8)
    >>> graph.add_edges_from([("hub", cell) for cell in graph])
    >>> result = solve_layered(graph, graph, "dominating_set")
    >>> result.searched, set(result.apex), result.widths
    (True, {'hub'}, (2, 2, 2))
    """
    check_relaxation(relaxation)
    check_solver(solver)
    check_size_limit(size_limit)
    rng = generator(seed)
    rule = get_constraint(constraint)
    if type(rule) not in _TREATMENT:
        raise InputError(
            "solve_layered takes independent_set, vertex_cover, dominating_set or connected: "
            f"giving up a class may break the {rule.name} constraint. Try solve"
        )
    treatment = _TREATMENT[type(rule)]
    graph = constraint_graph(graph, rule)
    check_order(graph, size_limit)
    matrix = weight_matrix(graph, weights)
    layers = make_classes(graph, treatment == "contracted", h, partition, apex, rotation)

    with Progress(progress, time_limit, "Allow more time, or try a smaller h") as clock:
        sizing = PieceSizer(graph, matrix, rule, treatment, relaxation, size_limit, clock)
        may_search = partition is None and treatment != "contracted"
        classes, models = sizing.fit(layers, may_search)
        # "auto" allows all the pieces together what `solve` allows one LP.
        columns = sum(model.size.paper for _, model in models.values())
        if relaxation == "auto" and columns > QUICK_COLUMNS:
            relaxation = "lean"

        solved = {}
        for key, (piece, model) in models.items():
            found = solve_model(model, model.choose(relaxation), solver, seed, clock)
            lifted = piece.lift(found.vertices)
            solved[key] = PieceResult(
                merged=frozenset().union(*key),
                width=piece.width,
                vertices=lifted,
                value=float(cuts(matrix, membership(graph, lifted))),
                bound=found.upper_bound,
                relaxation=found.relaxation,
                columns=found.program.columns,
            )
        starts = [membership(graph, piece.vertices) for piece in solved.values()]
        inside = _improve(graph, rule, matrix, starts, rng, clock)

    pieces = tuple(solved[frozenset(groups)] for groups in classes.groups)
    value = float(cuts(matrix, inside))
    bounds, merged = [p.bound for p in pieces], [membership(graph, p.merged) for p in pieces]
    bound = min(
        bound_from_pieces(matrix, bounds, merged, classes.overlap), bound_from_weights(matrix)
    )
    # A contracted piece's weights are sums over pairs, and the bound is a sum over the pieces.
    error = (matrix.size + len(pieces)) * EPSILON * bound
    return LayeredResult(
        vertices=labels(tuple(graph), inside),
        value=value,
        upper_bound=Precision.of(matrix).reported(bound, error, value),
        guarantee=guarantee(len(pieces), classes.overlap),
        overlap=classes.overlap,
        source=classes.source,
        pieces=pieces,
        constraint=rule.name,
        graph=graph,
        apex=classes.apex,
        searched=classes is not layers,
    )


def _improve(
    graph: nx.Graph,
    rule: Constraint,
    weights: Floats,
    starts: list[Bools],
    rng: np.random.Generator,
    clock: Progress,
) -> Bools:
    """Local search in the original graph, where every vertex is free to move again."""
    found = []
    for start in starts:
        clock.show("improving the set")
        moves = _MOVES * len(graph) if clock.remaining > 0 else 0
        found.append(walk(graph, rule, (), weights, start, moves, rng))
    return max(found, key=lambda inside: cuts(weights, inside))
