"""The pictures that lessons 03 to 05 share."""

from collections.abc import Collection, Mapping

import networkx as nx

from gcmc_teach.constraints.base import State
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import state_text


def subtree_styles(tree: TreeDecomposition, node: Node) -> dict[Node, str]:
    """Bag styles that light `node` and fade whatever is not below it."""
    outside = {other: "faded" for other in tree.nodes if node not in tree.path(other)}
    return outside | {node: "focus"}


def show_states(
    graph: nx.Graph,
    tree: TreeDecomposition,
    chosen: Collection[Vertex],
    states: Mapping[Node, State] | None = None,
    *,
    title: str = "",
    notes: Mapping[Vertex, object] | None = None,
) -> StillFigure:
    """A set beside the decomposition, with each node's state under its bag, if there are states.

    `notes` are written beside the vertices.
    """
    figure = StillFigure(title, ["in", "out"] if chosen else [])
    left, right = figure.band([1, 1], 235)
    graph_view(left, graph, chosen, notes=notes)
    remarks = {node: state_text(state) for node, state in (states or {}).items()}
    tree_view(right, tree, notes=remarks, numbered=True)
    return figure
