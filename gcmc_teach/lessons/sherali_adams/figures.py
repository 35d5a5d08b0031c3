"""The still figures of lesson 06."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gcmc_teach.exact import brute_force
from gcmc_teach.figures import (
    chart,
    draw_graph,
    draw_heat_map,
    draw_labels,
    draw_weight_arcs,
    draw_weights,
    line_style,
    new_figure,
    palette,
    set_text,
)
from gcmc_teach.figures.canvas import blank_panel, panel_size
from gcmc_teach.figures.marks import draw_boxes, number
from gcmc_teach.lp.hierarchy import Hierarchy, solve_levels
from gcmc_teach.runtime.words import in_order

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


def _draw_pair(ax: Axes, u: Any, v: Any, table: Mapping[frozenset, Any]) -> None:
    width, height = blank_panel(ax, f"The window {set_text([u, v])}")
    grid = np.array([[table.get(frozenset(a + b), 0) for b in ([], [v])] for a in ([], [u])])
    x, y = width / 2 + np.array([-50, -14, 22, 56]), height / 2 + np.array([48, 18, -18, -48])
    cells = [(x[1 + j], y[1 + i]) for i in (0, 1) for j in (0, 1)]
    fills = [palette.tint(palette.LP, float(p)) for p in grid.flat]
    draw_boxes(ax, cells, [(17, 17)] * 4, [palette.Look(f, palette.MUTED) for f in fills], radius=2)
    draw_labels(ax, cells, map(_chance, grid.flat), size=10)
    heads = [(x[0], y[1]), (x[0], y[2]), (x[1], y[0]), (x[2], y[0])]
    names = [f"{u} out", f"{u} in", f"{v} out", f"{v} in"]
    draw_labels(ax, heads, names, colour=[palette.INK, palette.IN_S] * 2)
    margins = [(x[3], y[1]), (x[3], y[2]), (x[1], y[3]), (x[2], y[3]), (x[3], y[0]), (x[0], y[3])]
    sums = [*map(_chance, [*grid.sum(axis=1), *grid.sum(axis=0)]), "sum", "sum"]
    draw_labels(ax, margins, sums, colour=palette.MUTED)


def _chance(p: Any) -> str:
    return f"{float(p):.2g}"


def pair_tables_figure(local: Local, weights: Mapping[Any, float]) -> Figure:
    """A best cut of three vertices, beside the local distribution of each pair."""
    vertices = in_order(frozenset().union(*local))
    pairs = list(combinations(vertices, 2))
    claim = sum(c * _z(local, *pair) for pair, c in weights.items())
    figure, (left, *panels) = new_figure(
        1 + len(pairs),
        height=2.9,
        title=f"The local distributions agree on each vertex, and promise a cut of {number(claim)}",
        legend=["in", "out", "cut arc", "uncut arc"],
    )
    best, title = _best_set(vertices, weights)
    draw_weight_arcs(left, draw_graph(left, _ring(vertices), best, title=title), weights, best)
    for ax, (u, v) in zip(panels, pairs, strict=True):
        _draw_pair(ax, u, v, local[frozenset([u, v])])
    return figure


def _z(local: Local, u: Any, v: Any) -> float:
    return float(sum(p for part, p in local[frozenset([u, v])].items() if len(part) == 1))


def _draw_levels(ax: Axes, hierarchy: Hierarchy) -> None:
    levels, optimum = list(hierarchy.levels), hierarchy.optimum
    bounds = [level.bound for level in hierarchy.levels.values()]
    chart(ax, "level: the vertices in one window", "weight cut", title="The bound at each level")
    ax.axhline(optimum, **line_style("optimum", marker="none", linewidth=1.1))
    ax.plot([levels[0] - 0.25], [optimum], **line_style("optimum"))
    ax.plot(levels, bounds, **line_style("bound", markersize=6))
    top = 1.18 * max(bounds[0], 1)
    ax.set(xlim=(1.5, levels[-1] + 0.5), ylim=(0, top), xticks=levels)
    places = [(r, bound + 0.085 * top) for r, bound in zip(levels, bounds, strict=True)]
    draw_labels(ax, places, map(number, bounds), size=8.5)


def levels_figure(vertices: Sequence[Any], weights: Mapping[Any, float]) -> Figure:
    """A best cut when every set is feasible, beside the bound at each level."""
    hierarchy = solve_levels(_ring(vertices), weights)
    exact = min(r for r, at in hierarchy.levels.items() if at.bound < hierarchy.optimum + 1e-6)
    figure, (left, right) = new_figure(
        [2, 3],
        title=f"The bound first meets the optimum at level {exact}",
        legend=["cut", "bound", "optimum"],
    )
    best, title = _best_set(vertices, weights)
    draw_weights(left, vertices, weights, best, title=title)
    _draw_levels(right, hierarchy)
    return figure


def conditioning_figure(stages: Mapping[str, Local]) -> Figure:
    """Each vertex's probability of being in S, in a panel for each named solution."""
    figure, panels = new_figure(
        len(stages),
        height=2.9,
        title="Each condition settles a vertex, moves the others, and costs a level",
        legend=[("in", "surely in S"), ("out", "surely not in S"), ("focus", "just settled")],
    )
    settled: set[Any] = set()
    for ax, (name, local) in zip(panels, stages.items(), strict=True):
        vertices = in_order(frozenset().union(*local))
        chances = {v: float(local[frozenset([v])].get(frozenset([v]), 0)) for v in vertices}
        new = {v for v, p in chances.items() if min(p, 1 - p) < 1e-9} - settled
        settled |= new
        title = f"{name}: level {max(map(len, local))}"
        draw_graph(ax, _ring(vertices), probabilities=chances, focus=new, title=title)
        half = np.divide(panel_size(ax), 2)
        draw_boxes(ax, [half], [half], [palette.Look("none", palette.FAINT)], radius=4, zorder=0)
    return figure


def rounding_figure(local: Local, drawn: Mapping[frozenset, Any], first: Any) -> Figure:
    """What a solution promises each pair, beside what the distribution `drawn` gives it."""
    vertices = in_order(frozenset().union(*local))

    def cut(u: Any, v: Any) -> float:
        return float(sum(p for chosen, p in drawn.items() if (u in chosen) != (v in chosen)))

    figure, (left, right) = new_figure(
        2,
        height=3.0,
        title=f"Vertex {first} is drawn first, and its pairs get just what they were promised",
    )
    draw_heat_map(left, vertices, lambda u, v: _z(local, u, v), "lp", title="z, as promised")
    draw_heat_map(right, vertices, cut, "exact", title="The probability of being cut")
    return figure
