"""The still figures of lesson 10."""

from collections.abc import Mapping, Sequence, Set

import networkx as nx
import numpy as np

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.coins import coins_view
from gcmc_teach.explorer.views.graph import graph_view, places_for
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.weights import ARC_LOOKS
from gcmc_teach.figures import palette
from gcmc_teach.figures.layout import circle
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes, write
from gcmc_teach.instance import Vertex, Weights, cut_value
from gcmc_teach.lessons.guarantee.explorers.lemmas import lemma_for
from gcmc_teach.lessons.observation.coins import CoinTable, biases, differ, joint_table
from gcmc_teach.result import Result


def cases_figure(tree: TreeDecomposition, *pairs: tuple[Vertex, Vertex]) -> StillFigure:
    """For each pair, its two deciding nodes and the history that its lemma uses."""
    figure = StillFigure(
        "Either one history holds both deciding nodes, or their branches part above them",
        [("focus bag", "decides a vertex"), ("second bag", "in the history that is used")],
    )
    for sheet, (u, v) in zip(figure.band([1] * len(pairs), 215), pairs, strict=True):
        lemma, styles, notes = lemma_for(tree, u, v).marking()
        title = f"The pair {u}, {v}: Lemma {lemma}"
        tree_view(
            sheet, tree, title=title, styles=styles, notes=notes, numbered=True, direction="down"
        )
    return figure


def independence_figure(table: CoinTable) -> StillFigure:
    """How Algorithm 1 treats f and g given the root's state, beside independent coins."""
    (p, q), (together, apart) = biases(table), differ(table)
    figure = StillFigure("Given only the root's state, f and g are not independent")
    left, right = figure.band([1, 1], 210)
    chances = {outcome: float(chance) for outcome, chance in table.items()}
    title = f"Algorithm 1 cuts them with probability {together:.2f}"
    coins_view(left, chances, title=title, colour="exact", names=("f", "g"))
    title = f"Independence would make it {apart:.2f}"
    coins_view(right, joint_table(p, q, p * q), title=title, colour="muted", names=("f", "g"))
    return figure


def program_figure(
    graph: nx.Graph, weights: Weights, found: Set[Vertex], best: Set[Vertex], bound: float
) -> StillFigure:
    """The set that the reader's program found, beside the best set and the bound."""
    cut, optimum = (cut_value(graph, weights, chosen) for chosen in (found, best))
    share = "the optimum" if cut >= optimum else f"{int(100 * cut / optimum)}% of the optimum"
    figure = StillFigure(f"Your program's set cuts {share}", ["in", "out"])
    left, middle, right = figure.band([3, 3, 2.4], 250)
    graph_view(left, graph, found, title="Your program's set")
    graph_view(middle, graph, best, title="The best set, by brute force")
    bars = [Bar("your set", cut), Bar("the optimum", optimum, "ink")]
    bars.append(Bar("your bound", bound, "lp"))
    bars_view(right, bars, title="Weight cut", mark=("half the bound", bound / 2))
    return figure


def descent_figure(result: Result, levels: Sequence[Sequence[float]]) -> StillFigure:
    """The expected cut after each option of each draw, when the best is always taken."""
    choices = [values for values in levels if len(values) > 1]

    def draw(ax: Axes) -> None:
        path = [result.expected_value, *map(max, choices)]
        for step, values in enumerate(choices):
            for value in sorted(values)[:-1]:
                ax.plot([step, step + 1], [path[step], value], **line_style("other", markevery=[1]))
        ax.plot(path, **line_style("exact"))
        ax.axhline(result.upper_bound, **line_style("bound", marker=""))
        _mark_level(ax, result.upper_bound / 2, "half the bound", len(choices) + 0.15)
        ax.set(xlim=(-0.2, len(choices) + 0.2), xticks=range(len(path)))
        ax.set_ylim(0.35 * result.upper_bound, 1.05 * result.upper_bound)

    figure = StillFigure(
        "The expected cut is an average over the next draw, so the best draw never lowers it",
        [("exact", "the draw taken"), ("other", "a draw passed over"), "bound"],
    )
    (sheet,) = figure.band([1], 255)
    figure.plot(sheet, draw, xlabel="draws that had a choice", ylabel="expected cut")
    return figure


