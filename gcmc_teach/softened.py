"""A solution of the LP that moves smoothly with the weights (lesson 08).

This is the course's own device, and not the paper's. An optimum of the LP stands still under a
small change of the weights and then jumps, and it is often integral. Adding a reward for entropy
picks a fractional solution instead. It meets every row of the LP, and Lemmas 4 and 5 use nothing
else, so Algorithm 1 still cuts each pair with probability at least z/2. It is not optimal, so its
value bounds nothing.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np

from gcmc_teach.constraints import Constraint, constraint_graph, get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import InputError
from gcmc_teach.instance import Floats, Vertex, Weights, weight_matrix
from gcmc_teach.lp.cut_program import build_cut_program
from gcmc_teach.lp.histories import list_histories
from gcmc_teach.lp.optimise import optimise_cut
from gcmc_teach.lp.precision import Precision
from gcmc_teach.lp.preparation import check_order, check_relaxation, check_size_limit, prepare
from gcmc_teach.lp.softening import SoftProgram
from gcmc_teach.result import Rounded
from gcmc_teach.rounding import Rounding
from gcmc_teach.runtime.digits import upper_bound_text
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.tables.separable import separable_weights

__all__ = ["SoftResult", "solve_softened"]

#: The default temperature.
TEMPERATURE = 1.0
#: The default limit on the LP's columns. Newton's method factors a matrix many times over.
SOFT_SIZE_LIMIT = 100_000
#: A lower temperature counts as 0, since rounding error would swamp the entropy.
_FREEZING = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class SoftResult(Rounded):
    """A feasible solution of the LP, and the distribution that Algorithm 1 makes of it.

    `solve_softened` returns it. It has no upper bound, because the solution need not be optimal.
    Matrices follow the graph's vertex order.

    Attributes
    ----------
    temperature : float
        The temperature that was asked for.
    relaxation : str
        "paper" or "lean": the LP whose rows the solution meets.
    weights : numpy.ndarray
        The weights, as a symmetric matrix.
    z : numpy.ndarray
        The solution's z_uv for every pair, whatever its weight. The diagonal is 0.
    rounding : Rounding
        Algorithm 1 on the solution.

    Examples
    --------
    >>> soft = solve_softened(nx.path_graph("abc"), {("a", "b"): 2, ("b", "c"): 3}, "connected")
    >>> soft.lp_value / 2 <= soft.expected_value < 5
    True
    """

    temperature: float
    relaxation: str
    weights: Floats
    z: Floats
    rounding: Rounding
    _bound: float | None = None

    @property
    def lp_value(self) -> float:
        """Σ w·z over the pairs. It bounds every feasible cut at temperature 0, and at no other."""
        if self._bound is not None:
            return self._bound
        return float((self.weights * self.z).sum() / 2)

    def _rows(self) -> dict[str, str]:
        meaning = f"{self.lp_value:.4g} (no bound: a solution of the"
        if self.temperature == 0:
            meaning = f"{upper_bound_text(self.lp_value, 4)} (the optimum of the"
        return {
            "temperature": f"{self.temperature:g}",
            "Σ w·z": f"{meaning} {self.relaxation} LP)",
            "expected cut": f"{self.expected_value:.4g} (Algorithm 1)",
        }


class Softener:
    """One graph's LP, built once, to solve for many weights. Each solve starts from the last."""

    def __init__(
        self,
        graph: nx.Graph,
        constraint: str | Constraint,
        *,
        forced_in: Iterable[Vertex] = (),
        forced_out: Iterable[Vertex] = (),
        relaxation: str = "paper",
        decomposition: TreeDecomposition | None = None,
        size_limit: float = SOFT_SIZE_LIMIT,
    ) -> None:
        check_relaxation(relaxation)
        check_size_limit(size_limit)
        self.graph = constraint_graph(graph, get_constraint(constraint))
        check_order(self.graph, size_limit)
        self._every_pair = 1 - np.eye(len(self.graph))
        model = prepare(
            self.graph,
            self._every_pair,
            constraint,
            decomposition=decomposition,
            forced_in=forced_in,
            forced_out=forced_out,
            size_limit=size_limit,
            progress=Progress(False),
        )
        self.relaxation = model.choose(relaxation)
        self._histories = list_histories(model.tables, model.steps)
        form = "capped lean" if self.relaxation == "lean" else "paper"
        self._lp = build_cut_program(self._histories, self._every_pair, form)
        self.columns = self._lp.program.columns

    @cached_property
    def _soft(self) -> SoftProgram:
        return SoftProgram(self._lp.program)

    def data(self) -> dict[str, Any]:
        """The LP and its histories as plain data, from which `explorer/js/softener.js` solves."""
        histories = self._histories
        steps = [
            {
                "children": step.children,
                "vertices": step.vertices.tolist(),
                "previous": histories.previous[number].tolist(),
                "columns": self._lp.columns[number].tolist(),
                "inside": histories.inside(number).ravel().astype(int).tolist(),
            }
            for number, step in enumerate(histories.steps)
        ]
        terms = {"single": self._lp.single.tolist(), "double": self._lp.double.tolist()}
        return {"size": len(self.graph), "rows": self._soft.data(), "steps": steps, **terms}

    def solve(self, weights: Weights, temperature: float = TEMPERATURE) -> SoftResult:
        """The softened solution for these weights."""
        check_temperature(temperature)
        matrix = weight_matrix(self.graph, weights)
        if temperature < _FREEZING:
            x, bound = self._optimum(matrix)
        else:
            x, bound = self._point(matrix / (matrix.max(initial=0) or 1), float(temperature)), None
        rounding = Rounding.from_flows(self._histories, [x[column] for column in self._lp.columns])
        z = np.nan_to_num(self._lp.z(x, self._every_pair))
        return SoftResult(float(temperature), self.relaxation, matrix, z, rounding, bound)

    def _optimum(self, weights: Floats) -> tuple[Floats, float]:
        """An optimal solution, and the bound that it proves."""
        clock = Progress(False)
        weights = separable_weights(self._histories.steps, weights, clock)
        found = optimise_cut(self._lp, self._histories, weights, "highs", clock)
        return found.x, Precision.of(weights).reported(found.bound, found.error, 0.0)

    def _point(self, weights: Floats, temperature: float) -> Floats:
        cost, soft = self._lp.cost(weights), self._soft
        # The entropy grows with the LP, so it is scaled to be at most 1 for each vertex.
        entropy_per_vertex = soft.entropy / max(len(weights), 1)
        return soft.solve(cost * entropy_per_vertex / (temperature * typical_weight(weights)))


