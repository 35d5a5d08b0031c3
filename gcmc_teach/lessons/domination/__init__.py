"""Lesson 04: states with debts, for dominating set.

This file says from the definition which sets a state stands for, and measures a table. Beside it,
`figures.py` and `explorers.py` draw the lesson's pictures, `exercises.py` sets its exercises, and
`credit.py` has its problems for credit.
"""

import networkx as nx

from gcmc_teach.constraints import subsets
from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.state_spaces import dominated
from gcmc_teach.explorer.programs.figures import show_states
from gcmc_teach.lessons.domination.explorers import (
    explorer,
    gluing_explorer,
    states_explorer,
    tables_explorer,
)
from gcmc_teach.lessons.domination.figures import show_completions
from gcmc_teach.lessons.transitions import StateTable

__all__ = [
    "explorer",
    "gluing_explorer",
    "show_completions",
    "show_states",
    "stands_for",
    "states_explorer",
    "table_size",
    "tables_explorer",
]


def stands_for(
    graph: nx.Graph, tree: TreeDecomposition, node: Node, chosen: Bag, owed: Bag
) -> set[Bag]:
    """H for the state (B, D): the sets that choose B, and dominate D and all below the bag."""
    below = tree.vertices_below(node) - tree.bags[node]
    candidates = (chosen | more for more in subsets(below))
    return {found for found in candidates if owed | below <= dominated(graph, found)}


def table_size(table: StateTable) -> tuple[int, int]:
    """The number of states and the number of combinations, over all the nodes."""
    lists = [valid for rows in table.values() for valid in rows.values()]
    return len(lists), sum(map(len, lists))
