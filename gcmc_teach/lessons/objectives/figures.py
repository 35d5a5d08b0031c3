"""The still figures of lesson 13."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from gcmc_teach.explorer.optimal_solution import chances
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.figures import palette
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes, write
from gcmc_teach.lessons.objectives.instances import Gates
from gcmc_teach.submodular import SubmodularResult

_CLAIMED = 1 - 1 / math.e


def gap_figure(sizes: Sequence[int] = (2, 4)) -> StillFigure:
    """The chance of "at least one of k", under the best coupling and under independence."""
    figure = StillFigure(
        "Independence loses most where the marginals sum to 1",
        [("lp", "the best joint distribution"), ("exact", "independent draws")],
    )
    for sheet, k in zip(figure.band([1] * len(sizes), 235), sizes, strict=True):
        figure.plot(
            sheet,
            partial(_draw_gap, k),
            xlabel="each vertex's probability of being in S",
            ylabel="Pr[at least one in S]",
            title=f"{k} vertices",
        )
    return figure


def _draw_gap(k: int, ax: Axes) -> None:
    p = np.union1d(np.linspace(0, 1, 101), [1 / k])
    best, independent = np.minimum(1, k * p), 1 - (1 - p) ** k
    ax.fill_between(p, independent, best, color=palette.FAINT, linewidth=0)
    worst = int(np.searchsorted(p, 1 / k))
    ax.plot(p, best, **line_style("lp", markevery=[worst]))
    ax.plot(p, independent, **line_style("exact", markevery=[worst]))
    ax.set(xlim=(0, 1), ylim=(0, 1.04))
    share = f"{k**k - (k - 1) ** k}/{k**k} of the best"
    write(ax, 1 / k + 0.025, independent[worst] - 0.03, share, ha="left")


def gates_figure(instance: Gates) -> StillFigure:
    """The gates' graph, with each vertex's share of the sets, beside its decomposition."""
    graph, tree, _, sets = instance
    figure = StillFigure(
        "The term splits at the root, and again under each gate",
        ["edge", ("focus bag", "the term splits here")],
    )
    left, right = figure.band([4, 5], 250)
    shares = {v: sum(v in chosen for chosen in sets) / len(sets) for v in graph}
    graph_view(left, graph, probabilities=shares, title="The graph, with the LP's Pr[v ∈ S]")
    splits = {node: "focus" for node in tree.nodes if len(tree.children[node]) == 2}
    tree_view(right, tree, styles=splits, title="The decomposition", direction="down")
    return figure


def twins_figure(result: SubmodularResult) -> StillFigure:
    """The gates with their twins, shaded by the solution that the solver returned."""
    figure = StillFigure("The light terms leave the solver no choice of Pr[v ∈ S]")
    graph = result.rounding.histories.tables.graph
    graph_view(figure.band([1], 220)[0], graph, probabilities=chances(result.rounding))
    return figure


def levels_figure(shares: Mapping[int, float]) -> StillFigure:
    """Algorithm 1's share of the LP's value at each number of levels, with the proven floor."""

    def draw(ax: Axes) -> None:
        levels = np.array(list(shares))
        ax.plot(levels, 1 / (levels + 1), **line_style("other"))
        ax.plot(levels, list(shares.values()), **line_style("exact"))
        for d, share in shares.items():
            write(ax, d, share + (0.06 if share > _CLAIMED else -0.06), f"{float(share):.3f}")
        ax.set(xticks=levels, yticks=[0, 0.25, 0.5, 0.75, 1])
        ax.set(xlim=(min(shares) - 0.3, max(shares) + 0.3), ylim=(0, 1.05))
        ax.axhline(_CLAIMED, color=palette.INK, linewidth=0.9, linestyle=(0, (1, 2)))
        write(ax, max(shares) + 0.3, _CLAIMED + 0.01, "1 − 1/e", ha="right", va="bottom")

    figure = StillFigure(
        "With every level, Algorithm 1 keeps less of the term",
        [("exact", "Algorithm 1 on the gates"), ("other", "1/(d + 1), proved below for any term")],
    )
    (sheet,) = figure.band([1], 275)
    xlabel = "levels d (the term has 2ᵈ vertices)"
    figure.plot(sheet, draw, xlabel=xlabel, ylabel="expected value ÷ LP value", left=60)
    return figure
