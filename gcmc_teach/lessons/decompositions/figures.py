"""The still figures of lesson 02."""

from collections.abc import Collection, Mapping, Sequence, Set
from itertools import combinations
from typing import Any

import networkx as nx
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.errors import InputError
from gcmc_teach.figures import (
    chart,
    draw_decomposition,
    draw_graph,
    graph_layout,
    line_style,
    new_figure,
    set_text,
)
from gcmc_teach.figures.legend import FOCUS_EDGE, Entry
from gcmc_teach.instance import Vertex, require_vertex
from gcmc_teach.lessons.decompositions.explorers.bags import (
    holders,
    measures,
)

#: A tree with more nodes is drawn under its graph, where it has the whole width.
_MOST_BESIDE = 12


def draw_bags(
    graph: nx.Graph, tree: TreeDecomposition, title: str, vertex: Vertex | None = None
) -> Figure:
    """A graph and a decomposition of it, with the bags that hold `vertex` lit."""
    legend: list[Entry] = []
    if vertex is not None:
        require_vertex(graph, vertex, "the figure")
        legend = [("focus", f"the vertex {vertex}"), ("focus bag", "a bag that holds it")]
    if len(tree.nodes) > _MOST_BESIDE:
        rows = [1.7, 1 + 0.3 * min(len(tree.leaves), 10)]
        figure, (first, second) = new_figure(
            1, rows, height=0.8 + sum(rows), title=title, legend=legend
        )
    else:
        height = 2.2 + 0.35 * tree.depth
        figure, (first, second) = new_figure(2, height=height, title=title, legend=legend)
    draw_graph(first, graph, focus=[vertex], title="The graph")
    caption = f"A decomposition: {measures(tree)}"
    draw_decomposition(second, tree, focus=holders(tree, vertex), numbered=True, title=caption)
    return figure


def draw_broken(graph: nx.Graph, trees: Sequence[TreeDecomposition]) -> Figure:
    """Trees that fail to decompose the graph, each under the vertex or edge that shows it."""
    figure, panels = new_figure(
        max(1, len(trees)),
        [1, 1.15],
        height=3.9,
        title="One vertex taken out of one bag can break any of the axioms",
        legend=[
            ("violation", "vertex at fault"),
            ("bad edge", "edge at fault"),
            ("violation bag", "bag that holds the vertex, or an end of the edge"),
        ],
    )
    for above, below, tree in zip(panels, panels[len(trees) :], trees, strict=False):
        found = tree.violation(graph)
        if found is None:
            raise InputError(f"{tree!r} breaks no axiom; draw it with draw_bags")
        witness: Any = found.witness
        ends, title = [witness], f"{found.axiom.capitalize()} fails at {witness}"
        if found.axiom == "edge coverage":
            ends, title = list(witness), "Edge coverage fails at {}–{}".format(*witness)
            draw_graph(above, graph, bad_edges=[witness], title=title)
        else:
            draw_graph(above, graph, bad_vertices=ends, title=title)
        styles = {node: "violation" for v in ends for node in holders(tree, v)}
        draw_decomposition(below, tree, styles=styles, numbered=True, direction="down")
    return figure


def draw_separator(graph: nx.Graph, tree: TreeDecomposition, node: Node) -> Figure:
    """The vertices at or below `node`, and those through which they meet the rest."""
    if tree.parent.get(node) is None:
        raise InputError(f"choose a node of the tree other than its root, not {node!r}")
    shared, below = tree.bags[node] & tree.bags[tree.parent[node]], tree.vertices_below(node)
    title = f"Every path from {set_text(below - shared)} to {set_text(set(graph) - below)}"
    figure, (left, right) = new_figure(
        2,
        height=2.9,
        title=f"{title} passes through {set_text(shared)}",
        legend=[
            ("focus", "the separator"),
            ("out", "in a bag of the subtree"),
            ("undecided", "only in other bags"),
            ("faded bag", "outside the subtree"),
        ],
    )
    draw_graph(left, graph, focus=shared, undecided=set(graph) - below, title="The graph")
    styles = {other: "faded" for other in tree.nodes if node not in tree.path(other)}
    caption = f"The subtree at node {node}"
    draw_decomposition(right, tree, focus=[node], styles=styles, numbered=True, title=caption)
    return figure


