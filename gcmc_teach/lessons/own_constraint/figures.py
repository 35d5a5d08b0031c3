"""The still figures of lesson 12."""

from collections.abc import Iterable

import networkx as nx

from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.own_constraint.dissociation import (
    crowded,
)
from gcmc_teach.runtime.words import set_text


def crowding_figure(graph: nx.Graph, *sets: Iterable[Vertex]) -> StillFigure:
    """Each set on the graph, with the vertices marked that have two neighbours in it."""
    figure = StillFigure(
        "A chosen vertex may have one chosen neighbour, but not two",
        ["in", "out", "inner edge", ("violation", "has two chosen neighbours")],
    )
    for sheet, vertices in zip(
        figure.band([1] * len(sets), 185), map(frozenset, sets), strict=True
    ):
        bad = crowded(graph, vertices)
        title = f"{set_text(vertices)} is {'not ' if bad else ''}feasible"
        graph_view(sheet, graph, vertices, title=title, bad_vertices=bad)
    return figure
