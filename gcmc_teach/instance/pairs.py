"""A list of weighted pairs, and the one rule for a pair that it holds more than once."""

from typing import NamedTuple

import numpy as np

from gcmc_teach.instance.graphs import Floats, Ints

#: The ways to make one weight of several. For "once" they must agree.
RULES = ("sum", "once", "mean", "min", "max")


class WeightedPairs(NamedTuple):
    """Pairs of distinct vertices, given by their places in the graph's order."""

    first: Ints
    second: Ints
    weight: Floats

    def doubtful_repeat(self, rule: str | None, tolerance: float = 1e-9) -> tuple[int, int] | None:
        """Two entries for one pair that `rule` cannot merge, if there are any.

        With no rule, pairs may repeat only if every one is listed once each way, with one weight.
        """
        if rule not in (None, "once"):
            return None
        order, starts = self._grouped()
        again = np.delete(np.arange(len(order)), starts)
        earlier, later = order[again - 1], order[again]
        doubtful = ~np.isclose(self.weight[earlier], self.weight[later], tolerance, 0)
        if rule is None and not doubtful.any():
            doubtful = self.first[earlier] == self.first[later]
            if not doubtful.any() and not np.array_equal(again, starts + 1):
                doubtful = ~doubtful
        if not doubtful.any():
            return None
        k = later[doubtful].argmin()
        return int(earlier[doubtful][k]), int(later[doubtful][k])

    def merged(self, rule: str | None) -> "WeightedPairs":
        """Each pair once, with its lesser end first, in increasing order."""
        order, starts = self._grouped()
        merge = {"sum": np.add, "mean": np.add, "min": np.minimum}.get(rule or "", np.maximum)
        weight = merge.reduceat(self.weight[order], starts)
        if rule == "mean":
            weight /= np.diff(starts, append=len(order))
        first, second = self.first[order[starts]], self.second[order[starts]]
        return WeightedPairs(np.minimum(first, second), np.maximum(first, second), weight)

    def _grouped(self) -> tuple[Ints, Ints]:
        """An order that puts the entries for one pair together, and where each pair starts."""
        low, high = np.minimum(self.first, self.second), np.maximum(self.first, self.second)
        keys = low.astype(np.int64) << 32 | high
        order = np.argsort(keys, kind="stable")
        return order, np.flatnonzero(np.diff(keys[order], prepend=-1))
