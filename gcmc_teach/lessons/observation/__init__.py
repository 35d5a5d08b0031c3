"""Lesson 09: two coins, tossed together and tossed apart.

This file has the three quantities of Observation 1, in exact arithmetic if it is given fractions.
Beside it, `explorers.py` has the lesson's explorers, `exercises.py` sets and checks its exercises,
and `credit.py` has its problems for credit.
"""

from collections.abc import Mapping

from gcmc_teach.lessons.observation.explorers import explorer, pairs_explorer
from gcmc_teach.lessons.observation.figures import (
    cloud_figure,
    surface_figure,
    tables_figure,
)

__all__ = [
    "apart",
    "biases",
    "cloud_figure",
    "explorer",
    "pairs_explorer",
    "surface_figure",
    "tables_figure",
    "together",
]

#: The probability of each outcome (x, y).
Joint = Mapping[tuple[int, int], float]


def biases(joint: Joint) -> tuple[float, float]:
    """p and q: the probability of each coin's showing 1."""
    return joint[1, 0] + joint[1, 1], joint[0, 1] + joint[1, 1]


def together(joint: Joint) -> float:
    """D: the probability that the coins differ."""
    return joint[0, 1] + joint[1, 0]


def apart(joint: Joint) -> float:
    """A: the probability that independent coins with the same biases differ."""
    p, q = biases(joint)
    return p * (1 - q) + (1 - p) * q
