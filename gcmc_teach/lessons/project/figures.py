"""The figures of the project, and the table of its measurements."""

from collections.abc import Sequence, Set
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import axes_view, dot, half_line_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.figures import Table
from gcmc_teach.lessons.project.assembly import Measurement


def example_figure(graph: nx.Graph, tree: TreeDecomposition, chosen: Set[Any]) -> StillFigure:
    """A set in a graph, beside the graph's decomposition."""
    figure = StillFigure("A dominating set, and the tree that it is passed up", ["in", "out"])
    left, right = figure.band([1, 1], 200)
    graph_view(left, graph, chosen, title="")
    tree_view(right, tree, numbered=True)
    return figure


def survey_table(survey: Sequence[Measurement]) -> Table:
    """The numbers that are the same whichever optimum of the LP was found."""
    rows = [(m.seed, m.feasible_sets, m.optimum, float(m.bound)) for m in survey]
    return Table(["seed", "feasible sets", "optimum", "LP's bound"], rows, digits=2)


def survey_figure(survey: Sequence[Measurement]) -> StillFigure:
    """Every pair's chance of being cut against its z, and each instance's two ratios."""
    pairs = [pair for m in survey for pair in m.pairs]
    figure = StillFigure("A pair can lose half of its z, and a whole cut loses less")
    left, right = figure.band([2, 3], 260)
    title = f"Every pair. Least A / D: {min(least for _, _, least in pairs):.3f}"
    place = half_line_view(left, title=title)
    for z, chance in sorted({(round(z, 3), round(chance, 3)) for z, chance, _ in pairs}):
        dot(left, place(z, chance))

    worst = min(m.over_bound for m in survey), min(m.over_optimum for m in survey)
    seeds = sorted(m.seed for m in survey)
    place = axes_view(
        right,
        title="Least mean cut: {:.3f} of the bound (◆), {:.3f} of the optimum (▲)".format(*worst),
        xlabel="seed",
        ylabel="ratio",
        xticks=sorted({*seeds[:: 1 + len(seeds) // 16], seeds[-1]}),
        yticks=(0, 0.25, 0.5, 0.75, 1),
        xmargin=0.6,
    )
    right.line([place(seeds[0] - 0.6, 0.5), place(seeds[-1] + 0.6, 0.5)], stroke="violation")
    right.text(place(seeds[-1] + 0.5, 0.44), "the guarantee", size=10.5, anchor="end")
    for m in survey:
        dot(right, place(m.seed - 0.15, m.over_bound), "lp")
        dot(right, place(m.seed + 0.15, m.over_optimum), "sampled")
    return figure