def _mark_level(ax: Axes, level: float, words: str, right: float) -> None:
    ax.axhline(level, color=palette.VIOLATION, linewidth=1.4, zorder=1)
    write(ax, right, 0.975 * level, words, ha="right", va="top", color=palette.VIOLATION)


def odd_cycle_figure(results: Mapping[int, Result], optima: Mapping[int, float]) -> StillFigure:
    """The stars whose leaves are weighted round an odd cycle: one drawn, and all their ratios."""
    figure = StillFigure(
        "Here Algorithm 1 gets half of the bound, and little over half of the optimum",
        ["edge", ("cut arc", "pair of weight 1"), ("exact", "expected cut"), "bound"],
    )
    left, right = figure.band([1, 1.25], 285)
    leaves = min(results, key=lambda n: abs(n - 7))
    shown = results[leaves]
    star = nx.Graph(shown.graph, positions=dict(enumerate([(0, 0), *circle(leaves).tolist()])))
    places = places_for(left, star)
    for u, v in np.argwhere(np.triu(shown.weights)).tolist():
        left.line([places.centres[u], places.centres[v]], **ARC_LOOKS[True])
    inclusion = dict(zip(star, shown.rounding.inclusion_probabilities.tolist(), strict=True))
    title = f"{leaves} leaves, each a fair coin"
    graph_view(left, star, title=title, probabilities=inclusion, notes={}, places=places)

    def draw(ax: Axes) -> None:
        sizes = sorted(results)
        ax.plot(sizes, [results[n].upper_bound / optima[n] for n in sizes], **line_style("bound"))
        ax.plot(
            sizes, [results[n].expected_value / optima[n] for n in sizes], **line_style("exact")
        )
        ax.axhline(1, **line_style("optimum", marker="", linewidth=1))
        write(ax, sizes[-1], 0.98, "the optimum", ha="right", va="top")
        _mark_level(ax, 0.5, "the guarantee", sizes[-1])
        ax.set(ylim=(0, 1.6), yticks=[0, 0.5, 1, 1.5])

    figure.plot(
        right, draw, xlabel="leaves", ylabel="as a share of the optimum", title="More leaves"
    )
    return figure


def experiment_figure(trials: Mapping[tuple[str, str], Sequence[Sequence[float]]]) -> StillFigure:
    """Ratios to the optimum, by family and constraint.

    A trial starts with the ratios of the bound, the expected cut and the derandomised cut.
    """

    def draw(ax: Axes) -> None:
        for place, rows in enumerate(trials.values()):
            spread = np.linspace(-0.08, 0.08, len(rows))
            for column, kind in enumerate(("bound", "exact", "value")):
                style = line_style(kind, linestyle="none", markersize=4)
                ax.plot(
                    place + 0.26 * (column - 1) + spread, [row[column] for row in rows], **style
                )
        ax.axhline(1, **line_style("optimum", marker="", linewidth=1, zorder=1))
        _mark_level(ax, 0.5, "the guarantee", len(trials) - 0.55)
        names = [f"{family},\n{constraint.replace('_', ' ')}" for family, constraint in trials]
        ax.set_xticks(range(len(trials)), names)
        ax.set(xlim=(-0.5, len(trials) - 0.5), ylim=(0.35, None))

    figure = StillFigure(
        "On random weights the cuts stay well above the guarantee",
        ["bound", ("exact", "Algorithm 1, on average"), ("value", "derandomised")],
    )
    (sheet,) = figure.band([1], 310)
    figure.plot(sheet, draw, xlabel="", ylabel="as a share of the optimum", bottom=38)
    return figure
