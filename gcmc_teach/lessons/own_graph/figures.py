"""The still figures of lesson 14."""

import math
from collections.abc import Mapping

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gcmc_teach.figures import (
    bar_style,
    chart,
    draw_bars,
    draw_graph,
    draw_labels,
    draw_weights,
    new_figure,
    palette,
)
from gcmc_teach.instance import Weights, weight_matrix
from gcmc_teach.lp.preparation import SIZE_LIMIT
from gcmc_teach.lp.size import LPSize


def instance_figure(graph: nx.Graph, weights: Weights) -> Figure:
    """The graph beside its weights."""
    matrix = weight_matrix(graph, weights)
    figure, (left, right) = new_figure(
        [3, 2],
        height=4.4,
        title=f"{len(graph):,} vertices, {graph.number_of_edges():,} edges and "
        f"{(matrix > 0).sum() // 2:,} weighted pairs",
    )
    draw_graph(left, graph, title="The graph")
    draw_weights(right, graph, matrix, title="The weights: darker is heavier")
    return figure


def _draw_sizes(ax: Axes, columns: Mapping[str, int], title: str, left: float) -> None:
    """Bars on a fixed logarithmic scale, against the default limit."""
    chart(ax, "columns (logarithmic scale)", "", title=title, left=left)
    ax.grid(False)
    rows, limit = range(len(columns)), math.log10(SIZE_LIMIT)
    lengths = [min(math.log10(max(count, 1)), 7.5) for count in columns.values()]
    ax.axvspan(limit, 10, color=palette.FAINT, linewidth=0)
    ax.barh(rows, lengths, 0.62, **bar_style("lp"))
    texts = [f"{count:,}" if count < 10**8 else f"{count:.0e}" for count in columns.values()]
    ends = [(length + 0.1, row) for row, length in enumerate(lengths)]
    draw_labels(ax, ends, texts, ha="left", bold=True, size=8.5)
    draw_labels(ax, [(9.9, -0.75)], ["over the limit"], ha="right", size=8, colour=palette.MUTED)
    ax.set(xlim=(0, 10), ylim=(len(columns) - 0.5, -1.1))
    ax.set_xticks([0, 3, 6], ["1", "1,000", "1,000,000"])
    ax.set_yticks(rows, list(columns))


def sizes_figure(sizes: Mapping[str, LPSize]) -> Figure:
    """The columns of both LPs, for each named case."""
    figure, panels = new_figure(
        2, height=1.4 + 0.35 * len(sizes), title="One graph, and LPs of very different sizes"
    )
    for ax, form in zip(panels, ("paper", "lean"), strict=True):
        columns = {name.replace("_", " "): getattr(size, form) for name, size in sizes.items()}
        _draw_sizes(ax, columns, f"The {form} LP", left=84)
    return figure


def bounds_figure(cases: Mapping[str, tuple[float, Mapping[str, float]]]) -> Figure:
    """For each named case, a cut beside upper bounds. Those with "LP" in their name are ours."""
    figure, panels = new_figure(
        len(cases), height=3.2, title="The optimum lies between the cut and the least of the bounds"
    )
    for ax, (title, (value, bounds)) in zip(panels, cases.items(), strict=True):
        bars = [(name, b, "bound" if "LP" in name else "other") for name, b in bounds.items()]
        draw_bars(ax, [("the cut found", value, "value"), *bars], title=title)
    return figure
