"""A set whose vertices change sides one at a time, with what each change would gain."""

from typing import Any

import numpy as np

from gcmc_teach.instance import Bools, Floats


class MovingSet:
    """`side * pull` is the gain of moving each vertex. `value` drifts, so it only steers."""

    def __init__(self, weights: Any, start: Bools) -> None:
        self.weights, self.side = weights, 2.0 * start - 1
        self.pull: Floats = weights @ self.side
        self.value = float((weights @ start) @ ~start)

    def flip(self, vertex: int) -> None:
        """Move one vertex to the other side."""
        weights, side = self.weights, self.side[vertex]
        self.value += side * self.pull[vertex]
        self.side[vertex] = -side
        if isinstance(weights, np.ndarray):
            self.pull -= 2 * side * weights[vertex]
        else:
            row = slice(weights.indptr[vertex], weights.indptr[vertex + 1])
            self.pull[weights.indices[row]] -= 2 * side * weights.data[row]


def typical_gain(weights: Any) -> float:
    """About what moving one vertex of a random set changes. It is never 0."""
    count = np.count_nonzero(weights) if isinstance(weights, np.ndarray) else weights.nnz
    return float(abs(weights).sum()) / max(count * weights.shape[0], 1) ** 0.5 or 1.0
