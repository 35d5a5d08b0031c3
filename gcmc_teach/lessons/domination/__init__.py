"""Scenes for lesson 04: debts on their way down the tree, and the sets that a state stands for."""

from gcmc_teach.explorer.programs.figures import show_states
from gcmc_teach.lessons.domination.explorers import (
    explorer,
    gluing_explorer,
    states_explorer,
    tables_explorer,
)
from gcmc_teach.lessons.domination.figures import show_completions

__all__ = [
    "explorer",
    "gluing_explorer",
    "show_completions",
    "show_states",
    "states_explorer",
    "tables_explorer",
]
