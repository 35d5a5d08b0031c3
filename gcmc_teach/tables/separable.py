"""The pairs that no feasible set cuts. Their weights add nothing to a cut but rounding error."""

import numpy as np

from gcmc_teach.instance import Floats
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.tables.arrays import DrawStep
from gcmc_teach.tables.linear import best_sets

#: Weights within this factor of each other cannot hide one another from a solver.
_SPREAD = 1024
#: Random objectives in a round. Each misses a set that splits a class with probability 2⁻³⁰.
_TRIALS = 16


def separable_weights(steps: list[DrawStep], weights: Floats, clock: Progress) -> Floats:
    """Weights that give each feasible set the same cut, and none of which dwarfs the optimum.

    Vertices that are on one side in every feasible set form classes. To find them, give the
    vertices profits that add up to 0 in each supposed class. Then a set has a profit or a loss only
    if it splits a class, and the dynamic program finds such a set.
    """
    if weights.max(initial=0) <= _SPREAD * weights.min(where=weights > 0, initial=np.inf):
        return weights
    size, rng = len(weights), np.random.default_rng(0)
    u, v = divmod(int(weights.argmax()), size)
    profits = np.zeros((1, size))
    profits[0, [u, v]] = 1, -1
    sets = best_sets(steps, np.vstack([profits, -profits]))
    if (sets[:, u] != sets[:, v]).any():
        return weights
    # Each vertex's class is named by its first member.
    leader = np.zeros(size, dtype=np.intp)
    while True:
        clock.tick("finding the pairs that no feasible set cuts")
        profits = rng.integers(2**30, size=(_TRIALS, size)).astype(float)
        profits -= [np.bincount(leader, row, size) for row in profits]
        sets = best_sets(steps, np.vstack([profits, -profits]))
        if (sets == sets[:, leader]).all():
            return np.where(leader[:, None] == leader, 0.0, weights)
        sides = np.vstack([leader, sets])
        _, first, place = np.unique(sides, axis=1, return_index=True, return_inverse=True)
        leader = first[place.ravel()]
