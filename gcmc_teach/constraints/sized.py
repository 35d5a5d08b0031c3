"""Any constraint, with limits on the size of S (lesson 12; footnote 1 and section 2 of the paper).

A state gains a count, so a bag has polynomially many states and not a constant number. The
guarantee of ½ stands, and the LP is quasi-polynomial.
"""

import math
from collections.abc import Iterator, Set
from copy import copy
from numbers import Integral
from typing import NamedTuple, Self, TypeAlias

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint, State
from gcmc_teach.constraints.effort import spend
from gcmc_teach.constraints.names import get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.errors import InputError
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.progress import Progress

#: The fewest and the most vertices that a subtree may choose. The most may be infinite.
Quota: TypeAlias = tuple[int, float]


class SizedState(NamedTuple):
    """The demand `inner`, with `fewest` to `most` vertices of S strictly below the bag."""

    inner: State
    fewest: int
    #: Infinite where the subtree is too small to pass the limit, so that such states coincide.
    most: float


class Sized(Constraint):
    """The feasible sets of another constraint that have `at_least` to `at_most` vertices.

    Each state also says how many vertices the subtree must choose. The guarantee of ½ stands,
    but with a limit of k the LP of `solve` grows by a factor of up to about k at each level of
    the decomposition that branches.

    Parameters
    ----------
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or any constraint. The limits of another `Sized` are combined
        with these.
    at_least : int, default 0
        The fewest vertices that a feasible set has.
    at_most : int, optional
        The most vertices that a feasible set has. By default there is no upper limit.

    Attributes
    ----------
    constraint : Constraint
        The constraint without the limits.
    at_least : int
        The lower limit.
    at_most : int or None
        The upper limit.

    Raises
    ------
    InputError
        If the constraint is unknown, a limit is not a whole number from 0 up, or `at_least` is
        more than `at_most`. A solver raises it if no set of the graph meets the limits.

    Examples
    --------
    A connected group of at most two:

    >>> import networkx as nx
    >>> import gcmc_teach as gt
    >>> weights = {("a", "e"): 1, ("b", "e"): 2, ("c", "e"): 4, ("b", "d"): 3, ("d", "e"): 1}
    >>> result = gt.solve(nx.path_graph("abcde"), weights, gt.Sized("connected", at_most=2))
    >>> result.constraint, sorted(result.vertices), result.value
    ('connected, at most 2', ['d', 'e'], 10.0)

    With no edges every set is independent, so equal limits ask for a bisection:

    >>> halves = gt.Sized("independent_set", at_least=3, at_most=3)
    >>> gt.solve(nx.empty_graph(6), nx.star_graph(5), halves).value
    3.0
    """

    #: For each child of the node at hand, how many vertices can be chosen strictly below its bag.
    _rooms: tuple[int, ...] | None = None

    def __init__(
        self, constraint: str | Constraint, at_least: int = 0, at_most: int | None = None
    ) -> None:
        rule, low = get_constraint(constraint), _count("at_least", at_least)
        high = None if at_most is None else _count("at_most", at_most)
        if type(rule) is Sized:
            low = max(low, rule.at_least)
            high = min((k for k in (high, rule.at_most) if k is not None), default=None)
            rule = rule.constraint
        if high is not None and low > high:
            raise InputError(f"no feasible set: at_least is {low}, but at_most is only {high}")
        self.constraint: Constraint = rule
        self.at_least: int = low
        self.at_most: int | None = high
        self.directed = rule.directed

    @property
    def name(self) -> str:
        """The inner constraint's name and the limits, as in "connected, at most 10"."""
        return ", ".join(filter(None, [self.constraint.name, _in_words(self)]))

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return not excess(self, len(vertices)) and self.constraint.is_feasible(graph, vertices)

    def chosen(self, state: SizedState) -> Bag:
        return self.constraint.chosen(state.inner)

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[SizedState]:
        quota = self.at_least, math.inf if self.at_most is None else self.at_most
        tops = zip(self.constraint.root_states(graph, bag))
        for (state,) in self._counted(tops, frozenset(), quota, (len(graph) - len(bag),)):
            yield state

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: SizedState, child_bags: tuple[Bag, ...]
    ) -> Iterator[tuple[SizedState, ...]]:
        ways = iter(self.constraint.combinations(graph, bag, state.inner, child_bags))
        rooms = self._rooms or (len(graph),) * len(child_bags)
        return self._counted(ways, bag, (state.fewest, state.most), rooms)

    def _counted(
        self, ways: Iterator[tuple[State, ...]], bag: Bag, quota: Quota, rooms: tuple[int, ...]
    ) -> Iterator[tuple[SizedState, ...]]:
        """Each inner combination, with each way to share out what it leaves of the quota."""
        for way in ways:
            if not isinstance(way, tuple) or len(way) != len(rooms):
                yield way  # The engine says what is wrong with its form.
                continue
            added = sum(self._added(state, bag) for state in way)
            shares = list(_shares(max(quota[0] - added, 0), quota[1] - added, rooms))
            if not shares:
                spend(0.5)
            for quotas in shares:
                yield tuple(SizedState(s, *q) for s, q in zip(way, quotas, strict=True))

    def _added(self, state: State, above: Bag) -> int:
        try:
            return len(frozenset(self.constraint.chosen(state)) - above)
        except TypeError:
            return 0  # The engine says what is wrong with the state.

    def _on(self, graph: nx.Graph, tree: TreeDecomposition, progress: Progress) -> Self:
        ready = copy(self)
        ready.constraint = self.constraint._on(graph, tree, progress)
        return ready

    def _at_node(self, node: Node, rooms: tuple[int, ...]) -> Self:
        local = copy(self)
        local._rooms, local.constraint = rooms, self.constraint._at_node(node, rooms)
        return local

    def allows_flip(self, graph: nx.Graph, vertices: Set[Vertex], vertex: Vertex) -> bool:
        size = len(vertices) + (-1 if vertex in vertices else 1)
        return not excess(self, size) and self.constraint.allows_flip(graph, vertices, vertex)

    def expected_states(self, graph: nx.Graph, bag: Bag) -> int:
        # A limit that can rule out parts of the bag may leave far fewer states than the inner's.
        binds = excess(self, max(len(bag), self.at_least)) or len(graph) - len(bag) < self.at_least
        return 1 if binds else self.constraint.expected_states(graph, bag)

    def __repr__(self) -> str:
        return f"Sized({self.constraint!r}, at_least={self.at_least}, at_most={self.at_most})"


