"""The helper of lesson 14, in which you read a graph of your own and solve it.

`reading_explorer` shows how a file is understood, and `explorer` solves what you upload. The
readers themselves are in `gcmc_teach.files`.
"""

from gcmc_teach.lessons.own_graph.explorers.reading import reading_explorer
from gcmc_teach.lessons.own_graph.explorers.solving import explorer
from gcmc_teach.lessons.own_graph.figures import instance_figure, sizes_figure

__all__ = [
    "explorer",
    "instance_figure",
    "reading_explorer",
    "sizes_figure",
]
