"""The still figures of lesson 10."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.figures import (
    chart,
    draw_decomposition,
    draw_graph,
    draw_labels,
    line_style,
    new_figure,
    palette,
)
from gcmc_teach.figures.coins import CoinTable, biases, differ, draw_table, joint_table
from gcmc_teach.figures.legend import CUT_ARC
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.guarantee.explorers.lemmas import lemma_for
from gcmc_teach.result import Result


def cases_figure(tree: TreeDecomposition, *pairs: tuple[Vertex, Vertex]) -> Figure:
    """For each pair, its two deciding nodes and the history that its lemma uses."""
    figure, panels = new_figure(
        len(pairs),
        height=3.1,
        title="Either one history holds both deciding nodes, or their branches part above them",
        legend=[("focus bag", "decides a vertex"), ("second bag", "in the history that is used")],
    )
    for ax, (u, v) in zip(panels, pairs, strict=True):
        lemma, styles, notes = lemma_for(tree, u, v).marking()
        title = f"The pair {u}, {v}: Lemma {lemma}"
        draw_decomposition(
            ax, tree, title=title, styles=styles, notes=notes, numbered=True, direction="down"
        )
    return figure


def independence_figure(table: CoinTable) -> Figure:
    """How Algorithm 1 treats f and g given the root's state, beside independent coins."""
    (p, q), (together, apart) = biases(table), differ(table)
    figure, (left, right) = new_figure(
        2, height=2.7, title="Given only the root's state, f and g are not independent"
    )
    draw_table(left, table, "exact", f"Algorithm 1 cuts them with probability {together:.2f}", "fg")
    claimed = joint_table(p, q, p * q)
    draw_table(right, claimed, "other", f"Independence would make it {apart:.2f}", "fg")
    return figure


def descent_figure(result: Result, levels: Sequence[Sequence[float]]) -> Figure:
    """The expected cut after each option of each draw, when the best is always taken."""
    choices = [values for values in levels if len(values) > 1]
    figure, (ax,) = new_figure(
        height=3.4,
        title="The expected cut is an average over the next draw, so the best draw never lowers it",
        legend=[("exact", "the draw taken"), ("other", "a draw passed over"), "bound"],
    )
    chart(ax, "draws that had a choice", "expected cut")
    path = [result.expected_value, *map(max, choices)]
    for step, values in enumerate(choices):
        for value in sorted(values)[:-1]:
            ax.plot([step, step + 1], [path[step], value], **line_style("other", markevery=[1]))
    ax.plot(path, **line_style("exact"))
    ax.axhline(result.upper_bound, **line_style("bound", marker=""))
    _mark_level(ax, result.upper_bound / 2, "half the bound", len(choices) + 0.15)
    ax.set(xlim=(-0.2, len(choices) + 0.2), xticks=range(len(path)))
    ax.set_ylim(0.35 * result.upper_bound, 1.05 * result.upper_bound)
    return figure


def _mark_level(ax: Axes, level: float, words: str, right: float) -> None:
    ax.axhline(level, color=palette.VIOLATION, linewidth=1.4, zorder=1)
    below = [(right, 0.975 * level)]
    draw_labels(ax, below, [words], ha="right", va="top", colour=palette.VIOLATION)


def odd_cycle_figure(results: Mapping[int, Result], optima: Mapping[int, float]) -> Figure:
    """The stars whose leaves are weighted round an odd cycle: one drawn, and all their ratios."""
    figure, (left, right) = new_figure(
        [1, 1.25],
        height=3.9,
        title="Here Algorithm 1 gets half of the bound, and little over half of the optimum",
        legend=["edge", ("cut arc", "pair of weight 1"), ("exact", "expected cut"), "bound"],
    )
    leaves = min(results, key=lambda n: abs(n - 7))
    shown = results[leaves]
    places: dict[Vertex, tuple[float, float]] = {0: (0.0, 0.0)}
    for k in range(1, leaves + 1):
        places[k] = (np.sin(2 * np.pi * (k - 1) / leaves), np.cos(2 * np.pi * (k - 1) / leaves))
    inclusion = dict(zip(shown.graph, shown.rounding.inclusion_probabilities.tolist(), strict=True))
    title = f"{leaves} leaves, each a fair coin"
    at = draw_graph(
        left, shown.graph, title=title, probabilities=inclusion, notes={}, positions=places
    )
    for u, v in np.argwhere(np.triu(shown.weights)).tolist():
        left.plot(*zip(at[u], at[v], strict=True), zorder=0.5, **CUT_ARC)

    chart(right, "leaves", "as a share of the optimum", title="More leaves")
    sizes = sorted(results)
    right.plot(sizes, [results[n].upper_bound / optima[n] for n in sizes], **line_style("bound"))
    right.plot(sizes, [results[n].expected_value / optima[n] for n in sizes], **line_style("exact"))
    right.axhline(1, **line_style("optimum", marker="", linewidth=1))
    draw_labels(right, [(sizes[-1], 0.98)], ["the optimum"], ha="right", va="top")
    _mark_level(right, 0.5, "the guarantee", sizes[-1])
    right.set(ylim=(0, 1.6), yticks=[0, 0.5, 1, 1.5])
    return figure


def experiment_figure(trials: Mapping[tuple[str, str], Sequence[Sequence[float]]]) -> Figure:
    """Ratios to the optimum, by family and constraint.

    A trial starts with the ratios of the bound, the expected cut and the derandomised cut.
    """
    figure, (ax,) = new_figure(
        height=4.0,
        title="On random weights the cuts stay well above the guarantee",
        legend=["bound", ("exact", "Algorithm 1, on average"), ("value", "derandomised")],
    )
    chart(ax, "", "as a share of the optimum", bottom=30)
    for place, rows in enumerate(trials.values()):
        spread = np.linspace(-0.08, 0.08, len(rows))
        for column, kind in enumerate(("bound", "exact", "value")):
            style = line_style(kind, linestyle="none", markersize=4)
            ax.plot(place + 0.26 * (column - 1) + spread, [row[column] for row in rows], **style)
    ax.axhline(1, **line_style("optimum", marker="", linewidth=1, zorder=1))
    _mark_level(ax, 0.5, "the guarantee", len(trials) - 0.55)
    names = [f"{family},\n{constraint.replace('_', ' ')}" for family, constraint in trials]
    ax.set_xticks(range(len(trials)), names)
    ax.set(xlim=(-0.5, len(trials) - 0.5), ylim=(0.35, None))
    return figure
