"""The still figures of lesson 13."""

import math
from collections.abc import Collection, Mapping, Sequence

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator

from gcmc_teach.explorer.optimal import chances
from gcmc_teach.figures import (
    chart,
    draw_bars,
    draw_decomposition,
    draw_graph,
    draw_labels,
    line_style,
    new_figure,
    palette,
)
from gcmc_teach.lessons.objectives.gates import Gates
from gcmc_teach.submodular import SubmodularResult

_CLAIMED = 1 - 1 / math.e


def towns_figure(graph: nx.Graph, towns: Mapping[str, float], chosen: Collection[str]) -> Figure:
    """A set of masts, beside the towns that it reaches and those that it misses."""
    reached = [sites for sites in towns if any(v in chosen for v in sites)]
    served = sum(towns[sites] for sites in reached)
    figure, (left, right) = new_figure(
        [5, 4],
        height=3.1,
        title=f"These masts reach {served:g} of {sum(towns.values()):g} thousand people",
        legend=[("in", "in S: a mast"), "out", ("edge", "edge: masts would interfere")],
    )
    draw_graph(left, graph, chosen, title="The sites")
    bars = [
        (f"{' or '.join(sites)}: {'reached' if sites in reached else 'missed'}", people, kind)
        for sites, people in towns.items()
        for kind in ["value" if sites in reached else "other"]
    ]
    draw_bars(right, bars, title="The towns, by the sites in range, in thousands of people")
    return figure


def gap_figure(sizes: Sequence[int] = (2, 4)) -> Figure:
    """The chance of "at least one of k", under the best coupling and under independence."""
    figure, panels = new_figure(
        len(sizes),
        height=3.3,
        title="Independence loses most where the marginals sum to 1",
        legend=[("lp", "the best joint distribution"), ("exact", "independent draws")],
    )
    for ax, k in zip(panels, sizes, strict=True):
        p = np.union1d(np.linspace(0, 1, 101), [1 / k])
        best, independent = np.minimum(1, k * p), 1 - (1 - p) ** k
        chart(
            ax,
            "each vertex's probability of being in S",
            "Pr[at least one in S]",
            title=f"{k} vertices",
        )
        ax.fill_between(p, independent, best, color=palette.FAINT, linewidth=0)
        worst = int(np.searchsorted(p, 1 / k))
        ax.plot(p, best, **line_style("lp", markevery=[worst]))
        ax.plot(p, independent, **line_style("exact", markevery=[worst]))
        ax.set(xlim=(0, 1), ylim=(0, 1.04))
        place = (1 / k + 0.025, independent[worst] - 0.03)
        draw_labels(ax, [place], [f"{k**k - (k - 1) ** k}/{k**k} of the best"], ha="left")
    return figure


def gates_figure(instance: Gates) -> Figure:
    """The gates' graph, with each vertex's share of the sets, beside its decomposition."""
    graph, tree, _, sets = instance
    figure, (left, right) = new_figure(
        [4, 5],
        height=3.5,
        title="The term splits at the root, and again under each gate",
        legend=["edge", ("focus bag", "the term splits here")],
    )
    shares = {v: sum(v in chosen for chosen in sets) / len(sets) for v in graph}
    draw_graph(left, graph, probabilities=shares, title="The graph, with the LP's Pr[v ∈ S]")
    splits = [node for node in tree.nodes if len(tree.children[node]) == 2]
    draw_decomposition(right, tree, focus=splits, title="The decomposition", direction="down")
    return figure


def twins_figure(result: SubmodularResult) -> Figure:
    """The gates with their twins, shaded by the solution that the solver returned."""
    figure, (ax,) = new_figure(
        height=2.7, title="The light terms leave the solver no choice of Pr[v ∈ S]"
    )
    draw_graph(ax, result.rounding.histories.tables.graph, probabilities=chances(result.rounding))
    return figure


def levels_figure(shares: Mapping[int, float]) -> Figure:
    """Algorithm 1's share of the LP's value at each number of levels, with the proven floor."""
    figure, (ax,) = new_figure(
        height=3.6,
        title="With every level, Algorithm 1 keeps less of the term",
        legend=[
            ("exact", "Algorithm 1 on the gates"),
            ("other", "1/(d + 1), proved below for any term"),
        ],
    )
    levels = np.array(list(shares))
    chart(ax, "levels d (the term has 2ᵈ vertices)", "expected value ÷ LP value")
    ax.plot(levels, 1 / (levels + 1), **line_style("other"))
    ax.plot(levels, list(shares.values()), **line_style("exact"))
    places = [(d, share + (0.06 if share > _CLAIMED else -0.06)) for d, share in shares.items()]
    draw_labels(ax, places, [f"{float(share):.3f}" for share in shares.values()])
    _frame(ax, levels.tolist(), 0.3)
    return figure


def _frame(ax: Axes, levels: list[int], margin: float) -> None:
    """Whole numbers across, shares from 0 to 1, and the line at 1 − 1/e."""
    ax.set(xlim=(min(levels) - margin, max(levels) + margin), ylim=(0, 1.05))
    ax.xaxis.set_major_locator(FixedLocator(levels))
    ax.yaxis.set_major_locator(FixedLocator([0, 0.25, 0.5, 0.75, 1]))
    ax.axhline(_CLAIMED, color=palette.INK, linewidth=0.9, linestyle=(0, (1, 2)))
    draw_labels(ax, [(max(levels) + margin, _CLAIMED + 0.01)], ["1 − 1/e"], ha="right", va="bottom")