def draw_elimination(graph: nx.Graph, turns: Sequence[tuple[Vertex, Set[Vertex]]]) -> Figure:
    """The graph at each turn. A turn is a vertex, with the neighbours that it has by then."""
    rows = max(1, (len(turns) + 1) // 2)
    figure, panels = new_figure(
        2,
        rows,
        height=0.8 + 1.7 * rows,
        title="Each turn gives a bag: a vertex and its neighbours",
        legend=[
            ("focus", "eliminated now"),
            ("focus edge", "edge added at this turn"),
            ("undecided", "already gone"),
        ],
    )
    current, positions = nx.Graph(graph), graph_layout(graph)
    gone: set[Vertex] = set()
    for number, (ax, (v, neighbours)) in enumerate(zip(panels, turns, strict=False), 1):
        added = [pair for pair in combinations(neighbours, 2) if not current.has_edge(*pair)]
        current.add_edges_from(added)
        marks: dict[str, Any] = {"focus": [v], "focus_edges": added, "undecided": gone}
        title = f"{number}. Eliminate {v}: bag {set_text({v, *neighbours})}"
        draw_graph(ax, current, title=title, positions=positions, **marks)
        current.remove_edges_from(list(current.edges(v)))
        gone.add(v)
    return figure


def draw_splits(
    tree: TreeDecomposition, splits: Sequence[tuple[Collection[Node], Node, Set[Vertex]]]
) -> Figure:
    """One picture of the old tree for each split: a piece, its centre and its new bag."""
    figure, panels = new_figure(
        1,
        max(1, len(splits)),
        height=0.8 + 1.75 * len(splits),
        title="A new bag is the centre's bag, with the vertices that cross the exits",
        legend=[
            ("plain bag", "in the piece"),
            ("focus bag", "its centre"),
            ("faded bag", "outside the piece"),
            ("focus edge", "an exit"),
        ],
    )
    for ax, (piece, centre, bag) in zip(panels, splits, strict=False):
        crossed = [(node in piece) != (tree.parent[node] in piece) for node in tree.nodes[1:]]
        exits = [k for k, is_exit in enumerate(crossed) if is_exit]
        count = {0: "no exit", 1: "one exit", 2: "two exits"}.get(len(exits), "too many exits")
        title = f"A piece of {len(piece)} nodes with {count}: the new bag is {set_text(bag)}"
        faded = {node: "faded" for node in tree.nodes if node not in piece}
        draw_decomposition(
            ax, tree, focus=[centre], styles=faded, numbered=True, direction="right", title=title
        )
        # The links are drawn in the order of their lower nodes.
        links = next(drawn for drawn in ax.collections if isinstance(drawn, LineCollection))
        lit = [links.get_segments()[k] for k in exits]
        ax.add_collection(LineCollection(lit, zorder=0.5, **FOCUS_EDGE), autolim=False)
    return figure


def draw_growth(sizes: Sequence[int], columns: Mapping[str, Sequence[int]]) -> Figure:
    """The number of variables in the LP, for each named way to decompose a path."""
    figure, (ax,) = new_figure(
        height=3.4, title="On a long path, the narrowest decomposition gives the largest LP"
    )
    chart(ax, "vertices on the path", "variables in the LP (log scale)", left=50)
    marks = [("o", ":"), ("D", "--"), ("s", "-")]
    for (name, counts), (marker, dashes) in zip(columns.items(), marks, strict=False):
        ax.plot(sizes, counts, label=name, **line_style("lp", marker=marker, linestyle=dashes))
    ax.set(yscale="log", xticks=list(sizes))
    ax.legend(frameon=False, fontsize=9, handlelength=3)
    return figure
