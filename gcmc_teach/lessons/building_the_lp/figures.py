"""The still figures of lesson 07."""

from collections import defaultdict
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
from gcmc_teach.result import Result
from gcmc_teach.runtime.words import set_text


def instance_figure(
    graph: nx.Graph, weights: Mapping[Any, float], tree: TreeDecomposition, title: str
) -> StillFigure:
    """The graph and the weights, beside the tree, where each ū is marked."""
    figure = StillFigure(title)
    left, middle, right = figure.band([3.4, 2.6, 4], 260)
    graph_view(left, graph, title="The graph")
    weights_view(middle, graph, weights, title="The weights")
    new = {i: [str(v) for v in graph if tree.highest[v] == i] for i in tree.nodes}
    notes = {i: "decides " + ", ".join(names) for i, names in new.items() if names}
    tree_view(right, tree, numbered=True, notes=notes, title="The decomposition (node: bag)")
    return figure


def flow_figure(
    tree: TreeDecomposition, mixture: Mapping[frozenset, float], leaf: Node
) -> StillFigure:
    """The histories along the path to `leaf`, for a random independent set.

    Under that constraint a history of node i is the part of S in the bags of T_i.
    """
    path = tree.path(leaf)
    seen = [frozenset().union(*(tree.bags[k] for k in tree.history_nodes(i))) for i in path]
    figure = StillFigure("Each history shares out its probability among its extensions")
    (sheet,) = figure.band([1], 62 + 42 * len(path))
    sheet.title = "A box is a history, named by the vertices that it puts in S"
    left, whole, foot = 56, sheet.width - 68, 42 * len(path) + 4
    ordered = sorted(mixture, key=lambda chosen: [set_text(chosen & part) for part in seen])
    for row, (node, part) in enumerate(zip(path, seen, strict=True)):
        widths: dict[str, float] = defaultdict(float)
        for chosen in ordered:
            widths[set_text(chosen & part)] += whole * mixture[chosen]
        x, y = float(left), 42 * row + 23
        sheet.text((left - 8, y), f"node {node}", anchor="end")
        for name, width in widths.items():
            sheet.box((x + width / 2, y), (max(width - 4, 0), 36), fill=("lp", 0.35), stroke="lp")
            sheet.text((x + width / 2, y), name)
            x += width
    sheet.line([(left, foot), (left + whole, foot)], stroke="muted", width=1)
    for tick in (0, 0.2, 0.4, 0.6, 0.8, 1):
        sheet.text((left + tick * whole, foot + 11), f"{tick:g}", size=10.5, fill="muted")
    sheet.text((left + whole / 2, foot + 27), "probability")
    return figure


def bounds_figure(optimum: float, paper: Result, lean: Result) -> StillFigure:
    """What the lean LP loses in its bound, beside what it saves in size."""
    figure = StillFigure("The lean LP is smaller, and its bound is weaker")
    left, right = figure.band([1, 1], 155)
    both = {"the “paper” LP": paper, "the “lean” LP": lean}
    bounds = [Bar(name, result.upper_bound, "lp") for name, result in both.items()]
    bars_view(left, [Bar("optimum", optimum, "ink"), *bounds], title="Weight cut")
    sizes = [Bar(name, result.program.columns, "muted") for name, result in both.items()]
    bars_view(right, sizes, title="Variables")
    return figure
