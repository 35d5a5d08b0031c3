"""The still figures of lesson 04."""

from collections.abc import Sequence

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.examples.state_spaces import dominated
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.runtime.words import set_text


def show_completions(
    graph: nx.Graph, bag: Bag, partials: Sequence[Bag], rest: Bag, *, title: str = ""
) -> StillFigure:
    """Each partial solution, completed by the same `rest`, with what it leaves undominated."""
    figure = StillFigure(
        title, ["in", "out", ("focus", "in the bag"), ("violation", "not dominated")]
    )
    for sheet, partial in zip(figure.band([1] * len(partials), 200), partials, strict=True):
        whole = frozenset(partial | rest)
        heading = f"{set_text(partial)}, completed by {set_text(rest)}"
        missed = set(graph) - dominated(graph, whole)
        graph_view(sheet, graph, whole, title=heading, focus=bag, bad_vertices=missed)
    return figure
