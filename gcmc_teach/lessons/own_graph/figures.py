"""The still figures of lesson 14."""

import math
from collections.abc import Mapping

import networkx as nx

from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.weights import weights_view
from gcmc_teach.instance import Weights, weight_matrix
from gcmc_teach.lp.preparation import SIZE_LIMIT
from gcmc_teach.lp.size import LPSize


def instance_figure(graph: nx.Graph, weights: Weights) -> StillFigure:
    """The graph beside its weights."""
    matrix = weight_matrix(graph, weights)
    figure = StillFigure(
        f"{len(graph):,} vertices, {graph.number_of_edges():,} edges and "
        f"{(matrix > 0).sum() // 2:,} weighted pairs"
    )
    left, right = figure.band([3, 2], 360)
    graph_view(left, graph, title="The graph")
    weights_view(right, graph, matrix, title="The weights: darker is heavier")
    return figure


def sizes_figure(sizes: Mapping[str, LPSize]) -> StillFigure:
    """The columns of both LPs, for each named case."""
    figure = StillFigure("One graph, and LPs of very different sizes")
    sheets = figure.band([1, 1], 46 + 42 * len(sizes))
    for sheet, form in zip(sheets, ("paper", "lean"), strict=True):
        counts = {name.replace("_", " "): getattr(size, form) for name, size in sizes.items()}
        bars = [
            Bar(name, math.log10(max(n, 1)), "lp", text=f"{n:,}" if n < 10**8 else f"{n:.0e}")
            for name, n in counts.items()
        ]
        bars_view(
            sheet,
            bars,
            title=f"Columns of the {form} LP, on a logarithmic scale",
            limit=7.5,
            tracks=False,
            mark=(f"the limit, {SIZE_LIMIT:,}", math.log10(SIZE_LIMIT)),
        )
    return figure
