"""The still figures of lesson 07."""

from collections.abc import Mapping
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.weights import weights_view


def _decisions(graph: nx.Graph, tree: TreeDecomposition) -> dict[Node, str]:
    new = {i: [str(v) for v in graph if tree.highest[v] == i] for i in tree.nodes}
    return {i: "decides " + ", ".join(names) for i, names in new.items() if names}


def instance_figure(
    graph: nx.Graph, weights: Mapping[Any, float], tree: TreeDecomposition, title: str
) -> StillFigure:
    """The graph and the weights, beside the tree, where each ū is marked."""
    figure = StillFigure(title)
    left, middle, right = figure.band([2.8, 2.4, 4], 270)
    graph_view(left, graph, title="The graph")
    weights_view(middle, graph, weights, title="The weights")
    notes, words = _decisions(graph, tree), "The decomposition (node: bag)"
    tree_view(right, tree, title=words, notes=notes, numbered=True, direction="down")
    return figure


def history_figure(tree: TreeDecomposition, node: Node, other: Node) -> StillFigure:
    """T_i for each of two nodes, and their union."""
    figure = StillFigure(
        "A window is one or two paths from the root, with the siblings",
        [("focus bag", "on a path"), ("done bag", "sibling"), ("faded bag", "not in the window")],
    )
    windows = [[node], [other], [node, other]]
    for sheet, ends in zip(figure.band([1, 1, 1], 220), windows, strict=True):
        styles = dict.fromkeys(tree.nodes, "faded")
        styles |= {k: "done" for end in ends for k in tree.history_nodes(end)}
        styles |= {k: "focus" for end in ends for k in tree.path(end)}
        title = window_name(*ends)
        tree_view(sheet, tree, title=title, styles=styles, numbered=True, direction="down")
    return figure


def window_name(*ends: Node) -> str:
    """T₃ ∪ T₆, for the nodes 3 and 6."""
    lowered = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    return " ∪ ".join(f"T{end}".translate(lowered) for end in ends)


def bounds_figure(title: str, bounds: Mapping[str, float], optimum: float) -> StillFigure:
    """The bounds of several LPs, above the optimum."""
    figure = StillFigure(title)
    bars = [Bar(name, bound, "lp") for name, bound in bounds.items()]
    bars.append(Bar("the optimum", optimum, "ink"))
    (sheet,) = figure.band([1], 24 + 42 * len(bars))
    bars_view(sheet, bars, title="")
    return figure
