"""Lesson 02: from an order of the vertices to a binary tree decomposition.

This file chooses the order, and joins your three steps into one. Beside it, `figures.py` and
`explorers/` draw the lesson's pictures, `exercises.py` and `judge.py` set and check its exercises,
and `credit.py` has its problems for credit.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition, decompose
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.decompositions.explorers import (
    axioms_explorer,
    elimination_explorer,
    explorer,
    separator_explorer,
    splitting_explorer,
)
from gcmc_teach.lessons.decompositions.figures import draw_bags, draw_growth, draw_splits

__all__ = [
    "DECOMPOSITION_PARTS",
    "axioms_explorer",
    "decompose_with",
    "deepest_first",
    "draw_bags",
    "draw_growth",
    "draw_splits",
    "elimination_explorer",
    "explorer",
    "narrow_order",
    "separator_explorer",
    "shallow_order",
    "splitting_explorer",
]

#: The exercises that build a decomposition, in the order in which they run.
DECOMPOSITION_PARTS = ("elimination-turns", "tree-from-turns", "binary-decomposition")


def decompose_with(
    parts: Mapping[str, Any], graph: nx.Graph, order: Sequence[Vertex] | None = None
) -> TreeDecomposition:
    """A binary decomposition by your own three steps, from `order` or else the shallow order.

    `parts` holds the answers to `DECOMPOSITION_PARTS`, as `exercises.my_answers` gives them.
    """
    if not graph:
        return TreeDecomposition({0: ()}, {})
    eliminate, tree_from_turns, make_binary = (parts[name] for name in DECOMPOSITION_PARTS)
    turns = eliminate(graph, shallow_order(graph) if order is None else list(order))
    return make_binary(tree_from_turns(turns))


def deepest_first(graph: nx.Graph, tree: TreeDecomposition) -> list[Vertex]:
    """The vertices by the depth of their highest nodes: an order no wider than the tree."""
    return sorted(graph, key=lambda v: -len(tree.path(tree.highest[v])))


def narrow_order(graph: nx.Graph) -> list[Vertex]:
    """An order that gives the bags of the minimum-degree rule.

    >>> narrow_order(nx.path_graph(7))
    [0, 1, 2, 3, 4, 5, 6]
    """
    return deepest_first(graph, min_degree_decomposition(graph))


def shallow_order(graph: nx.Graph) -> list[Vertex]:
    """An order in which a separator goes after the parts that it separates.

    >>> shallow_order(nx.path_graph(7))
    [0, 2, 4, 6, 1, 5, 3]
    """
    return deepest_first(graph, decompose(graph))
