"""The figures and explorers of lesson 07, Building the LP. The printed LP is in `literal`."""

from gcmc_teach.lessons.building_the_lp.explorers import explorer, size_explorer, solution_explorer
from gcmc_teach.lessons.building_the_lp.figures import (
    bounds_figure,
    flow_figure,
    history_figure,
    instance_figure,
)

__all__ = [
    "bounds_figure",
    "explorer",
    "flow_figure",
    "history_figure",
    "instance_figure",
    "size_explorer",
    "solution_explorer",
]
