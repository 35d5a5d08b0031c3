"""Lesson 16: a constraint stated in one line, and states as classes of partial solutions.

`instances` has the graph on which the classes multiply, `figures` and `explorers` draw, and the
compiler itself is in `gcmc_teach.logic`.
"""

from gcmc_teach.lessons.formulas.explorers import classes_explorer, explorer
from gcmc_teach.lessons.formulas.figures import alternation_figure
from gcmc_teach.lessons.formulas.instances import hub_graph

__all__ = ["alternation_figure", "classes_explorer", "explorer", "hub_graph"]