def typical_weight(weights: Floats) -> float:
    """A mean of the positive weights that is continuous in them, and deaf to one large weight.

    >>> [round(typical_weight(np.array([[0, 4, 4], [4, 0, w], [4, w, 0]])), 9) for w in (0, 4, 60)]
    [4.0, 4.0, 4.0]
    """
    pairs = np.sort(np.append(weights[np.triu_indices(len(weights), 1)], [0.0, 0.0]))
    if not pairs[-1]:
        return 1.0
    # The largest weight counts as the second largest, unless it is all that there is to go by.
    pairs[-1] = max(pairs[-2], pairs[-1] / 16)
    return float(pairs.sum() / np.sqrt(pairs).sum()) ** 2


def check_temperature(temperature: float) -> None:
    if not (isinstance(temperature, Real) and 0 <= temperature < math.inf):
        raise InputError(f"the temperature must be a finite number, 0 or more, not {temperature!r}")


def solve_softened(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    *,
    temperature: float = TEMPERATURE,
    forced_in: Iterable[Vertex] = (),
    forced_out: Iterable[Vertex] = (),
    relaxation: str = "paper",
    decomposition: TreeDecomposition | None = None,
    size_limit: float = SOFT_SIZE_LIMIT,
) -> SoftResult:
    """A feasible solution of the LP that moves smoothly with the weights, and its rounding.

    It maximises the LP's objective plus a multiple of the entropy of the LP's variables. This is
    the course's own device, and the solution's value is no bound on the optimum: use `solve` for
    that. Algorithm 1 still cuts every pair with probability at least z/2, because Lemmas 4 and 5
    hold for every feasible solution of the LP.

    Parameters
    ----------
    graph : networkx.Graph
        The constraint graph.
    weights : mapping, networkx.Graph or array
        The weight of each pair, in any form that `solve` takes. Pairs of weight 0 also get a z.
    constraint : str or Constraint
        A name in `CONSTRAINTS`, or your own constraint.
    temperature : float, default 1
        How much the entropy counts. At 0 the solution is an optimum of the LP, and at a high
        temperature it ignores the weights. It has no unit, so scaling the weights changes nothing.
        The value falls short of the LP's optimum by at most temperature × the number of
        vertices × a typical weight.
    forced_in, forced_out : collection of vertices, optional
        Vertices that every set must hold, and must not hold.
    relaxation : {"paper", "lean", "auto"}, default "paper"
        Which LP to soften, as in `solve`.
    decomposition : TreeDecomposition, optional
        A decomposition of the graph. By default `decompose` finds one.
    size_limit : float, default 100,000
        The most columns that the LP may have, with every pair counted as weighted.

    Returns
    -------
    SoftResult
        The solution's z, and Algorithm 1's exact probabilities and samples.

    Raises
    ------
    InputError
        If an argument is wrong, or no set is feasible.
    TooLargeError
        If the LP would pass `size_limit`.
    SolverError
        If the solution could not be found precisely enough.

    Examples
    --------
    >>> cycle = nx.cycle_graph(5)
    >>> weights = {(u, v): 1 for u in cycle for v in range(u)}
    >>> before = solve_softened(cycle, weights, "independent_set")
    >>> after = solve_softened(cycle, weights | {(2, 0): 3}, "independent_set")
    >>> before.cut_probability(0, 2) < after.cut_probability(0, 2)
    True
    >>> after.cut_probability(0, 2) >= after.lp_cut(0, 2) / 2
    True
    """
    check_temperature(temperature)
    softener = Softener(
        graph,
        constraint,
        forced_in=forced_in,
        forced_out=forced_out,
        relaxation=relaxation,
        decomposition=decomposition,
        size_limit=size_limit,
    )
    return softener.solve(weights, temperature)
