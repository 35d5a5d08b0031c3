"""The still figures of lesson 15."""

from typing import Any

import networkx as nx
from matplotlib.figure import Figure

from gcmc_teach.certified import CertifiedResult, solve_certified
from gcmc_teach.figures import draw_bars, draw_graph, draw_weights, new_figure
from gcmc_teach.figures.result import draw_history
from gcmc_teach.instance import Weights, weight_matrix
from gcmc_teach.lessons.proving.explorers.relaxations import Instance, Relaxed


def relaxed(instance: Instance, *priced: Any, **options: Any) -> Relaxed:
    found = instance.relaxed(*priced, **options)
    assert found is not None
    return found


def instance_figure(graph: nx.Graph, weights: Weights) -> Figure:
    """Draw a graph beside its weights.

    Examples
    --------
    >>> instance_figure(*example())
    <Figure>
    """
    figure, (left, right) = new_figure(2, title="The example of this lesson")
    draw_graph(left, graph, title="The graph says which sets are feasible")
    draw_weights(right, graph, weight_matrix(graph, weights), title="Every pair has a weight")
    return figure


def _ladder(graph: nx.Graph, weights: Weights, constraint: str) -> dict[str, float]:
    instance = Instance(graph, weights, constraint)
    return {
        "vectors alone": relaxed(instance, (), ()).bound,
        "multipliers on vertices": relaxed(instance, None, ()).bound,
        "and on pairs in a bag": relaxed(instance).bound,
        "and on triangles": relaxed(instance, triangles=True).bound,
    }


def bounds_figure(graph: nx.Graph, weights: Weights, constraint: str) -> Figure:
    """Draw how far the bound lies above the optimum, as each kind of multiplier is added.

    Examples
    --------
    >>> bounds_figure(*example(), "independent_set")
    <Figure>
    """
    best = solve_certified(graph, weights, constraint, progress=False).value
    figure, (ax,) = new_figure(height=2.3, title="What each kind of multiplier takes off the bound")
    ladder = _ladder(graph, weights, constraint)
    bars = [(words, round(bound - best, 1), "bound") for words, bound in ladder.items()]
    draw_bars(ax, bars, title=f"The bound less the optimum, which is {best:g}")
    return figure


def closing_figure(result: CertifiedResult) -> Figure:
    """Draw the cut and the bound closing in, against the updates and not the clock.

    Examples
    --------
    >>> closing_figure(solve_certified(*example(), "connected"))
    <Figure>
    """
    legend = [("value", "best cut"), ("bound", "upper bound")]
    figure, (ax,) = new_figure(height=3, title="The cut rises and the bound falls", legend=legend)
    draw_history(ax, result, timed=False)
    return figure
