"""What `solve` returns: a set, the bound that certifies it, and the distribution behind it."""

import math
from dataclasses import dataclass
from functools import cached_property
from html import escape

import networkx as nx
import numpy as np

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import InputError
from gcmc_teach.instance import Floats, Vertex, require_vertex
from gcmc_teach.lp.preparation import SIZE_LIMIT
from gcmc_teach.lp.program import LinearProgram
from gcmc_teach.lp.size import LPSize
from gcmc_teach.rounding import Rounding
from gcmc_teach.runtime.digits import upper_bound_text, value_text
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.tables import Tables
from gcmc_teach.tables.separable import separable_weights


class Rounded:
    """A solution of the LP, and the distribution that Algorithm 1 makes of it."""

    weights: Floats
    z: Floats
    rounding: Rounding

    @property
    def tables(self) -> Tables:
        """The dynamic program's live states and valid combinations."""
        return self.rounding.histories.tables

    @property
    def graph(self) -> nx.Graph:
        """A copy of the constraint graph, without loops or parallel edges."""
        return self.tables.graph

    @property
    def constraint(self) -> str:
        """The constraint's name."""
        return self.tables.constraint.name

    @property
    def decomposition(self) -> TreeDecomposition:
        """The binary decomposition that was used."""
        return self.tables.decomposition

    @cached_property
    def expected_value(self) -> float:
        """The exact expected cut of Algorithm 1, with no improvement step."""
        steps = self.rounding.histories.steps
        return self.rounding.expected_cut(separable_weights(steps, self.weights, Progress(False)))

    @property
    def is_integral(self) -> bool:
        """Whether the LP's solution is one set, so that Algorithm 1 always returns the same."""
        inclusion = self.rounding.inclusion_probabilities
        return bool(np.all(np.minimum(inclusion, 1 - inclusion) < 1e-6))

    def lp_cut(self, u: Vertex, v: Vertex) -> float:
        """The LP's z_uv: how far the LP counts a pair as cut.

        Parameters
        ----------
        u, v : vertex
            The pair. The LP of `solve` has a z only for a pair of positive weight.

        Returns
        -------
        float
            A number from 0 to 1.

        Raises
        ------
        InputError
            If a vertex is unknown, or the LP has no z for the pair.

        Examples
        --------
        >>> import gcmc_teach as gt
        >>> result = gt.solve(nx.path_graph(3), {(0, 1): 2, (1, 2): 3}, "vertex_cover")
        >>> result.lp_cut(0, 1)
        1.0
        """
        z = float(self.z[self._pair(u, v)])
        if math.isnan(z):
            raise InputError(f"the pair {(u, v)!r} has no weight, so the LP has no z for it")
        return z

    def cut_probability(self, u: Vertex, v: Vertex) -> float:
        """The exact probability that Algorithm 1 cuts a pair.

        Parameters
        ----------
        u, v : vertex
            Any pair, whatever its weight.

        Returns
        -------
        float
            The probability that exactly one of the two is in the set.

        Raises
        ------
        InputError
            If a vertex is unknown.

        Examples
        --------
        >>> import gcmc_teach as gt
        >>> result = gt.solve(nx.path_graph(3), {(0, 1): 2, (1, 2): 3}, "vertex_cover")
        >>> result.cut_probability(0, 1), result.cut_probability(0, 2)
        (1.0, 0.0)
        """
        return float(self.rounding.cut_probabilities[self._pair(u, v)])

    def sample(self, count: int, seed: int = 0) -> list[frozenset[Vertex]]:
        """Sets drawn by Algorithm 1, with no improvement step.

        Parameters
        ----------
        count : int
            How many to draw.
        seed : int, default 0
            The same seed gives the same sets.

        Returns
        -------
        list of frozenset
            The sets. Each is feasible.

        Raises
        ------
        InputError
            If `count` or `seed` is not a whole number from 0 up.

        Examples
        --------
        >>> import gcmc_teach as gt
        >>> gt.solve(nx.path_graph(2), {(0, 1): 2}, "independent_set", forced_out=[0]).sample(2)
        [frozenset({1}), frozenset({1})]
        """
        return self.rounding.sample(count, seed)

    @cached_property
    def _index(self) -> dict[Vertex, int]:
        return {v: k for k, v in enumerate(self.graph)}

    def _pair(self, u: Vertex, v: Vertex) -> tuple[int, int]:
        for vertex in (u, v):
            require_vertex(self.graph, vertex, "the pair")
        return self._index[u], self._index[v]

    def _rows(self) -> dict[str, str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return plain_summary(f"{type(self).__name__} ({self.constraint})", self._rows())

    def _repr_html_(self) -> str:
        return html_summary(f"{type(self).__name__} ({self.constraint})", self._rows())


@dataclass(frozen=True, eq=False, repr=False)
class Result(Rounded):
    """A feasible set whose cut is at least half of a proven upper bound.

    `solve` returns it. It is frozen, and shows itself as a table in a notebook. Matrices follow
    the graph's vertex order.

    Attributes
    ----------
    vertices : frozenset
        The best feasible set found, in your own labels. It is the best of the derandomised set and
        128 samples, after local search.
    value : float
        Its cut.
    upper_bound : float
        The LP's value. No feasible set cuts more, rounding error included.
    relaxation : str
        "paper" or "lean": the LP that was solved.
    weights : numpy.ndarray
        The weights, as a symmetric matrix.
    z : numpy.ndarray
        The LP's z_uv, with NaN for the pairs that have no weight.
    program : LinearProgram
        The LP itself, which lesson 07 opens up.
    rounding : Rounding
        Algorithm 1's distribution on the LP's solution, which lesson 08 opens up.

    Examples
    --------
    >>> import gcmc_teach as gt
    >>> result = gt.solve(nx.star_graph(2), {(0, 1): 2, (0, 2): 3}, "connected")
    >>> result
    Result (connected)
      set          {0}
      its cut      5
      upper bound  5 (paper LP)
      gap          0.0%
    >>> result.expected_value, result.is_integral
    (5.0, True)
    """

    vertices: frozenset[Vertex]
    value: float
    upper_bound: float
    relaxation: str
    weights: Floats
    z: Floats
    program: LinearProgram
    rounding: Rounding
    _size: LPSize | None = None

    @property
    def advice(self) -> str:
        """What would narrow the gap, or "" if it is narrow: under 10%, and 1% for the lean LP."""
        lean, size = self.relaxation == "lean", self._size
        if self.gap < (0.01 if lean else 0.1):
            return ""
        if lean and size and size.paper <= SIZE_LIMIT:
            return f'try relaxation="paper" ({size.paper:,} columns), or solve_certified'
        if lean:
            return "try solve_certified; the paper LP passes the default size_limit"
        return "try solve_certified, whose bound is usually far tighter"

    @property
    def gap(self) -> float:
        """(bound − value) / value: the optimum exceeds `value` by at most this share."""
        return relative_gap(self.value, self.upper_bound)

    def _rows(self) -> dict[str, str]:
        return {
            "set": show_set(self.graph, self.vertices),
            "its cut": value_text(self.value),
            "upper bound": f"{upper_bound_text(self.upper_bound)} ({self.relaxation} LP)",
            "gap": f"{self.gap:.1%}",
        } | ({"to narrow it": self.advice} if self.advice else {})


def relative_gap(value: float, bound: float) -> float:
    """How far the bound lies above the value, as a share of the value's size."""
    if value:
        return (bound - value) / abs(value)
    return math.inf if bound else 0.0


def require_feasible(tables: Tables, vertices: frozenset[Vertex]) -> None:
    """Raise `InputError` if the constraint's own definition rejects a set from its tables."""
    if not tables.constraint.is_feasible(tables.graph, vertices):
        raise InputError(
            f"the dynamic program of {tables.constraint.name} allows "
            f"{show_set(tables.graph, vertices)}, which its is_feasible rejects; "
            "check_constraint finds the smallest such case"
        )


def show_set(graph: nx.Graph, vertices: frozenset[Vertex]) -> str:
    """A set of vertices in the graph's order, so that it reads the same in every run."""
    return "{" + ", ".join(str(v) for v in graph if v in vertices) + "}"


def plain_summary(title: str, rows: dict[str, str]) -> str:
    """A title and aligned rows, as text."""
    width = max(map(len, rows))
    return "\n".join([title, *(f"  {name:<{width}}  {text}" for name, text in rows.items())])


def html_summary(title: str, rows: dict[str, str]) -> str:
    """A title and rows, as an HTML table."""
    left = 'style="text-align:left"'
    body = "".join(
        f"<tr><th {left}>{escape(name)}</th><td {left}>{escape(text)}</td></tr>"
        for name, text in rows.items()
    )
    return f'<table><tr><th colspan="2" {left}>{escape(title)}</th></tr>{body}</table>'
