"""Figures and explorers for lesson 12, in which the reader writes a constraint."""

from gcmc_teach.lessons.own_constraint.explorers import counts_explorer, explorer, states_explorer
from gcmc_teach.lessons.own_constraint.figures import crowding_figure

__all__ = ["counts_explorer", "crowding_figure", "explorer", "states_explorer"]
