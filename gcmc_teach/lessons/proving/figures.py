"""The still figures of lesson 15."""

from typing import Any

import networkx as nx

from gcmc_teach.certified import CertifiedResult, solve_certified
from gcmc_teach.explorer.results import plot_history
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.weights import weights_view
from gcmc_teach.instance import Weights
from gcmc_teach.lessons.proving.explorers.relaxations import Instance, Relaxed


def relaxed(instance: Instance, *priced: Any, **options: Any) -> Relaxed:
    found = instance.relaxed(*priced, **options)
    assert found is not None
    return found


def instance_figure(graph: nx.Graph, weights: Weights) -> StillFigure:
    """Draw a graph beside its weights.

    Examples
    --------
    >>> from gcmc_teach.lessons.proving import example
    >>> instance_figure(*example())
    <Figure>
    """
    figure = StillFigure("The example of this lesson")
    left, right = figure.band([1, 1], 290)
    graph_view(left, graph, title="The graph says which sets are feasible")
    weights_view(right, graph, weights, title="Every pair has a weight")
    return figure


def _ladder(graph: nx.Graph, weights: Weights, constraint: str) -> dict[str, float]:
    instance = Instance(graph, weights, constraint)
    return {
        "vectors alone": relaxed(instance, (), ()).bound,
        "multipliers on vertices": relaxed(instance, None, ()).bound,
        "and on pairs in a bag": relaxed(instance).bound,
        "and on triangles": relaxed(instance, triangles=True).bound,
    }


def bounds_figure(graph: nx.Graph, weights: Weights, constraint: str) -> StillFigure:
    """Draw how far the bound lies above the optimum, as each kind of multiplier is added.

    Examples
    --------
    >>> from gcmc_teach.lessons.proving import example
    >>> bounds_figure(*example(), "independent_set")
    <Figure>
    """
    best = solve_certified(graph, weights, constraint, progress=False).value
    figure = StillFigure("What each kind of multiplier takes off the bound")
    ladder = _ladder(graph, weights, constraint)
    bars = [Bar(words, round(bound - best, 1), "lp") for words, bound in ladder.items()]
    bars_view(
        figure.band([1], 200)[0],
        bars,
        title=f"The bound less the optimum, which is {best:g}",
        tracks=False,
    )
    return figure


def closing_figure(result: CertifiedResult) -> StillFigure:
    """Draw the cut and the bound closing in, against the updates and not the clock.

    Examples
    --------
    >>> from gcmc_teach.lessons.proving import example
    >>> closing_figure(solve_certified(*example(), "connected"))
    <Figure>
    """
    legend = [("value", "best cut"), ("bound", "upper bound")]
    figure = StillFigure("The cut rises and the bound falls", legend)
    plot_history(figure, figure.band([1], 210)[0], result, timed=False)
    return figure
