"""Scenes for lesson 03: a set as states, the tables of a dynamic program, and gluing."""

from gcmc_teach.explorer.programs.figures import show_states
from gcmc_teach.lessons.independence.explorers import explorer, gluing_explorer, states_explorer
from gcmc_teach.lessons.independence.figures import show_tables

__all__ = ["explorer", "gluing_explorer", "show_states", "show_tables", "states_explorer"]
