"""The still figures of lesson 02."""

from collections.abc import Collection, Mapping, Sequence, Set

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.legend import Entry
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes
from gcmc_teach.instance import Vertex, require_vertex
from gcmc_teach.lessons.decompositions.explorers.bags import (
    holders,
    measures,
)
from gcmc_teach.runtime.words import set_text

#: A tree with more nodes is drawn under its graph, where it has the whole width.
_MOST_BESIDE = 12


def draw_bags(
    graph: nx.Graph, tree: TreeDecomposition, title: str, vertex: Vertex | None = None
) -> StillFigure:
    """A graph and a decomposition of it, with the bags that hold `vertex` lit."""
    legend: list[Entry] = []
    if vertex is not None:
        require_vertex(graph, vertex, "the figure")
        legend = [("focus", f"the vertex {vertex}"), ("focus bag", "a bag that holds it")]
    figure = StillFigure(title, legend)
    if len(tree.nodes) > _MOST_BESIDE:
        (first,) = figure.band([1], 160)
        (second,) = figure.band([1], 100 + 27 * min(len(tree.leaves), 10))
    else:
        first, second = figure.band([1, 1], 150 + 30 * tree.depth)
    graph_view(first, graph, focus=[] if vertex is None else [vertex], title="The graph")
    lit = dict.fromkeys(holders(tree, vertex), "focus")
    tree_view(second, tree, styles=lit, numbered=True, title=f"A decomposition: {measures(tree)}")
    return figure


def draw_splits(
    tree: TreeDecomposition, splits: Sequence[tuple[Collection[Node], Node, Set[Vertex]]]
) -> StillFigure:
    """One picture of the old tree for each split: a piece, its centre and its new bag."""
    figure = StillFigure(
        "A new bag is the centre's bag, with the vertices that cross the exits",
        [
            ("plain bag", "in the piece"),
            ("focus bag", "its centre"),
            ("faded bag", "outside the piece"),
            ("focus edge", "an exit"),
        ],
    )
    for piece, centre, bag in splits:
        exits = [node for node in tree.nodes[1:] if (node in piece) != (tree.parent[node] in piece)]
        count = {0: "no exit", 1: "one exit", 2: "two exits"}.get(len(exits), "too many exits")
        tree_view(
            figure.band([1], 160)[0],
            tree,
            title=f"A piece of {len(piece)} nodes with {count}: the new bag is {set_text(bag)}",
            styles={node: "faded" for node in tree.nodes if node not in piece} | {centre: "focus"},
            numbered=True,
            direction="right",
            focus_links=exits,
        )
    return figure


def draw_growth(sizes: Sequence[int], columns: Mapping[str, Sequence[int]]) -> StillFigure:
    """The number of variables in the LP, for each named way to decompose a path."""

    def draw(ax: Axes) -> None:
        marks = [("o", ":"), ("D", "--"), ("s", "-")]
        for (name, counts), (marker, dashes) in zip(columns.items(), marks, strict=False):
            ax.plot(sizes, counts, label=name, **line_style("lp", marker=marker, linestyle=dashes))
        ax.set(yscale="log", xticks=list(sizes))
        ax.legend(frameon=False, fontsize=9, handlelength=3)

    figure = StillFigure("On a long path, the narrowest decomposition gives the largest LP")
    (sheet,) = figure.band([1], 285)
    ylabel = "variables in the LP (log scale)"
    figure.plot(sheet, draw, xlabel="vertices on the path", ylabel=ylabel, left=62)
    return figure
