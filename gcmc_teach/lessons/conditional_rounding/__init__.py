"""Lesson 08: pictures of Algorithm 1 on its way down the tree, and of coins that do worse."""

from gcmc_teach.examples.lotteries import (
    all_runs,
    lottery_solution,
    lp_solution,
    output_distribution,
)
from gcmc_teach.lessons.conditional_rounding.explorers import explorer
from gcmc_teach.lessons.conditional_rounding.figures import coins_figure, lottery_figure, run_figure

#: The exercises whose answers make Algorithm 1.
ROUNDING_PARTS = ("rounding-step", "rounding-run")

__all__ = [
    "ROUNDING_PARTS",
    "all_runs",
    "coins_figure",
    "explorer",
    "lottery_figure",
    "lottery_solution",
    "lp_solution",
    "output_distribution",
    "run_figure",
]
