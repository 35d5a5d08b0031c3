"""What `solve_layered` returns: a set, its guarantee, a bound, and what each piece gave."""

from dataclasses import dataclass

import networkx as nx

from gcmc_teach.instance import Vertex
from gcmc_teach.result import html_summary, plain_summary, relative_gap, show_set
from gcmc_teach.runtime.digits import lower_bound_text, upper_bound_text, value_text

__all__ = ["PieceResult"]

#: A larger set is summarised by its size.
_LISTED = 24


@dataclass(frozen=True, repr=False)
class PieceResult:
    """What one piece gave, in the original graph's vertices."""

    #: The vertices that its class forces or contracts.
    merged: frozenset[Vertex]
    #: An upper bound on the piece's treewidth, not counting a forced vertex.
    width: int
    #: The set found, which is feasible in the original graph, and its cut.
    vertices: frozenset[Vertex]
    value: float
    #: The LP's value. It bounds this piece alone, and may be below the original optimum.
    bound: float
    #: The LP that was solved, and its size.
    relaxation: str
    columns: int

    def __repr__(self) -> str:
        value, bound = value_text(self.value), upper_bound_text(self.bound)
        return f"PieceResult(width={self.width}, value={value}, bound={bound})"


@dataclass(frozen=True, eq=False, repr=False)
class LayeredResult:
    """A feasible set, with value ≥ guarantee · upper_bound ≥ guarantee · optimum."""

    #: The best feasible set found, and its cut.
    vertices: frozenset[Vertex]
    value: float
    #: No feasible set of the original graph cuts more, whatever h is.
    upper_bound: float
    #: The fraction of the optimum that is proven for this h. It is 0 if h is too small.
    guarantee: float
    #: The most classes that the proof lets one vertex belong to. A guarantee needs a larger h.
    overlap: int
    #: Where the classes came from, in words.
    source: str
    pieces: tuple[PieceResult, ...]
    constraint: str
    #: A copy of the constraint graph, without loops or parallel edges.
    graph: nx.Graph
    #: The vertices that are in no class: those given, and those that the search added.
    apex: frozenset[Vertex] = frozenset()
    #: Whether plain layers left a piece too large, so that the classes come from the search.
    searched: bool = False

    @property
    def widths(self) -> tuple[int, ...]:
        """An upper bound on each piece's treewidth, with the apices and without a forced class."""
        return tuple(piece.width for piece in self.pieces)

    @property
    def h(self) -> int:
        """The number of classes."""
        return len(self.pieces)

    @property
    def gap(self) -> float:
        """(bound − value) / value: the optimum exceeds `value` by at most this share."""
        return relative_gap(self.value, self.upper_bound)

    def _rows(self) -> dict[str, str]:
        listed = len(self.vertices) <= _LISTED
        best = max(piece.value for piece in self.pieces)
        promise = f"at least {lower_bound_text(self.guarantee, 3)} of the optimum"
        if not self.guarantee:
            promise = (
                f"none: h = {self.h} is too small to promise anything; "
                f"that needs h ≥ {self.overlap + 1}"
            )
        rows = {
            "set": show_set(self.graph, self.vertices)
            if listed
            else f"{len(self.vertices)} of the {len(self.graph)} vertices",
            "its cut": f"{value_text(self.value)} (the best piece gave {value_text(best)})",
            "upper bound": upper_bound_text(self.upper_bound),
            "gap": f"{self.gap:.1%}",
            "guarantee": promise,
            "pieces": f"h = {self.h}, from {self.source}; width at most {max(self.widths)}",
        }
        if self.searched:
            noun = "apex" if len(self.apex) == 1 else "apices"
            apices = f"the {noun} {show_set(self.graph, self.apex)}" if self.apex else "no apex"
            rows["search"] = f"found {apices}; widths {', '.join(map(str, self.widths))}"
        return rows

    def __repr__(self) -> str:
        return plain_summary(f"LayeredResult ({self.constraint})", self._rows())

    def _repr_html_(self) -> str:
        return html_summary(f"LayeredResult ({self.constraint})", self._rows())
