"""The still figures of lesson 04."""

from collections.abc import Sequence

import networkx as nx
from matplotlib.figure import Figure

from gcmc_teach.constraints.base import Bag
from gcmc_teach.examples.state_spaces import dominated
from gcmc_teach.figures import draw_graph, new_figure, set_text


def show_completions(
    graph: nx.Graph, bag: Bag, partials: Sequence[Bag], rest: Bag, *, title: str = ""
) -> Figure:
    """Each partial solution, completed by the same `rest`, with what it leaves undominated."""
    legend = ["in", "out", ("focus", "in the bag"), ("violation", "not dominated")]
    figure, panels = new_figure(len(partials), height=2.9, title=title, legend=legend)  # type: ignore[arg-type]
    for ax, partial in zip(panels, partials, strict=True):
        whole = frozenset(partial | rest)
        heading = f"{set_text(partial)}, completed by {set_text(rest)}"
        missed = set(graph) - dominated(graph, whole)
        draw_graph(ax, graph, whole, title=heading, focus=bag, bad_vertices=missed)
    return figure
