"""Lesson 10, The guarantee: `ALL_PARTS` lists the exercises whose answers make your program.

In this folder:

- `figures.py` and `explorers/`: the pictures for the proof, and for the experiments after it;
- `exercises.py` and `credit.py`: the exercises, with their checks in `judge*.py`.
"""

from gcmc_teach.lessons.building_the_lp import LP_PARTS
from gcmc_teach.lessons.conditional_rounding import ROUNDING_PARTS
from gcmc_teach.lessons.decompositions import DECOMPOSITION_PARTS
from gcmc_teach.lessons.guarantee.explorers import descent_explorer, explorer
from gcmc_teach.lessons.guarantee.figures import (
    cases_figure,
    descent_figure,
    experiment_figure,
    independence_figure,
    odd_cycle_figure,
    program_figure,
)
from gcmc_teach.lessons.transitions import TABLE_PARTS, TRANSITION_EXERCISES

__all__ = [
    "ALL_PARTS",
    "cases_figure",
    "descent_explorer",
    "descent_figure",
    "experiment_figure",
    "explorer",
    "independence_figure",
    "odd_cycle_figure",
    "program_figure",
]

#: Every part of the program, in the order in which the stages run.
ALL_PARTS = (
    *DECOMPOSITION_PARTS,
    *TRANSITION_EXERCISES.values(),
    *TABLE_PARTS,
    *LP_PARTS,
    *ROUNDING_PARTS,
    "whole-program",
)
