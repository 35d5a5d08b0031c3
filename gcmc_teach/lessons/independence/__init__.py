"""Lesson 03: the best set for a linear objective, from your two sweeps.

This file traces back through the tables that your sweeps fill. Beside it, `figures.py` and
`explorers.py` draw the lesson's pictures, `exercises.py` sets its exercises, and `credit.py` has
its problems for credit. The folder `transitions/` checks what lessons 03 to 05 have in common.
"""

from collections.abc import Callable, Mapping
from typing import Any

import networkx as nx

from gcmc_teach.constraints import Constraint
from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.programs.figures import show_states
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.independence.explorers import explorer, gluing_explorer, states_explorer
from gcmc_teach.lessons.independence.figures import show_tables
from gcmc_teach.lessons.transitions import StateTable
from gcmc_teach.runtime.words import state_text

__all__ = [
    "best_set_with",
    "explorer",
    "gluing_explorer",
    "show_states",
    "show_tables",
    "states_explorer",
    "trace_back",
]


def trace_back(
    tree: TreeDecomposition,
    table: StateTable,
    entry: Mapping[Node, Mapping[State, float]],
    chosen: Callable[[State], Bag],
    profits: Mapping[Vertex, float],
) -> dict[Node, State]:
    """A state for each node: the root's best, and then the combinations that gave its entry.

    Of two that are equally good, it takes the first in alphabetical order.
    """
    root_states = sorted(table[tree.root], key=state_text)
    trace = {tree.root: max(root_states, key=lambda state: entry[tree.root][state])}
    for node in tree.nodes:
        options = [
            dict(zip(tree.children[node], combination, strict=True))
            for combination in sorted(table[node][trace[node]], key=state_text)
        ]
        adds = [
            sum(entry[j][w] - sum(profits[v] for v in chosen(w) & tree.bags[node]) for j, w in rows)
            for rows in map(dict.items, options)
        ]
        trace |= options[adds.index(max(adds))]
    return trace


def best_set_with(
    parts: Mapping[str, Any],
    graph: nx.Graph,
    constraint: Constraint,
    tree: TreeDecomposition,
    profits: Mapping[Vertex, float],
) -> Bag:
    """A feasible set of largest profit, by your sweep down, your sweep up and the trace back."""
    table = parts["sweep-down"](graph, tree, constraint)
    entry = parts["sweep-up"](tree, table, constraint.chosen, profits)
    trace = trace_back(tree, table, entry, constraint.chosen, profits)
    return frozenset().union(*map(constraint.chosen, trace.values()))
