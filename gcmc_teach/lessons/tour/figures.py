"""The still figures of lesson 00."""

from collections.abc import Collection, Mapping, Sequence

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exact import Optimum
from gcmc_teach.explorer.optimal import chances
from gcmc_teach.figures import (
    chart,
    draw_bars,
    draw_decomposition,
    draw_graph,
    draw_heat_map,
    draw_labels,
    draw_weights,
    line_style,
    new_figure,
    palette,
)
from gcmc_teach.figures.marks import number
from gcmc_teach.instance import Vertex, cut_value
from gcmc_teach.result import Result


def group_figure(
    graph: nx.Graph, weights: Mapping[tuple[Vertex, Vertex], float], group: Collection[Vertex]
) -> Figure:
    """A set on the graph, beside the weights with the pairs that it cuts."""
    figure, (left, right) = new_figure(
        [6, 5],
        height=4.6,
        title=f"This group of {len(group)} cuts {number(cut_value(graph, weights, group))}",
        legend=["in", "out", "edge", "inner edge", "cut"],
    )
    draw_graph(left, graph, group, title="The graph G says which sets are allowed")
    draw_weights(right, graph, weights, group, title="The weights c say what a set is worth")
    return figure


def _merged(tree: TreeDecomposition) -> TreeDecomposition:
    """The same decomposition, with each bag that lies inside a neighbour merged into it."""
    joined = nx.Graph()
    joined.add_nodes_from(tree.nodes)
    joined.add_edges_from((node, kid) for node in tree.nodes for kid in tree.children[node])
    while pair := next(
        ((a, b) for a in joined for b in joined[a] if tree.bags[a] <= tree.bags[b]), None
    ):
        joined.add_edges_from((pair[1], other) for other in list(joined[pair[0]]))
        joined.remove_edge(pair[1], pair[1])
        joined.remove_node(pair[0])
    return TreeDecomposition.from_edges({node: tree.bags[node] for node in joined}, joined.edges)


def decomposition_figure(graph: nx.Graph, tree: TreeDecomposition, vertex: Vertex) -> Figure:
    """The graph beside its bags, with those of one vertex lit. Repetitive bags are merged."""
    tree = _merged(tree)
    figure, (left, right) = new_figure(
        [5, 6],
        height=4.2,
        title=f"A tree of small bags: none holds more than {tree.width + 1} vertices",
        legend=[("focus", str(vertex)), ("focus bag", f"a bag that holds {vertex}")],
    )
    draw_graph(left, graph, focus=[vertex], title="The graph")
    lit = [node for node in tree.nodes if vertex in tree.bags[node]]
    draw_decomposition(
        right, tree, focus=lit, title="Its tree decomposition, with repetitive bags merged"
    )
    return figure


def chances_figure(result: Result, tossed: Collection[Vertex]) -> Figure:
    """The LP's probability for each vertex, beside a set that ignores the rest of its solution."""
    graph = result.graph
    pieces = list(nx.connected_components(graph.subgraph(tossed)))
    pieces.sort(key=lambda piece: (-len(piece), min(map(str, piece))))
    figure, (left, right) = new_figure(
        2,
        height=3.8,
        title="The LP gives probabilities, and a coin for each vertex is not enough",
        legend=["in", "out", "inner edge", ("violation", "cut off from the largest piece")],
    )
    draw_graph(
        left, graph, probabilities=chances(result.rounding), title="Probability of being in S"
    )
    stranded = set().union(*pieces[1:])
    title = f"Separate coins: {len(pieces)} piece{'' if len(pieces) == 1 else 's'}"
    draw_graph(right, graph, tossed, bad_vertices=stranded, title=title)
    return figure


def samples_figure(result: Result, samples: Sequence[Collection[Vertex]]) -> Figure:
    """Sets that Algorithm 1 drew, three to a row, each with its cut."""
    graph, rows = result.graph, max(1, -(-len(samples) // 3))
    figure, panels = new_figure(
        3,
        rows,
        height=0.8 + 2.3 * rows,
        title="Algorithm 1 draws different sets, good and bad, and every one is feasible",
        legend=["in", "out", "inner edge"],
    )
    short = {v: str(v)[:2] for v in graph}
    for ax, chosen in zip(panels, samples, strict=False):
        title = f"This set cuts {number(cut_value(graph, result.weights, chosen))}"
        draw_graph(ax, graph, chosen, labels=short, title=title)
    return figure


def _draw_half(ax: Axes, result: Result) -> None:
    """A point for each weighted pair: its z, and the probability that it is cut."""
    chart(ax, "z", "Pr[cut]", title="One against the other", left=34)
    ax.fill_between([0, 1], [0, 0.5], color=palette.FAINT, linewidth=0)
    ax.plot([0, 1], [0, 1], color=palette.MUTED, linewidth=0.8, linestyle="dotted")
    ax.plot([0, 1], [0, 0.5], color=palette.INK, linewidth=1.2)
    draw_labels(ax, [(0.97, 0.1)], ["no pair falls\nbelow z / 2"], ha="right", size=8.5)
    pairs = np.triu(result.weights) > 0
    points = np.column_stack([result.z[pairs], result.rounding.cut_probabilities[pairs]])
    places, counts = np.unique(points.round(3), axis=0, return_counts=True)
    few = len(places) <= 6
    ax.plot(*places.T, **line_style("exact", linestyle="none", markersize=7 if few else 4))
    for (z, p), count in zip(places, counts, strict=True) if few else ():
        spot = (z + 0.04, p + 0.075) if z > 0.2 else (z + 0.06, p - 0.06)
        text = f"{count} pair{'' if count == 1 else 's'}"
        draw_labels(ax, [spot], [text], ha="right" if z > 0.2 else "left", size=8.5, bold=True)
    ax.set(xlim=(-0.06, 1.06), ylim=(-0.12, 1.13))
    ax.set_xticks([0, 0.5, 1], ["0", "½", "1"])
    ax.set_yticks([0, 0.5, 1], ["0", "½", "1"])


def cut_probabilities_figure(result: Result) -> Figure:
    """The LP's z for each pair, the probability that Algorithm 1 cuts it, and the two compared."""
    figure, (left, middle, right) = new_figure(
        [10, 10, 7], title="Every pair is cut at least half as often as the LP says"
    )
    draw_heat_map(left, result.graph, result.z, "lp", title="What the LP says: z")
    exact = np.where(np.eye(len(result.graph)), np.nan, result.rounding.cut_probabilities)
    draw_heat_map(middle, result.graph, exact, title="What Algorithm 1 does: Pr[cut]")
    _draw_half(right, result)
    return figure


def _draw_ladder(ax: Axes, result: Result, optimum: Optimum) -> None:
    bars = [
        ("Algorithm 1, on average", result.expected_value, "exact"),
        ("the answer", result.value, "value"),
        ("the optimum", optimum.value, "optimum"),
        ("the LP's bound", result.upper_bound, "bound"),
    ]
    draw_bars(ax, bars, title="Weight cut", mark=("half the bound", result.upper_bound / 2))


def answer_figure(result: Result, optimum: Optimum) -> Figure:
    """The best set found, and its cut beside the optimum and the bound."""
    value, bound = number(result.value), number(result.upper_bound)
    figure, (left, right) = new_figure(
        [2, 1],
        height=4.2,
        title=f"The answer cuts {value}, and the LP proves that no feasible set cuts over {bound}",
        legend=["in", "out", "edge", "inner edge"],
    )
    draw_graph(left, result.graph, result.vertices)
    _draw_ladder(right, result, optimum)
    return figure
