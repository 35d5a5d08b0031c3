"""The figures and the explorers of lesson 01: a graph, its weights, and the four constraints."""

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
