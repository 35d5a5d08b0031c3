"""Lesson 06, Sherali–Adams: `level_bounds` solves every level of a small instance.

In this folder:

- `figures.py` and `explorers/`: the pictures;
- `exercises.py` and `credit.py`: the exercises, with the check of your rows in `judge.py`.

Throughout, `local[N][A]` is the probability that S ∩ N = A.
"""

import networkx as nx

from gcmc_teach.instance import Weights
from gcmc_teach.lessons.sherali_adams.explorers import explorer, levels_explorer, triangle_explorer
from gcmc_teach.lessons.sherali_adams.figures import (
    levels_figure,
    pair_tables_figure,
    rounding_figure,
)
from gcmc_teach.lp.hierarchy import solve_levels

__all__ = [
    "explorer",
    "level_bounds",
    "levels_explorer",
    "levels_figure",
    "pair_tables_figure",
    "rounding_figure",
    "triangle_explorer",
]


def level_bounds(graph: nx.Graph, weights: Weights, constraint: str = "none") -> dict[int, float]:
    """The bound at each level, from 2 to the number of vertices, which may be at most 10.

    >>> level_bounds(nx.empty_graph(3), nx.complete_graph(3))
    {2: 3.0, 3: 2.0}
    """
    return {r: level.bound for r, level in solve_levels(graph, weights, constraint).levels.items()}
