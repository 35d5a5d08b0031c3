"""Lesson 05: states with partitions, for connectivity.

This file runs the dynamic program as the paper prints it, on your rules 2 and 3. Beside it,
`figures.py` and `explorers.py` draw the lesson's pictures, `exercises.py` and `judge.py` set and
check its exercises, and `credit.py` has its problems for credit.
"""

from collections.abc import Callable
from itertools import product

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.constraints.connected import FINISHED_BELOW, ConnectionState
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.state_spaces import state_space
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
    "printed_sets",
    "printed_table",
    "repair_explorer",
    "show_found",
    "show_states",
    "states_explorer",
    "tables_explorer",
]


def printed_table(
    graph: nx.Graph, tree: TreeDecomposition, node: Node, valid: Callable[..., bool]
) -> dict[ConnectionState, set[Bag]]:
    """For each printed state of the node, the sets that the rules glue together.

    `valid(graph, state, child_states)` tests rules 2 and 3.
    """
    bag, table = tree.bags[node], {}
    below = {j: printed_table(graph, tree, j, valid) for j in tree.children[node]}
    for state in state_space("connected", graph, bag):
        if state == FINISHED_BELOW:  # The paper has no such state.
            continue
        agreeing = [
            [w for w in below[j] if w.chosen & bag == state.chosen & tree.bags[j]]  # rule 1
            for j in below
        ]
        table[state] = {
            state.chosen.union(*pieces)
            for combination in product(*agreeing)
            if valid(graph, state, combination)
            for pieces in product(*(below[j][w] for j, w in zip(below, combination, strict=True)))
        }
    return table


def printed_sets(graph: nx.Graph, tree: TreeDecomposition, valid: Callable[..., bool]) -> set[Bag]:
    """The sets that the printed program finds: those of the root's states with at most one part."""
    table = printed_table(graph, tree, tree.root, valid)
    return set().union(*(sets for state, sets in table.items() if len(state.parts) <= 1))
