"""Lesson 10: pictures for the proof of the ½ guarantee, and for the experiments after it."""

from gcmc_teach.lessons.guarantee.explorers import descent_explorer, explorer
from gcmc_teach.lessons.guarantee.figures import (
    cases_figure,
    descent_figure,
    experiment_figure,
    independence_figure,
    odd_cycle_figure,
)

__all__ = [
    "cases_figure",
    "descent_explorer",
    "descent_figure",
    "experiment_figure",
    "explorer",
    "independence_figure",
    "odd_cycle_figure",
]
