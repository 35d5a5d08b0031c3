"""Draws the grid-like graphs of lesson 11."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from gcmc_teach.figures import draw_graph, draw_labels, legend, palette
from gcmc_teach.figures.marks import draw_boxes
from gcmc_teach.lessons.layers.grids import Cell, Edge

_GONE = {"color": "#B4BAC1", "linewidth": 0.7}


def _wraps(u: Cell, v: Cell) -> bool:
    return max(abs(u[0] - v[0]), abs(u[1] - v[1])) > 1


def draw_grid(
    ax: Axes,
    graph: nx.Graph,
    *,
    title: str,
    labels: Mapping[Any, object] | None = None,
    given_up: Collection[Cell] = (),
    chosen: Collection[Cell] = (),
    contracted: Iterable[Edge] = (),
    levels: Mapping[Edge, int] | None = None,
) -> dict[Cell, np.ndarray]:
    """Draw a grid, with an edge that wraps round as two stubs. Return the vertices' places.

    The edges at `given_up` are faint, those in `contracted` are lit, and `levels` labels edges.
    """
    names = labels or dict.fromkeys(graph, "")
    bare = nx.empty_graph(graph)
    placed = draw_graph(ax, bare, chosen, title=title, focus=given_up, labels=names)
    at = {v: np.array(placed[v]) for v in graph}

    def strokes(edges: Iterable[Edge], style: Mapping[str, object]) -> None:
        lines = []
        for u, v in edges:
            if _wraps(u, v):
                stub = 15 * (at[u] - at[v]) / np.linalg.norm(at[u] - at[v])
                lines += [(at[u], at[u] + stub), (at[v], at[v] - stub)]
            else:
                lines.append((at[u], at[v]))
        drawn = LineCollection(np.reshape(lines, (-1, 2, 2)).tolist(), zorder=1, clip_on=False)
        drawn.set(**style)
        ax.add_collection(drawn, autolim=False)

    strokes(contracted, legend.FOCUS_EDGE)
    strokes((e for e in graph.edges if e[0] in given_up or e[1] in given_up), _GONE)
    kept = [(u, v) for u, v in graph.edges if u not in given_up and v not in given_up]
    strokes(kept, {"color": palette.INK, "linewidth": 1.8} if given_up else legend.EDGE)
    if levels:
        shown = [edge for edge in levels if not _wraps(*edge)]
        middles = np.array([(at[u] + at[v]) / 2 for u, v in shown])
        paper = [palette.Look("white", width=0)] * len(shown)
        draw_boxes(ax, middles, np.full(middles.shape, 4.0), paper, zorder=1.5)
        draw_labels(ax, middles, [levels[edge] for edge in shown], size=7)
    return at
