"""The terms of an objective: each is a monotone submodular function of a few vertices.

A subset of a term's vertices is held as a *mask*, whose bit k stands for the term's k-th vertex.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from numbers import Real
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.instance import Bools, Floats, Ints, Vertex, vertex_set
from gcmc_teach.runtime.progress import Progress

SetFunction: TypeAlias = Callable[[frozenset[Vertex]], float]
Term: TypeAlias = tuple[Iterable[Vertex], SetFunction]

#: A breach of monotonicity or submodularity below this share of a term's values is rounding error.
_TOLERANCE = 1e-10


def coverage(vertices: Iterable[Vertex], weight: float = 1) -> Term:
    """The term that is worth `weight` if at least one of `vertices` is in S, and otherwise 0.

    >>> vertices, function = coverage("abc", 5)
    >>> function(frozenset()), function(frozenset("a")), function(frozenset("ac"))
    (0, 5, 5)
    """
    if not 0 <= _as_float(weight) < math.inf:
        raise InputError(f"the weight of a term must be a finite number, 0 or more, not {weight!r}")
    # An iterator would be empty the second time that the term was used.
    if isinstance(vertices, Iterable) and iter(vertices) is vertices:
        vertices = tuple(vertices)
    return vertices, lambda chosen: weight if chosen else 0


@dataclass(frozen=True, eq=False)
class TermTable:
    """A term written out: its vertices, by position in the graph, and its value at each mask."""

    vertices: Ints
    values: Floats

    def at(self, inside: Bools) -> Floats:
        """The term's value at each row of a membership matrix."""
        return self.values[inside[:, self.vertices] @ (1 << np.arange(len(self.vertices)))]

    def simplest(self, masks: Ints, within: int) -> Ints:
        """Give one mask to all the subsets of `within` that the term cannot tell apart.

        Two are alike if they have the same value whatever the other vertices do. For coverage
        there are two kinds, empty and not, so its LP stays small however many vertices it has.
        """
        others = np.flatnonzero(np.arange(len(self.values)) & within == 0)
        distinct, place = np.unique(masks, return_inverse=True)
        first: dict[bytes, int] = {}
        alike = [first.setdefault(self.values[m | others].tobytes(), m) for m in distinct.tolist()]
        return np.array(alike, dtype=np.intp)[place]


def tabulate(
    graph: nx.Graph, terms: Iterable[Term], limit: float, progress: Progress
) -> list[TermTable]:
    """Call each function on every subset of its vertices, and check what it returns."""
    if isinstance(terms, str | Mapping | nx.Graph) or not isinstance(terms, Iterable):
        raise InputError(
            f"the terms must be a list of pairs (vertices, function), not a {type(terms).__name__}"
        )
    listed = list(terms)
    if len(listed) == 2 and callable(listed[1]):
        raise InputError("the terms must be a list of pairs (vertices, function): write [term]")
    index = {v: k for k, v in enumerate(graph)}
    supports = []
    for number, term in enumerate(listed):
        if not (isinstance(term, tuple | list) and len(term) == 2 and callable(term[1])):
            raise InputError(f"terms[{number}] must be a pair (vertices, function), not {term!r}")
        vertices = vertex_set(graph, term[0], f"terms[{number}]")
        supports.append(sorted(vertices, key=index.__getitem__))
    if sum(2 ** len(support) for support in supports) > limit:
        raise TooLargeError(
            f"the terms have more than {limit:,.0f} subsets in all, and each must be tried: the "
            f"largest has {max(map(len, supports))} vertices. Split it into a sum of smaller "
            "terms, or try a larger size_limit"
        )
    tables = []
    for number, support in enumerate(supports):
        progress.tick(f"checking term {number + 1} of {len(supports)}")
        values = _TermReader(f"terms[{number}]", support, listed[number][1]).read(progress)
        tables.append(TermTable(np.array([index[v] for v in support], dtype=np.intp), values))
    if sum(float(table.values[-1]) for table in tables) > 1e300:
        raise InputError("the terms are too large to add up; divide them by a common factor")
    return tables


def _as_float(value: Any) -> float:
    """NaN for what is not a number."""
    try:
        return float(value) if isinstance(value, Real | Decimal | np.bool_) else math.nan
    except OverflowError:
        return math.inf


@dataclass(frozen=True)
class _TermReader:
    """Reads one term's values, and names the sets that show any fault."""

    name: str
    vertices: list[Vertex]
    function: SetFunction

    def read(self, progress: Progress) -> Floats:
        masks = np.arange(2 ** len(self.vertices))
        values = np.empty(len(masks))
        for mask in range(len(masks)):
            progress.tick()
            values[mask] = self._value(mask)
        slack = _TOLERANCE * values.max()
        bits = [1 << k for k in range(len(self.vertices))]
        for bit in bits:
            for mask in masks[values[masks | bit] < values - slack][:1]:
                raise InputError(
                    f"{self.name} is not monotone: it is {values[mask]:.12g} on "
                    f"{self._show(mask)} but {values[mask | bit]:.12g} on {self._show(mask | bit)}"
                )
        for bit, other in combinations(bits, 2):
            progress.tick()
            base = masks[masks & (bit | other) == 0]
            early, late = (values[m | bit] - values[m] for m in (base, base | other))
            for k in np.flatnonzero(late > early + slack)[:1]:
                raise InputError(
                    f"{self.name} is not submodular: {self._members(bit)[0]!r} adds "
                    f"{early[k]:.12g} to {self._show(base[k])} but {late[k]:.12g} to the larger "
                    f"set {self._show(base[k] | other)}"
                )
        return values

    def _value(self, mask: int) -> float:
        try:
            raw = self.function(frozenset(self._members(mask)))
        except Exception as error:
            raise InputError(
                f"{self.name} fails on {self._show(mask)} with {type(error).__name__}: {error}"
            ) from error
        value = _as_float(raw)
        if not math.isfinite(value):
            raise InputError(f"{self.name} is {raw!r} on {self._show(mask)}, not a finite number")
        if value < 0:
            raise InputError(f"{self.name} is negative: it is {value:.12g} on {self._show(mask)}")
        return value

    def _members(self, mask: int) -> list[Vertex]:
        return [v for k, v in enumerate(self.vertices) if mask >> k & 1]

    def _show(self, mask: int) -> str:
        return "{" + ", ".join(map(repr, self._members(mask))) + "}"
