"""From a computed bound to one that holds in exact arithmetic, for every solver.

A solver adds to its bound all that rounding error can have taken away. The sum may then come down
only to the next value that a cut can take, which is how whole weights get a whole bound.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from gcmc_teach.instance import Floats

#: Unless the weights are integers, a set is optimal if no set cuts over 1 + this times as much.
TOLERANCE = 1e-6
EPSILON = float(np.finfo(float).eps)
#: Weights are tried as multiples of one over these. Only with the first two are sums exact.
_DENOMINATORS = (1, 1024, *(10**k for k in range(1, 7)))
#: An LP's value is taken to be a short number if it is within this share of one.
_NOISE = 1e-9


@dataclass(frozen=True)
class Precision:
    """What is known of the values that a cut can take."""

    #: Every cut is a multiple of this, or it is 0.
    unit: float
    #: The share by which a computed cut may differ from the true one, or from such a multiple.
    error: float
    tolerance: float
    #: The least positive weight. A smaller cut is 0.
    least: float

    @classmethod
    def of(cls, weights: Floats) -> Self:
        """For the cuts under a matrix of weights."""
        return cls.of_sums(np.unique(weights), float(weights.sum()), len(weights))

    @classmethod
    def of_sums(cls, values: Floats, total: float, additions: int) -> Self:
        """For sums of these values, up to `total`. Looks for a whole unit, then a short one."""
        least = float(values[values > 0].min(initial=max(total, 1)))
        error = 4 * (additions + 2) * EPSILON
        for power in (power for power in _DENOMINATORS if total < 2**53 / power):
            whole = np.rint(values * power)
            if np.array_equal(whole / power, values):
                unit = float(np.gcd.reduce(whole.astype(np.int64), initial=0)) / power
                return cls(unit, 0 if power % 5 else error, 0 if power == 1 else TOLERANCE, least)
        return cls(0, error, TOLERANCE, least)

    def rounded(self, bound: float) -> float:
        """A bound that is as valid, and no further than it need be above a possible cut."""
        if bound * (1 + self.error) < self.least:
            return 0.0
        if self.unit:
            bound = math.floor(bound * (1 + self.error) / self.unit) * self.unit
        return bound * (1 + self.error)

    def reported(self, estimate: float, error: float, value: float) -> float:
        """The bound to report, given that no cut exceeds `estimate` + `error` and one is `value`.

        It is the estimate without the noise in its last digits, unless that could hide a cut.
        """
        proved = self.rounded(max(math.nextafter(estimate + error, math.inf), value))
        short = (value, float(f"{estimate:.6g}"))
        near = (number for number in short if math.isclose(number, estimate, rel_tol=_NOISE))
        return proved and max(proved, value, next(near, float(f"{estimate:.13g}")))

    def cutoff(self, value: float, gap: float) -> float:
        """A bound under this, once rounded, is within `gap` of `value`, or proves it optimal."""
        if not value:
            return self.least
        goal = value * (1 + max(gap, self.tolerance)) * (1 - 4 * self.error)
        if self.unit and goal < 2**53 * self.unit:
            units = math.floor(goal / self.unit)
            units -= (units * self.unit - value) / value > max(gap, self.tolerance)
            return (units + 1) * self.unit * (1 - 2 * self.error)
        return goal

    def proves(self, value: float, bound: float) -> bool:
        """Whether `bound` shows that `value` is the optimum."""
        return bound <= value * (1 + self.tolerance)
