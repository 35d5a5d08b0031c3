"""Two coins, tossed together and tossed apart (lessons 09 and 10).

A `CoinTable` is their joint distribution: it maps each outcome (x, y) to its probability.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

CoinTable = Mapping[tuple[int, int], Any]

_OUTCOMES = ((0, 0), (0, 1), (1, 0), (1, 1))


def joint_table(p: float, q: float, both: float) -> dict[tuple[int, int], float]:
    """The joint distribution with Pr[X = 1] = p, Pr[Y = 1] = q and Pr[X = Y = 1] = both."""
    return dict(zip(_OUTCOMES, (1 - p - q + both, q - both, p - both, both), strict=True))


def biases(table: CoinTable) -> tuple[float, float]:
    """Pr[X = 1] and Pr[Y = 1]."""
    return float(table[1, 0] + table[1, 1]), float(table[0, 1] + table[1, 1])


def differ(table: CoinTable) -> tuple[float, float]:
    """The probability that the coins differ when tossed together (D), and apart (A)."""
    p, q = biases(table)
    return float(table[0, 1] + table[1, 0]), p + q - 2 * p * q


def lowest_ratio(p: Any, q: Any) -> Any:
    """The least A / D that these biases allow. Where D must be 0, its limit, 1.

    >>> lowest_ratio(np.array([0.5, 0.25, 0]), np.array([0.5, 0.25, 0])).tolist()
    [0.5, 0.75, 1.0]
    """
    most = np.minimum(p + q, 2 - p - q)
    return np.where(most > 1e-12, (p + q - 2 * p * q) / np.maximum(most, 1e-12), 1.0)
