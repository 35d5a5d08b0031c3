"""The still figures of lesson 07."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.figures import (
    chart,
    draw_bars,
    draw_decomposition,
    draw_graph,
    draw_labels,
    draw_weights,
    new_figure,
    palette,
    set_text,
)
from gcmc_teach.figures.marks import draw_boxes
from gcmc_teach.result import Result


def instance_figure(
    graph: nx.Graph, weights: Mapping[Any, float], tree: TreeDecomposition, title: str
) -> Figure:
    """The graph and the weights, beside the tree, where each ū is marked."""
    figure, (left, middle, right) = new_figure([3.4, 2.6, 4], height=3.3, title=title)
    draw_graph(left, graph, title="The graph")
    draw_weights(middle, graph, weights, title="The weights")
    new = {i: [str(v) for v in graph if tree.highest[v] == i] for i in tree.nodes}
    notes = {i: "decides " + ", ".join(names) for i, names in new.items() if names}
    draw_decomposition(
        right, tree, numbered=True, notes=notes, title="The decomposition (node: bag)"
    )
    return figure


def history_figure(tree: TreeDecomposition, node: Node) -> Figure:
    """T_i for one node i: its path from the root, and the siblings."""
    figure, (ax,) = new_figure(
        title=f"T for node {node} is its path from the root, and one step off the path",
        legend=[("focus bag", "on the path"), ("done bag", "sibling"), ("faded bag", "not in T")],
    )
    styles = dict.fromkeys(tree.nodes, "faded") | dict.fromkeys(tree.history_nodes(node), "done")
    styles |= dict.fromkeys(tree.path(node), "focus")
    draw_decomposition(ax, tree, styles=styles, numbered=True, direction="down")
    return figure


def flow_figure(tree: TreeDecomposition, mixture: Mapping[frozenset, float], leaf: Node) -> Figure:
    """The histories along the path to `leaf`, for a random independent set.

    Under that constraint a history of node i is the part of S in the bags of T_i.
    """
    path = tree.path(leaf)
    seen = [frozenset().union(*(tree.bags[k] for k in tree.history_nodes(i))) for i in path]
    figure, (ax,) = new_figure(
        height=1.3 + 0.45 * len(path),
        title="Each history shares out its probability among its extensions",
    )
    chart(
        ax,
        "probability",
        "node",
        title="A box is a history, named by the vertices that it puts in S",
    )
    ax.grid(False)
    ax.set(xlim=(0, 1), ylim=(len(path) - 0.5, -0.5))
    ax.set_yticks(range(len(path)), [str(node) for node in path])
    ordered = sorted(mixture, key=lambda chosen: [set_text(chosen & part) for part in seen])
    look = palette.Look(palette.tint(palette.LP, 0.35), palette.LP)
    for row, part in enumerate(seen):
        chances: dict[str, float] = defaultdict(float)
        for chosen in ordered:
            chances[set_text(chosen & part)] += mixture[chosen]
        widths = np.array(list(chances.values()))
        centres = [(x, row) for x in np.cumsum(widths) - widths / 2]
        halves = [(width / 2 - 0.003, 0.42) for width in widths]
        draw_boxes(ax, centres, halves, [look] * len(widths), radius=0)
        draw_labels(ax, centres, chances)
    return figure


def bounds_figure(optimum: float, paper: Result, lean: Result) -> Figure:
    """What the lean LP loses in its bound, beside what it saves in size."""
    figure, (left, right) = new_figure(
        2, height=2.2, title="The lean LP is smaller, and its bound is weaker"
    )
    both = {"the “paper” LP": paper, "the “lean” LP": lean}
    bounds = [(name, result.upper_bound, "bound") for name, result in both.items()]
    draw_bars(left, [("optimum", optimum, "optimum"), *bounds], title="Weight cut")
    sizes = [(name, result.program.columns, "other") for name, result in both.items()]
    draw_bars(right, sizes, title="Variables")
    return figure
