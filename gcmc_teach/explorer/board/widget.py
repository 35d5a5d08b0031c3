"""The board as a widget, which hands the reader's instance back to Python."""

from itertools import combinations
from typing import Any

import ipywidgets
import networkx as nx

from gcmc_teach.constraints import Constraint
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.instance import Vertex
from gcmc_teach.softened import SoftResult


class Board(ipywidgets.VBox):
    """The live board, which `explore` returns. Its properties follow what the reader does.

    Examples
    --------
    >>> from gcmc_teach import explore
    >>> board = explore(nx.path_graph("abc"), {("a", "c"): 2}, "connected")
    >>> _ = board.explorer.touch("lower a b", 7)  # as if the reader had dragged that weight
    >>> board.weights
    {('a', 'b'): 7.0, ('a', 'c'): 2.0, ('b', 'c'): 0.0}
    """

    def __init__(self, explorer: Explorer) -> None:
        super().__init__([explorer.widget])
        self._explorer = explorer

    @property
    def explorer(self) -> Explorer:
        """The `Explorer` behind the board, whose `set` and `touch` work it from Python."""
        return self._explorer

    @property
    def graph(self) -> nx.Graph:
        """A copy of the graph on show."""
        graph = self._explorer.computed.graph.copy()
        graph.graph.pop("whole", None)
        return graph

    @property
    def weights(self) -> dict[tuple[Vertex, Vertex], float]:
        """The weight of every pair, with its two ends in the graph's order."""
        solved = self._explorer.computed
        pairs = combinations(enumerate(solved.graph), 2)
        return {(u, v): float(solved.weights[i, j]) for (i, u), (j, v) in pairs}

    @property
    def constraint(self) -> Constraint:
        """The constraint on show. If it is a formula with a mistake, this raises that error."""
        solved = self._explorer.computed
        if solved.rule is None:
            raise solved.error.with_traceback(None)
        return solved.rule

    @property
    def forced_in(self) -> frozenset[Vertex]:
        """The vertices that are pinned in S."""
        return frozenset(v for v, inside in self._explorer.computed.pins.items() if inside)

    @property
    def forced_out(self) -> frozenset[Vertex]:
        """The vertices that are pinned out of S."""
        return frozenset(self._explorer.computed.pins) - self.forced_in

    @property
    def result(self) -> SoftResult:
        """The softened solution on show. If there is none, this raises the error that says why."""
        solved = self._explorer.computed
        if solved.result is None:
            raise solved.error.with_traceback(None)
        return solved.result

    def __repr__(self) -> str:
        return "<Explorer: The board>"

    def _ipython_display_(self, **_: Any) -> None:
        self._explorer.show_as(self, repr(self))
