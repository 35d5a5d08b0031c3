"""Draw the instance on which an answer failed."""

import base64
import html
from collections.abc import Hashable, Set
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.showing import show
from gcmc_teach.explorer.still import StillFigure, to_png
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view

_MOST_VERTICES = 40
_WIDTH = 270  # pixels for the graph, and as many for the tree


def _first(case: Case, kind: type) -> Any:
    return next((value for value in case.values() if isinstance(value, kind)), None)


def _filled(case: Case, graph: nx.Graph, marked: Set[Hashable] | None) -> tuple[Set[Hashable], str]:
    """The vertices to fill and their name: those marked, or else the case's first set."""
    if marked is not None:
        return marked, "the set in question"
    sets = ((value, name) for name, value in case.items() if isinstance(value, Set))
    return next((one for one in sets if all(v in graph for v in one[0])), (set(), ""))


def draw_case(case: Case, marked: Set[Hashable] | None) -> StillFigure | None:
    """The case's graph with a set marked, and its decomposition."""
    graph, tree = _first(case, nx.Graph), _first(case, TreeDecomposition)
    with_graph = graph is not None and 0 < len(graph) <= _MOST_VERTICES
    count = with_graph + (tree is not None)
    if not count:
        return None
    figure = StillFigure(width=_WIDTH * count)
    sheets = figure.band([1] * count, 205)
    if with_graph:
        marked, name = _filled(case, graph, marked)
        graph_view(sheets[0], graph, marked, title=f"filled: {name}" if marked else "")
    if tree is not None:
        tree_view(sheets[-1], tree, numbered=True)
    return figure


def _description(case: Case, marked: Set[Hashable] | None) -> str:
    """What the picture shows, for a reader who cannot see it."""
    graph, tree = _first(case, nx.Graph), _first(case, TreeDecomposition)
    sentences = [f"A graph with {show(graph, 200)}."] if graph is not None else []
    if graph is not None and (filled := _filled(case, graph, marked)[0]):
        sentences.append(f"The vertices {show(filled, 100)} are filled.")
    if tree is not None:
        sentences.append(f"A tree decomposition with {show(tree, 300)}.")
    return " ".join(sentences)


def picture_of(case: Case, marked: Set[Hashable] | None) -> str:
    """An HTML image of the case, or nothing if it cannot be drawn."""
    try:
        figure = draw_case(case, marked)
        if figure is None:
            return ""
        source = "data:image/png;base64," + base64.b64encode(to_png(figure)).decode()
    except Exception:  # A counterexample can be any object at all, and the words still help.
        return ""
    width = _WIDTH * len(figure.sheets)
    alt = html.escape(_description(case, marked))
    return f'<img alt="{alt}" width="{width}" style="max-width:100%" src="{source}">'
