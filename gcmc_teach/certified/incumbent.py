"""The best feasible set so far, and the rounding that looks for a better one (lesson 15)."""

import numpy as np

from gcmc_teach.certified.point import DualPoint
from gcmc_teach.instance import Bools, Floats, Ints, cuts
from gcmc_teach.rounding.improvement import walk
from gcmc_teach.tables import Tables
from gcmc_teach.tables.arrays import DrawStep
from gcmc_teach.tables.linear import best_sets

#: The most runs of the dynamic program made at once, and the most options in them all.
_COLUMNS = 32
_CELLS = 2_000_000


class Incumbent:
    """Holds a feasible set from the start. `best` is its cut and its membership vector."""

    def __init__(
        self, tables: Tables, steps: list[DrawStep], weights: Floats, rng: np.random.Generator
    ) -> None:
        self.tables, self.steps, self.weights, self.rng = tables, steps, weights, rng
        options = sum(len(step.states) for step in steps)
        self.columns = min(max(_CELLS // options, 4), _COLUMNS)
        self.best: tuple[float, Bools] = (-1.0, np.zeros(len(weights), dtype=bool))
        self._walked: set[bytes] = set()
        self.offer(best_sets(steps, rng.normal(size=(self.columns, len(weights)))))

    @property
    def value(self) -> float:
        """The cut of the best set."""
        return self.best[0]

    def offer(self, sets: Bools) -> Bools:
        """Return the best of these feasible sets, and keep it if it is the best so far."""
        values = cuts(self.weights, sets)
        if values.max() > self.value:
            self.best = float(values.max()), sets[values.argmax()]
        return sets[values.argmax()]

    def round(self, point: DualPoint, moves: int) -> None:
        """Turn random hyperplanes into profits for the dynamic program, then search locally."""
        vectors = point.unfolded
        normals = self.rng.normal(size=(self.columns, vectors.shape[1]))
        normals += np.linspace(0, 2, self.columns)[:, None] * vectors[0]
        heights = normals @ vectors.T
        start = self.offer(best_sets(self.steps, heights[:, 1:] * np.sign(heights[:, :1])))
        if moves and start.tobytes() not in self._walked:
            self._walked.add(start.tobytes())
            rules = self.tables.graph, self.tables.constraint, self.tables.forced
            self.offer(walk(*rules, self.weights, start, moves, self.rng)[None])

    def exhaust(self, signs: Ints) -> None:
        """Try every set that agrees with `signs`, from the largest cut down."""
        free = np.flatnonzero(signs[1:] == 0)
        sets = np.tile(signs[1:] > 0, (2 ** len(free), 1))
        sets[:, free] = np.arange(len(sets))[:, None] >> np.arange(len(free)) & 1
        values = cuts(self.weights, sets)
        order = np.argsort(-values, kind="stable")[: np.count_nonzero(values > self.value)]
        for start in range(0, len(order), self.columns):
            batch = sets[order[start : start + self.columns]]
            feasible = (best_sets(self.steps, 2.0 * batch - 1) == batch).all(axis=1)
            if feasible.any():
                self.offer(batch[feasible])
                return
