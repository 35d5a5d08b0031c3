"""Scenes for lesson 05: partitions merging at a node, and the sets that a program finds."""

from gcmc_teach.constraints.partitions import partition_text
from gcmc_teach.explorer.programs.figures import show_states
from gcmc_teach.lessons.connectivity.explorers import (
    explorer,
    gluing_explorer,
    repair_explorer,
    states_explorer,
    tables_explorer,
)
from gcmc_teach.lessons.connectivity.figures import show_found

__all__ = [
    "explorer",
    "gluing_explorer",
    "partition_text",
    "repair_explorer",
    "show_found",
    "show_states",
    "states_explorer",
    "tables_explorer",
]
