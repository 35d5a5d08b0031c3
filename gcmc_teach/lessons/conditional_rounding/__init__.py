"""Lesson 08, Conditional rounding: `ROUNDING_PARTS` names your two parts of Algorithm 1.

In this folder:

- `figures.py` and `explorers.py`: a run on its way down the tree, and coins that do worse;
- `exercises.py` and `credit.py`: the exercises, with their checks.

`all_runs`, which lists every way that a run can go, is in `gcmc_teach.examples.lotteries`.
"""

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
