"""Branch and bound: always split the node whose bound is the largest (lesson 15)."""

import heapq
from contextlib import closing
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from gcmc_teach.certified.incumbent import Incumbent
from gcmc_teach.certified.point import DualPoint
from gcmc_teach.certified.second_core import NodeScheduler
from gcmc_teach.certified.tightening import (
    NodeBound,
    NodeTask,
    Outcome,
    SemidefiniteRelaxation,
    is_done,
)
from gcmc_teach.instance import Ints
from gcmc_teach.lp.precision import Precision
from gcmc_teach.result import relative_gap
from gcmc_teach.runtime.digits import upper_bound_text, value_text
from gcmc_teach.runtime.progress import Progress

#: How patient the root is when there is no branching to follow.
_ALONE = 200
#: A second process takes about a second to start, so it is called after this many of branching.
_SECONDS_ALONE = 0.5
#: How many of the open nodes may be worked on ahead of their turn.
_AHEAD = 5
#: Once the open nodes' points would take this many bytes, new nodes start from the root's.
_BYTES = 400_000_000


@dataclass(order=True)
class _Node:
    """The sets that agree with `signs`. The heap holds the largest bound first."""

    priority: float
    number: int
    signs: Ints = field(compare=False)
    start: DualPoint = field(compare=False)


class BranchAndBound:
    """A search that can be stopped at any moment: `bound` and the incumbent are always valid."""

    def __init__(
        self, relaxation: SemidefiniteRelaxation, incumbent: Incumbent, gap: float, clock: Progress
    ) -> None:
        self.relaxation, self.incumbent, self.gap, self.clock = relaxation, incumbent, gap, clock
        self.precision = Precision.of(incumbent.weights)
        self.bound = self.precision.rounded(float(incumbent.weights.sum()) / 2)
        self.history: list[tuple[float, float, float]] = []
        #: The point of the root's least bound.
        self.root = DualPoint.origin(len(incumbent.weights), relaxation.network.pairs.shape[1])
        self.nodes = self.evaluations = 0
        self._open: list[_Node] = []
        self._numbers = count()
        #: The largest bound of a node that was closed.
        self._closed = 0.0

    @property
    def cutoff(self) -> float:
        """A node whose bound is under this needs no more work."""
        return self.precision.cutoff(self.incumbent.value, self.gap)

    def run(self, second_core: bool = False) -> None:
        """Search until no node is open or the time is up."""
        self.record(self.bound)
        self._take(self._bound_root(), self.bound)
        self.record(0)
        began = self.clock.elapsed
        with closing(NodeScheduler(self.relaxation, self._pause)) as settler:
            while self._open and self.relaxation.settings.branching and not self._pause():
                if second_core and self.clock.elapsed - began >= _SECONDS_ALONE:
                    settler.recruit()
                cutoff, bound = self.cutoff, -self._open[0].priority
                if bound < cutoff:
                    self._closed = max(self._closed, bound)
                    self._open.clear()
                else:
                    tasks = {
                        (node.number, cutoff): NodeTask(
                            node.signs, node.start, -node.priority, cutoff
                        )
                        for node in heapq.nsmallest(_AHEAD, self._open[: 2**_AHEAD])
                        if -node.priority >= cutoff
                    }
                    found = settler.first(tasks)
                    heapq.heappop(self._open)
                    self._take(found, bound)
                self.record(0)

    def record(self, pending: float) -> None:
        """Bring the bound and the history up to date. `pending` bounds the nodes in hand."""
        value = self.incumbent.value
        bound = max(pending, self._closed, value, -self._open[0].priority if self._open else 0)
        self.bound = max(min(self.bound, self.precision.rounded(bound)), value)
        if not self.history or self.history[-1][1:] != (value, self.bound):
            self.history.append((self.clock.elapsed, value, self.bound))
        cut, most = value_text(value, 7, ","), upper_bound_text(self.bound, 7, ",")
        gap = relative_gap(value, self.bound)
        self.clock.show(f"cut {cut}, bound {most}, gap {gap:.2%}, case {self.nodes or 1:,}")

    def _pause(self) -> bool:
        self.clock.show()
        return self.clock.remaining <= 0

    def _bound_root(self) -> NodeBound:
        """Unlike any other node, the root reports and rounds as it goes."""
        relaxation, settings = self.relaxation, self.relaxation.settings
        found = relaxation.network.restricted(self.root.signs)
        assert found is not None
        patience = settings.root_patience if settings.branching else _ALONE
        bounds: list[float] = []
        for stage in relaxation.stages(*found, self.root, settings.first_alpha, self._pause):
            bounds.append(min([stage.bound, *bounds[-1:]]))
            if stage.bound == bounds[-1]:
                self.root = stage.point
            if len(bounds) % 3 == 1:
                self.incumbent.round(stage.point, len(stage.point.signs))
            self.record(bounds[-1])
            if is_done(bounds, self.cutoff, patience) or self._pause():
                break
        return stage._replace(bound=bounds[-1])

    def _take(self, found: Outcome, inherited: float) -> None:
        """Close a node, or put its two halves on the heap."""
        self.nodes += 1
        if not isinstance(found, NodeBound):
            if found is not None:
                self.incumbent.exhaust(found)
            return
        bound, point = min(found.bound, inherited), found.point
        self.evaluations += found.evaluations
        if bound >= self.cutoff and not self._pause():
            self.incumbent.round(point, len(point.signs) // 2)
        if bound < self.cutoff:
            self._closed = max(self._closed, bound)
        elif point.signs.all():
            self.incumbent.exhaust(point.signs)
        else:
            position = _branching_position(point)
            start = point if len(self._open) * point.nbytes < _BYTES else self.root
            for side in (1, -1):
                half = point.signs.copy()
                half[position] = side
                heapq.heappush(self._open, _Node(-bound, next(self._numbers), half, start))


def _branching_position(point: DualPoint) -> int:
    """The free vertex whose side, under X, varies most with the sides of all the others."""
    vectors = point.directions
    rest = vectors[1:] - np.outer(vectors[1:] @ vectors[0], vectors[0])
    return int(point.kept[1 + ((rest @ (rest.T @ rest)) * rest).sum(axis=1).argmax()])
