"""The still figures of lesson 00."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial

import networkx as nx
import numpy as np

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exact import Optimum
from gcmc_teach.explorer.optimal_solution import chances
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.matrix import chances_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.weights import weights_view
from gcmc_teach.figures import palette
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes, write
from gcmc_teach.figures.text import number
from gcmc_teach.instance import Vertex, cut_value
from gcmc_teach.result import Result


def group_figure(
    graph: nx.Graph, weights: Mapping[tuple[Vertex, Vertex], float], group: Collection[Vertex]
) -> StillFigure:
    """A set on the graph, beside the weights with the pairs that it cuts."""
    title = f"This group of {len(group)} cuts {number(cut_value(graph, weights, group))}"
    figure = StillFigure(title, ["in", "out", "edge", "inner edge", "cut"])
    left, right = figure.band([6, 5], 370)
    graph_view(left, graph, group, title="The graph G says which sets are allowed")
    weights_view(right, graph, weights, group, title="The weights c say what a set is worth")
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


def decomposition_figure(graph: nx.Graph, tree: TreeDecomposition, vertex: Vertex) -> StillFigure:
    """The graph beside its bags, with those of one vertex lit. Repetitive bags are merged."""
    tree = _merged(tree)
    figure = StillFigure(
        f"A tree of small bags: none holds more than {tree.width + 1} vertices",
        [("focus", str(vertex)), ("focus bag", f"a bag that holds {vertex}")],
    )
    left, right = figure.band([5, 6], 315)
    graph_view(left, graph, focus=[vertex], title="The graph")
    lit = {node: "focus" for node in tree.nodes if vertex in tree.bags[node]}
    tree_view(right, tree, styles=lit, title="Its tree decomposition, with repetitive bags merged")
    return figure


def chances_figure(result: Result, tossed: Collection[Vertex]) -> StillFigure:
    """The LP's probability for each vertex, beside a set that ignores the rest of its solution."""
    graph = result.graph
    pieces = list(nx.connected_components(graph.subgraph(tossed)))
    pieces.sort(key=lambda piece: (-len(piece), min(map(str, piece))))
    figure = StillFigure(
        "The LP gives probabilities, and a coin for each vertex is not enough",
        ["in", "out", "inner edge", ("violation", "cut off from the largest piece")],
    )
    left, right = figure.band([1, 1], 280)
    inclusion = chances(result.rounding)
    doubts = {v: f"{p:.2f}" for v, p in inclusion.items() if 0.005 <= p < 0.995}
    graph_view(
        left, graph, probabilities=inclusion, notes=doubts, title="Probability of being in S"
    )
    stranded = [v for v in graph if any(v in piece for piece in pieces[1:])]
    title = f"Separate coins: {len(pieces)} piece{'' if len(pieces) == 1 else 's'}"
    graph_view(right, graph, tossed, bad_vertices=stranded, title=title)
    return figure


def samples_figure(result: Result, samples: Sequence[Collection[Vertex]]) -> StillFigure:
    """Sets that Algorithm 1 drew, three to a row, each with its cut."""
    graph = result.graph
    figure = StillFigure(
        "Algorithm 1 draws different sets, good and bad, and every one is feasible",
        ["in", "out", "inner edge"],
    )
    short = {v: str(v)[:2] for v in graph}
    for sheet, chosen in zip(figure.grid(len(samples), 3, 208), samples, strict=True):
        title = f"This set cuts {number(cut_value(graph, result.weights, chosen))}"
        graph_view(sheet, graph, chosen, labels=short, title=title)
    return figure


def _draw_half(ax: Axes, result: Result) -> None:
    """A point for each weighted pair: its z, and the probability that it is cut."""
    ax.fill_between([0, 1], [0, 0.5], color=palette.tint("violation", 0.12), linewidth=0)
    ax.plot([0, 1], [0, 1], color=palette.MUTED, linewidth=0.8, linestyle="dashed")
    ax.plot([0, 1], [0, 0.5], color=palette.VIOLATION, linewidth=1.4)
    write(ax, 0.98, 0.08, "no pair falls\nbelow z / 2", ha="right", fontsize=8.5)
    pairs = np.triu(result.weights) > 0
    points = np.column_stack([result.z[pairs], result.rounding.cut_probabilities[pairs]])
    places, counts = np.unique(points.round(3), axis=0, return_counts=True)
    few = len(places) <= 6
    ax.plot(*places.T, **line_style("exact", linestyle="none", markersize=7 if few else 4))
    for (z, p), count in zip(places, counts, strict=True) if few else ():
        x, y, side = (z + 0.04, p + 0.06, "right") if z > 0.2 else (z + 0.06, p - 0.06, "left")
        text = f"{count} pair{'' if count == 1 else 's'}"
        write(ax, x, y, text, ha=side, fontsize=8.5, weight="bold")
    ax.set(xlim=(-0.06, 1.06), ylim=(-0.12, 1.13))
    ax.set_xticks([0, 0.5, 1], ["0", "½", "1"])
    ax.set_yticks([0, 0.5, 1], ["0", "½", "1"])


def cut_probabilities_figure(result: Result) -> StillFigure:
    """The LP's z for each pair, the probability that Algorithm 1 cuts it, and the two compared."""
    figure = StillFigure("Every pair is cut at least half as often as the LP says")
    left, middle, right = figure.band([10, 10, 6.4], 325)
    vertices = list(result.graph)
    chances_view(left, vertices, result.lp_cut, "lp", title="What the LP says: z")
    title = "What Algorithm 1 does: Pr[cut]"
    chances_view(middle, vertices, result.cut_probability, "exact", title=title)
    title, draw = "One against the other", partial(_draw_half, result=result)
    figure.plot(right, draw, xlabel="z", ylabel="Pr[cut]", title=title, left=40)
    return figure


def answer_figure(result: Result, optimum: Optimum) -> StillFigure:
    """The best set found, and its cut beside the optimum and the bound."""
    value, bound = number(result.value), number(result.upper_bound)
    figure = StillFigure(
        f"The answer cuts {value}, and the LP proves that no feasible set cuts over {bound}",
        ["in", "out", "edge", "inner edge"],
    )
    left, right = figure.band([2, 1], 315)
    graph_view(left, result.graph, result.vertices, title="The answer")
    bars = [
        Bar("Algorithm 1, on average", result.expected_value, "exact"),
        Bar("the answer", result.value, "value"),
        Bar("the optimum", optimum.value, "ink"),
        Bar("the LP's bound", result.upper_bound, "lp"),
    ]
    bars_view(
        right,
        bars,
        title="Weight cut",
        mark=("half the bound", result.upper_bound / 2),
        tracks=False,
    )
    return figure
