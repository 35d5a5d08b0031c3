"""The still figures of lesson 01."""

from collections.abc import Mapping, Sequence, Set

import networkx as nx

from gcmc_teach.constraints.faults import ADJECTIVES, find_fault
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.legend import Entry
from gcmc_teach.explorer.views.weights import arcs_view, weights_view
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes
from gcmc_teach.instance import Vertex, cut_value
from gcmc_teach.lessons.problem.explorers.by_hand import (
    Pairs,
)
from gcmc_teach.runtime.words import set_text

_FAULTS = [("bad edge", "edge at fault"), ("violation", "vertex at fault")]


def draw_instance(
    graph: nx.Graph, weights: Pairs, chosen: Set[Vertex] | None = None
) -> StillFigure:
    """The graph beside the weights. Given a set, mark it and the pairs that it cuts."""
    legend: list[Entry]
    title = "Two separate things on the same vertices"
    caption, legend = "The weights c", ["edge", "weight"]
    if chosen is not None:
        title = f"S = {set_text(chosen)} cuts {cut_value(graph, weights, chosen):g}"
        caption, legend = "The weights c, with the cut pairs boxed", ["in", "out", "cut"]
    figure = StillFigure(title, legend)
    left, right = figure.band([3, 2], 225)
    graph_view(left, graph, chosen or (), title="The graph G")
    weights_view(right, graph, weights, chosen, title=caption)
    return figure


def draw_sets(graph: nx.Graph, sets: Mapping[str, Set[Vertex]], title: str) -> StillFigure:
    """One set for each constraint named, with whatever breaks the constraint marked."""
    faults = {name: find_fault(graph, name, chosen) for name, chosen in sets.items()}
    broken = any(fault.reason for fault in faults.values())
    figure = StillFigure(title, ["in", "out", "inner edge", *(_FAULTS if broken else [])])
    for sheet, (constraint, chosen) in zip(
        figure.grid(len(sets), 2, 165), sets.items(), strict=True
    ):
        fault, name = faults[constraint], ADJECTIVES[constraint]
        verdict = f"Not {name}: {fault.reason}" if fault.reason else f"{set_text(chosen)} is {name}"
        graph_view(
            sheet, graph, chosen, title=verdict, bad_vertices=fault.vertices, bad_edges=fault.edges
        )
    return figure


def draw_cuts(
    graph: nx.Graph, weights: Pairs, sets: Mapping[str, Set[Vertex]], title: str
) -> StillFigure:
    """Sets side by side, each under its caption, with the weighted pairs as arcs."""
    figure = StillFigure(title, ["in", "out", "edge", "cut arc", "uncut arc"])
    sheets = figure.band([1] * max(1, len(sets)), 270)
    for sheet, (caption, chosen) in zip(sheets, sets.items(), strict=False):
        value = cut_value(graph, weights, chosen)
        places = graph_view(sheet, graph, chosen, title=f"{caption} cuts {value:g}")
        arcs_view(sheet, places, weights, chosen)
    return figure


def draw_shares(sizes: Sequence[int], shares: Mapping[str, Sequence[float]]) -> StillFigure:
    """For each constraint, the chance that fair coins give a feasible set on a path."""

    def draw(ax: Axes) -> None:
        # Independent set and vertex cover coincide, so one mark sits inside the other.
        marks = [
            ("s", 8, "white", "-"),
            ("o", 3.5, None, "-"),
            ("^", 6, None, "--"),
            ("v", 6, "white", ":"),
        ]
        for (name, values), (marker, size, face, dashes) in zip(
            shares.items(), marks, strict=False
        ):
            style = line_style("exact", marker=marker, markersize=size, mfc=face, linestyle=dashes)
            ax.plot(sizes, values, label=name.replace("_", " "), clip_on=False, **style)
        ax.set(ylim=(0, 1), xticks=list(sizes))
        ax.legend(frameon=False, fontsize=9, handlelength=3)

    figure = StillFigure("The longer the path, the less often coins give a feasible set")
    (sheet,) = figure.band([1], 260)
    figure.plot(sheet, draw, xlabel="vertices on the path", ylabel="probability of a feasible set")
    return figure


def draw_relaxation(
    graph: nx.Graph, weights: Pairs, x: Mapping[Vertex, float], bound: float, optimum: float
) -> StillFigure:
    """The LP's value of x at each vertex, and its bound beside the optimum."""
    figure = StillFigure(f"The plain LP promises {bound:g}, and the best set cuts {optimum:g}")
    left, right = figure.band([3, 2], 195)
    graph_view(left, graph, probabilities=x, title="The LP's value of x at each vertex")
    bars = [
        Bar("total weight", sum(weights.values()), "muted"),
        Bar("the LP's bound", bound, "lp"),
        Bar("optimum", optimum, "ink"),
    ]
    bars_view(right, bars, title="Weight cut", tracks=False)
    return figure
