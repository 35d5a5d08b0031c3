"""What `Precision` is to weights of one sign, for weights of both.

A cut may then be negative, and may be far smaller than the weights that cancel in it. So errors
are shares of the sum of the weights' sizes, and no cut is known to be 0 for being small.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from gcmc_teach.instance import Floats
from gcmc_teach.lp.precision import Precision


@dataclass(frozen=True)
class SignedPrecision:
    """What is known of the values that a cut can take."""

    #: Of the weights' sizes.
    sizes: Precision
    #: How far a computed cut may be from the true one, or that from a multiple of the unit.
    slack: float

    @classmethod
    def of_sums(cls, values: Floats, total: float, additions: int) -> Self:
        """For sums of these values, whose sizes add up to `total` at most."""
        sizes = Precision.of_sums(np.abs(values), total, additions)
        return cls(sizes, sizes.error * total)

    def rounded(self, bound: float) -> float:
        """A bound that is as valid, and no further than it need be above a possible cut."""
        unit, plain = self.sizes.unit, bound + abs(bound) * self.sizes.error
        if not unit:
            return plain
        return min(plain, math.floor((bound + self.slack) / unit) * unit + self.slack)

    def cutoff(self, value: float, gap: float) -> float:
        """A bound under this, once rounded, is within `gap` of `value`, or proves it optimal."""
        # With a gap over 1, the goal of a negative cut would fall as the cut rises.
        share = max(gap if value > 0 else min(gap, 1), self.sizes.tolerance)
        unit, room = self.sizes.unit, abs(value) * share * (1 - 1e-4)
        if unit and 4 * self.slack <= room < 2**52 * unit:
            return (math.floor((value + room - 2 * self.slack) / unit) + 1) * unit - 2 * self.slack
        return math.nextafter(value + room, math.inf)

    def proves(self, value: float, bound: float) -> bool:
        """Whether `bound` shows that `value` is the optimum."""
        return bound <= value + abs(value) * self.sizes.tolerance
