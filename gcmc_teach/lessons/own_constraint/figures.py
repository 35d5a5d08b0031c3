"""The still figures of lesson 12."""

from collections.abc import Iterable

import networkx as nx
from matplotlib.figure import Figure

from gcmc_teach.checker.checking import trace_states
from gcmc_teach.constraints import Constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.figures import draw_graph, new_figure, set_text
from gcmc_teach.figures.states import draw_states
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.own_constraint.dissociation import (
    crowded,
)
from gcmc_teach.tables import build_tables


def crowding_figure(graph: nx.Graph, *sets: Iterable[Vertex]) -> Figure:
    """Each set on the graph, with the vertices marked that have two neighbours in it."""
    figure, panels = new_figure(
        len(sets),
        height=2.7,
        title="A chosen vertex may have one chosen neighbour, but not two",
        legend=["in", "out", "inner edge", ("violation", "has two chosen neighbours")],
    )
    for ax, vertices in zip(panels, map(frozenset, sets), strict=True):
        bad = crowded(graph, vertices)
        title = f"{set_text(vertices)} is {'not ' if bad else ''}feasible"
        draw_graph(ax, graph, vertices, title=title, bad_vertices=bad)
    return figure


def states_figure(
    graph: nx.Graph,
    constraint: str | Constraint,
    tree: TreeDecomposition,
    vertices: Iterable[Vertex],
    title: str = "",
) -> Figure:
    """A set that the constraint's tables accept, and the state of each node as they do so."""
    tables, chosen = build_tables(graph, constraint, tree), frozenset(vertices)
    figure, (left, right) = new_figure(
        [1, 2], height=3.8, title=title, legend=["in", "out", "inner edge"]
    )
    feasible = tables.constraint.is_feasible(tables.graph, chosen)
    verdict = "feasible" if feasible else "accepted, but not feasible"
    draw_graph(left, tables.graph, chosen, title=f"{set_text(chosen)} is {verdict}")
    draw_states(right, tree, trace_states(tables, chosen), "Each node's bag, and its state")
    return figure
