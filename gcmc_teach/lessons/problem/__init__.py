"""Lesson 01: a graph, its weights, and the four constraints.

The lesson's algorithms are all on its page, so this file only gathers its pictures. `figures.py`
draws the still ones and `explorers/` the live ones. `exercises.py` sets and checks the exercises,
and `credit.py` has the problems for credit.
"""

from gcmc_teach.lessons.problem.explorers import (
    cut_explorer,
    explorer,
    greedy_explorer,
    plain_explorer,
)
from gcmc_teach.lessons.problem.figures import (
    draw_cuts,
    draw_instance,
    draw_relaxation,
    draw_sets,
    draw_shares,
)

__all__ = [
    "cut_explorer",
    "draw_cuts",
    "draw_instance",
    "draw_relaxation",
    "draw_sets",
    "draw_shares",
    "explorer",
    "greedy_explorer",
    "plain_explorer",
]
