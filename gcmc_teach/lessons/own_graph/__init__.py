"""The pictures of lesson 14. Its explorers are in `own_files` and `own_instance`."""

from gcmc_teach.figures.result import result_figure
from gcmc_teach.lessons.own_graph.explorers.reading import reading_explorer
from gcmc_teach.lessons.own_graph.explorers.solving import explorer
from gcmc_teach.lessons.own_graph.figures import bounds_figure, instance_figure, sizes_figure

__all__ = [
    "bounds_figure",
    "explorer",
    "instance_figure",
    "reading_explorer",
    "result_figure",
    "sizes_figure",
]
