"""All that one picture of the board is drawn from, and what each gesture on it changes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from gcmc_teach.decomposition.tree import Node, TreeDecomposition
from gcmc_teach.explorer.board.edits import Edits, Pair
from gcmc_teach.explorer.board.playback import Playback, Run, frequencies, run_so_far
from gcmc_teach.explorer.board.solving import BoardSolution
from gcmc_teach.explorer.scene import Change, Drag, Touch
from gcmc_teach.explorer.views.tags import link_tag, node_tag, pair_tag, vertex_tag
from gcmc_teach.figures.text import label_of
from gcmc_teach.instance import Floats, Vertex
from gcmc_teach.softened import SoftResult

#: The weights at which a drag stops: fine among the usual 1 to 9, and then ever coarser.
_STOPS = (*range(17), 18, 20, 22, 24, 27, 30, 33, 36, 40, 45, 50, 55, 60, 70, 80, 90, 100)


@dataclass(frozen=True)
class LatestEdit:
    """The latest edit: its kind, the vertex or pair that it concerns, and the edits before it."""

    kind: str
    subject: Any
    before: Edits


def name_of(vertex: Vertex) -> str:
    """A vertex in words, where there is more room than on a sheet."""
    return label_of(vertex, 48)


def pair_name(pair: Pair) -> str:
    """A pair in words."""
    return "–".join(map(name_of, pair))


def parting(tree: TreeDecomposition, u: Vertex, v: Vertex) -> tuple[Node, list[Node]]:
    """The last node that the paths from the root to u and v share, and their nodes below it."""
    one, other = tree.path(tree.highest[u]), tree.path(tree.highest[v])
    shared = sum(a == b for a, b in zip(one, other, strict=False))
    return one[shared - 1], [*one[shared:], *other[shared:]]


def parting_tag(node: Node) -> str:
    """Shows the mark that says that two paths part at `node`."""
    return f"y{node!r}"


@dataclass(frozen=True, eq=False)
class BoardState:
    """The instance now and before the latest edit, and the reader's place in it."""

    now: BoardSolution
    was: BoardSolution | None
    edits: Edits
    last: LatestEdit | None
    wanted_pair: Pair | None
    wanted_hub: Vertex | None
    tool: str
    #: The vertex at which the edge that is being drawn starts.
    start: Vertex | None
    play: Playback
    unit: float

    @cached_property
    def index(self) -> dict[Vertex, int]:
        return {v: k for k, v in enumerate(self.now.graph)}

    @cached_property
    def pairs(self) -> list[Pair]:
        return list(combinations(self.now.graph, 2))

    def at(self, values: Floats, pair: Pair) -> float:
        """A pair's entry in a matrix."""
        return float(values[self.index[pair[0]], self.index[pair[1]]])

    @cached_property
    def old(self) -> SoftResult | None:
        """The solution before the latest edit, if it has the same pairs as the present one."""
        if self.was and self.now.result and list(self.was.graph) == list(self.now.graph):
            return self.was.result
        return None

    @cached_property
    def pair(self) -> Pair | None:
        """The pair whose weight is on the graph. At first it is a light one with room to rise."""
        if self.wanted_pair in self.pairs:
            return self.wanted_pair
        graph, tree = self.now.graph, self.now.tree

        def merit(pair: Pair) -> tuple[bool, bool, float]:
            one_path = parting(tree, *pair)[0] in map(tree.highest.get, pair)
            return not one_path, graph.has_edge(*pair), self.at(self.now.weights, pair)

        return min(self.pairs, key=merit, default=None)

    @property
    def hub(self) -> Vertex | None:
        """The end of `pair` whose pairs the simpler view lists."""
        ends = self.pair or list(self.now.graph)
        return self.wanted_hub if self.wanted_hub in ends else next(iter(ends), None)

    @property
    def half_full(self) -> float:
        """The weight that fills half of its square."""
        return 10 * self.unit

    @cached_property
    def run(self) -> Run | None:
        result = self.now.result
        return run_so_far(result.rounding, self.play) if result and self.play.step else None

    @cached_property
    def sampled(self) -> tuple[int, Floats] | None:
        """The number of finished runs and each pair's frequency, once there is a run."""
        if not self.now.result or self.play == Playback():
            return None
        count, shares = frequencies(self.now.result.rounding, self.play)
        return (count, shares) if count else None

    def edit(self, kind: str, subject: Any, edits: Edits) -> dict[str, Any]:
        """The change that makes an edit. More drags of one weight count from before the first."""
        again = self.last and (self.last.kind, self.last.subject) == ("weight", subject)
        last = self.last if again and kind == "weight" else LatestEdit(kind, subject, self.edits)
        return {"edits": edits, "last": last, "pair": self.pair, "hub": self.hub, "start": None}

    @cached_property
    def _stops(self) -> tuple[float, ...]:
        stops = [float(f"{stop * self.unit:.6g}") for stop in _STOPS]
        while stops[-1] < self.now.weights.max(initial=0):
            stops.append(2 * stops[-1])
        return tuple(stops)

    def weight_touch(self, pair: Pair) -> Touch:
        """A mark that holds a pair's weight."""

        def change(weight: float) -> Change:
            return self.edit("weight", pair, self.edits.with_weight(pair, weight)) | {"pair": pair}

        drag = Drag(self.at(self.now.weights, pair), self._stops, change)
        return self.pair_touch(pair) | {"drag": drag}

    def pair_touch(self, pair: Pair) -> Touch:
        """A mark that stands for a pair: pointing lights the pair in every view."""
        return self._touches[pair]

    @cached_property
    def _touches(self) -> dict[Pair, Touch]:
        return {pair: self._touch(pair) for pair in self.pairs}

    def _touch(self, pair: Pair) -> Touch:
        tree, result = self.now.tree, self.now.result
        node, below = parting(tree, *pair)
        lit = [pair_tag(*pair), *map(vertex_tag, pair), parting_tag(node), *map(link_tag, below)]
        lit += [node_tag(tree.highest[v]) for v in pair]
        tip = f"{pair_name(pair)}: weight {self.at(self.now.weights, pair):g}"
        if result:
            chance = self.at(result.rounding.cut_probabilities, pair)
            tip += f", z = {self.at(result.z, pair):.2f}, Pr[cut] = {chance:.2f}"
        if self.sampled:
            tip += f", frequency {self.at(self.sampled[1], pair):.2f}"
        return {"tip": tip, "points": lit, "click": {"pair": pair}}

    def vertex_click(self, vertex: Vertex) -> Change:
        """What a click on a vertex does with the tool in hand."""
        if self.tool == "Pin":
            return self.edit("pin", vertex, self.edits.with_next_pin(vertex))
        if self.tool == "Remove":
            return self.edit("removal", vertex, self.edits.without(vertex))
        if self.start not in self.now.graph or self.start == vertex:
            return {"start": None if self.start == vertex else vertex}
        pair, graph = (self.start, vertex), self.now.graph
        return self.edge_change(pair, not (graph.has_edge(*pair) or graph.has_edge(*pair[::-1])))

    def edge_change(self, pair: Pair, joined: bool) -> Change:
        """The change that adds or removes an edge."""
        return self.edit("edge" if joined else "gap", pair, self.edits.with_edge(pair, joined))
