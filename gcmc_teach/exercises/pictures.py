"""Draw the instance on which an answer failed."""

import base64
import io
from collections.abc import Hashable, Set

import networkx as nx
from matplotlib.figure import Figure

from gcmc_teach.exercises.kinds import Case, Exercise

__all__: list[str] = []


def draw_case(exercise: Exercise, case: Case, marked: Set[Hashable] | None) -> Figure | None:
    """The author's drawing, or else the case's graph with a set of its vertices marked."""
    if exercise.draw:
        return exercise.draw(**case)
    graph = next((value for value in case.values() if isinstance(value, nx.Graph)), None)
    if graph is None or not 0 < len(graph) <= 40:
        return None
    if marked is None:
        sets = (v for v in case.values() if isinstance(v, Set) and all(u in graph for u in v))
        marked = next(sets, frozenset())
    figure = Figure(figsize=(3, 2.4))
    colours = ["#E69F00" if vertex in marked else "white" for vertex in graph]
    nx.draw_circular(graph, ax=figure.subplots(), with_labels=True, node_color=colours)
    return figure


def picture_of(exercise: Exercise, case: Case, marked: Set[Hashable] | None) -> str:
    """An HTML image of the case, or nothing if it cannot be drawn."""
    data = io.BytesIO()
    try:
        figure = draw_case(exercise, case, marked)
        if figure is None:
            return ""
        figure.savefig(data, format="png", dpi=150, facecolor="white")
    except Exception:  # A counterexample can be any object at all, and the words still help.
        return ""
    width = round(figure.get_figwidth() * 90)
    source = "data:image/png;base64," + base64.b64encode(data.getvalue()).decode()
    return f'<img alt="The instance, drawn" width="{width}" style="max-width:100%" src="{source}">'
