"""The still figures of lesson 06."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from gcmc_teach.exact import brute_force
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.coins import coins_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.matrix import chances_view
from gcmc_teach.explorer.views.weights import arcs_view, weights_view
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes, write
from gcmc_teach.figures.text import number
from gcmc_teach.lp.hierarchy import Hierarchy, solve_levels
from gcmc_teach.runtime.words import in_order, set_text

Local: TypeAlias = Mapping[frozenset, Mapping[frozenset, Any]]


def _ring(vertices: Sequence[Any]) -> nx.Graph:
    """The vertices on a circle, with no edges."""
    turns = 2 * np.pi * np.arange(len(vertices)) / len(vertices)
    places = {v: (np.sin(turn), np.cos(turn)) for v, turn in zip(vertices, turns, strict=True)}
    graph = nx.Graph(positions=places)
    graph.add_nodes_from(vertices)
    return graph


def _best_set(vertices: Sequence[Any], weights: Mapping[Any, float]) -> tuple[frozenset, str]:
    """A best set when there is no constraint, and a title for it."""
    best = brute_force(_ring(vertices), weights, "independent_set")  # There are no edges.
    return best.vertices, f"A best set, {set_text(best.vertices)}, cuts {number(best.value)}"


def pair_tables_figure(local: Local, weights: Mapping[Any, float]) -> StillFigure:
    """A best cut of three vertices, beside the local distribution of each pair."""
    vertices = in_order(frozenset().union(*local))
    pairs = list(combinations(vertices, 2))
    claim = sum(c * _z(local, *pair) for pair, c in weights.items())
    figure = StillFigure(
        f"The local distributions agree on each vertex, and promise a cut of {number(claim)}",
        ["in", "out", "cut arc", "uncut arc"],
    )
    left, *sheets = figure.band([1] * (1 + len(pairs)), 175)
    best, title = _best_set(vertices, weights)
    arcs_view(left, graph_view(left, _ring(vertices), best, title=title), weights, best)
    for sheet, (u, v) in zip(sheets, pairs, strict=True):
        table = local[frozenset([u, v])]
        joint = {
            (x, y): float(table.get(frozenset([u] * x + [v] * y), 0))
            for x in (0, 1)
            for y in (0, 1)
        }
        title = f"The window {set_text([u, v])}"
        coins_view(sheet, joint, title=title, colour="lp", names=(u, v), sides=(" out", " in"))
    return figure


def _z(local: Local, u: Any, v: Any) -> float:
    return float(sum(p for part, p in local[frozenset([u, v])].items() if len(part) == 1))


def _draw_levels(ax: Axes, hierarchy: Hierarchy) -> None:
    levels, optimum = list(hierarchy.levels), hierarchy.optimum
    bounds = [level.bound for level in hierarchy.levels.values()]
    ax.axhline(optimum, **line_style("optimum", marker="none", linewidth=1.1))
    ax.plot([levels[0] - 0.25], [optimum], **line_style("optimum"))
    ax.plot(levels, bounds, **line_style("bound", markersize=6))
    top = 1.18 * max(bounds[0], 1)
    ax.set(xlim=(1.5, levels[-1] + 0.5), ylim=(0, top), xticks=levels)
    for level, bound in zip(levels, bounds, strict=True):
        write(ax, level, bound + 0.085 * top, number(bound))


def levels_figure(vertices: Sequence[Any], weights: Mapping[Any, float]) -> StillFigure:
    """A best cut when every set is feasible, beside the bound at each level."""
    hierarchy = solve_levels(_ring(vertices), weights)
    exact = min(r for r, at in hierarchy.levels.items() if at.bound < hierarchy.optimum + 1e-6)
    figure = StillFigure(
        f"The bound first meets the optimum at level {exact}", ["cut", "bound", "optimum"]
    )
    left, right = figure.band([2, 3], 260)
    best, title = _best_set(vertices, weights)
    weights_view(left, vertices, weights, best, title=title)
    figure.plot(
        right,
        lambda ax: _draw_levels(ax, hierarchy),
        xlabel="level: the vertices in one window",
        ylabel="weight cut",
        title="The bound at each level",
    )
    return figure


def rounding_figure(local: Local, drawn: Mapping[frozenset, Any], first: Any) -> StillFigure:
    """What a solution promises each pair, beside what the distribution `drawn` gives it."""
    vertices = in_order(frozenset().union(*local))

    def cut(u: Any, v: Any) -> float:
        return float(sum(p for chosen, p in drawn.items() if (u in chosen) != (v in chosen)))

    figure = StillFigure(
        f"Vertex {first} is drawn first, and its pairs get just what they were promised"
    )
    left, right = figure.band([1, 1], 245)
    chances_view(left, vertices, lambda u, v: _z(local, u, v), "lp", title="z, as promised")
    chances_view(right, vertices, cut, "exact", title="The probability of being cut")
    return figure
