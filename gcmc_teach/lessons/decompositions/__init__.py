"""The figures and the explorers of lesson 02: tree decompositions, and how to balance one."""

from gcmc_teach.lessons.decompositions.explorers import (
    axioms_explorer,
    elimination_explorer,
    explorer,
    separator_explorer,
    splitting_explorer,
)
from gcmc_teach.lessons.decompositions.figures import (
    draw_bags,
    draw_growth,
    draw_splits,
)

__all__ = [
    "axioms_explorer",
    "draw_bags",
    "draw_growth",
    "draw_splits",
    "elimination_explorer",
    "explorer",
    "separator_explorer",
    "splitting_explorer",
]