def without_limits(rule: Constraint) -> tuple[Constraint, int, float]:
    """Any constraint as an inner one, a least size and a most, which may be infinite."""
    if type(rule) is not Sized:
        return rule, 0, math.inf
    return rule.constraint, rule.at_least, math.inf if rule.at_most is None else rule.at_most


def excess(rule: Sized, size: int) -> int:
    """By how many vertices a set of this size misses the limits."""
    return max(rule.at_least - size, 0 if rule.at_most is None else size - rule.at_most, 0)


def unmet_limits(rule: Sized, order: int, nearest: int | None, because: str = "") -> InputError:
    """The error for limits that nothing meets in a graph of `order` vertices."""
    if rule.at_least > order:
        return InputError(
            f"no feasible set: at_least is {rule.at_least}, but the graph has only {order} vertices"
        )
    hint = "" if nearest is None else f"; the nearest size that does is {nearest}"
    return InputError(
        f"no feasible set: no set of size {_in_words(rule) or 'at least 0'} meets the "
        f"{rule.constraint.name} constraint{because}{hint}"
    )


def _count(name: str, limit: object) -> int:
    if isinstance(limit, bool) or not isinstance(limit, Integral) or int(limit) < 0:
        raise InputError(f"{name} must be a whole number of vertices, 0 or more, not {limit!r}")
    return int(limit)


def _in_words(rule: Sized) -> str:
    low, high = rule.at_least, rule.at_most
    if high is None:
        return f"at least {low}" if low else ""
    return f"exactly {low}" if low == high else f"{low} to {high}" if low else f"at most {high}"


def _shares(fewest: int, most: float, rooms: tuple[int, ...]) -> Iterator[tuple[Quota, ...]]:
    """Ways to share a quota among subtrees of these sizes. Each pair of counts fits just one.

    The smaller subtree is told its exact count, and the larger gets the rest of the quota. The
    counts that leave the larger one free need not be told apart.

    >>> list(_shares(0, 3, (2, 2)))
    [((2, inf), (0, 1)), ((0, 1), (0, inf))]
    """

    def quota(low: int, high: float, room: int) -> Quota:
        return max(low, 0), high if high < room else math.inf

    if fewest > min(most, sum(rooms)):
        return
    if len(rooms) < 2:
        yield tuple(quota(fewest, most, room) for room in rooms)
        return
    small, large = sorted(rooms)
    way = 1 if rooms[0] == small else -1
    last = int(min(most, small))
    free = range(fewest, int(min(last, most - large)) + 1)
    for count in range(max(fewest - large, 0), last + 1):
        if count not in free:
            yield (quota(count, count, small), quota(fewest - count, most - count, large))[::way]
    if free:
        yield (quota(free[0], free[-1], small), quota(0, math.inf, large))[::way]
