"""The still figures of lesson 01."""

from collections.abc import Mapping, Sequence, Set

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gcmc_teach.constraints.faults import ADJECTIVES, Fault, find_fault
from gcmc_teach.figures import (
    chart,
    draw_bars,
    draw_graph,
    draw_weight_arcs,
    draw_weights,
    line_style,
    new_figure,
    set_text,
)
from gcmc_teach.figures.legend import Entry
from gcmc_teach.instance import Vertex, cut_value
from gcmc_teach.lessons.problem.explorers.by_hand import (
    Pairs,
)

_FAULTS = [("bad edge", "edge at fault"), ("violation", "vertex at fault")]


def _draw_verdict(ax: Axes, graph: nx.Graph, constraint: str, chosen: Set[Vertex]) -> Fault:
    fault, name = find_fault(graph, constraint, chosen), ADJECTIVES[constraint]
    title = f"Not {name}: {fault.reason}" if fault.reason else f"{set_text(chosen)} is {name}"
    draw_graph(ax, graph, chosen, title=title, bad_vertices=fault.vertices, bad_edges=fault.edges)
    return fault


def draw_instance(graph: nx.Graph, weights: Pairs, chosen: Set[Vertex] | None = None) -> Figure:
    """The graph beside the weights. Given a set, mark it and the pairs that it cuts."""
    legend: list[Entry]
    title = "Two separate things on the same vertices"
    caption, legend = "The weights c", ["edge", ("cut", "weighted pair")]
    if chosen is not None:
        title = f"S = {set_text(chosen)} cuts {cut_value(graph, weights, chosen):g}"
        caption, legend = "The weights c, with the cut pairs boxed", ["in", "out", "cut"]
    figure, (left, right) = new_figure([3, 2], height=3.2, title=title, legend=legend)
    draw_graph(left, graph, chosen or (), title="The graph G")
    draw_weights(right, graph, weights, chosen, title=caption)
    return figure


def draw_sets(graph: nx.Graph, sets: Mapping[str, Set[Vertex]], title: str) -> Figure:
    """One set for each constraint named, with whatever breaks the constraint marked."""
    broken = any(find_fault(graph, name, chosen).reason for name, chosen in sets.items())
    legend: list[Entry] = ["in", "out", "inner edge", *(_FAULTS if broken else [])]
    rows = max(1, (len(sets) + 1) // 2)
    figure, panels = new_figure(2, rows, height=0.8 + 1.8 * rows, title=title, legend=legend)
    for ax, (constraint, chosen) in zip(panels, sets.items(), strict=False):
        _draw_verdict(ax, graph, constraint, chosen)
    return figure


def draw_cuts(
    graph: nx.Graph, weights: Pairs, sets: Mapping[str, Set[Vertex]], title: str
) -> Figure:
    """Sets side by side, each under its caption, with the weighted pairs as arcs."""
    legend = ["in", "out", "edge", "cut arc", "uncut arc"]
    figure, panels = new_figure(max(1, len(sets)), height=3.7, title=title, legend=legend)
    for ax, (caption, chosen) in zip(panels, sets.items(), strict=False):
        value = cut_value(graph, weights, chosen)
        positions = draw_graph(ax, graph, chosen, title=f"{caption} cuts {value:g}")
        draw_weight_arcs(ax, positions, weights, chosen)
    return figure


def draw_shares(sizes: Sequence[int], shares: Mapping[str, Sequence[float]]) -> Figure:
    """For each constraint, the chance that fair coins give a feasible set on a path."""
    figure, (ax,) = new_figure(
        height=3.1, title="The longer the path, the less often coins give a feasible set"
    )
    chart(ax, "vertices on the path", "probability of a feasible set")
    # Independent set and vertex cover coincide, so one mark sits inside the other.
    marks = [
        ("s", 8, "white", "-"),
        ("o", 3.5, None, "-"),
        ("^", 6, None, "--"),
        ("v", 6, "white", ":"),
    ]
    for (name, values), (marker, size, face, dashes) in zip(shares.items(), marks, strict=False):
        style = line_style("exact", marker=marker, markersize=size, mfc=face, linestyle=dashes)
        ax.plot(sizes, values, label=name.replace("_", " "), clip_on=False, **style)
    ax.set(ylim=(0, 1), xticks=list(sizes))
    ax.legend(frameon=False, fontsize=9, handlelength=3)
    return figure


def draw_relaxation(
    graph: nx.Graph, weights: Pairs, x: Mapping[Vertex, float], bound: float, optimum: float
) -> Figure:
    """The LP's value of x at each vertex, and its bound beside the optimum."""
    title = f"The plain LP promises {bound:g}, and the best set cuts {optimum:g}"
    figure, (left, right) = new_figure([3, 2], height=2.6, title=title)
    draw_graph(left, graph, probabilities=x, title="The LP's value of x at each vertex")
    bars = [
        ("total weight", sum(weights.values()), "other"),
        ("the LP's bound", bound, "bound"),
        ("optimum", optimum, "optimum"),
    ]
    draw_bars(right, bars)
    return figure
