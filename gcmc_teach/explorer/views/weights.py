"""The weights: all of them as a matrix, or a few as arcs over a drawn graph."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np

from gcmc_teach.explorer.scene import Paint, Sheet
from gcmc_teach.explorer.views.graph import Places, arc
from gcmc_teach.explorer.views.matrix import Cell, matrix_view
from gcmc_teach.figures.layout import circle
from gcmc_teach.figures.text import number, text_size
from gcmc_teach.instance import Vertex, Weights, weight_matrix

_MOST_ROWS = 100
#: The line of a weighted pair that is cut, and of one that is not.
ARC_LOOKS: dict[bool, dict[str, Any]] = {
    True: {"stroke": "value", "width": 2.5, "dashed": True},
    False: {"stroke": ("edge", 0.6), "width": 1.2, "dashed": True},
}


def weights_view(
    sheet: Sheet,
    vertices: Iterable[Vertex],
    weights: Weights,
    chosen: Collection[Vertex] | None = None,
    *,
    title: str = "",
) -> None:
    """Draw the weights as a matrix, darker where heavier. Given a set, box the pairs that it cuts.

    `vertices` orders the rows; pass the graph itself for its own order. Each pair appears twice.
    Past 100 vertices a cell is the mean of a block, named by its first vertices, with no boxes.
    """
    index = {v: k for k, v in enumerate(vertices)}
    matrix = weight_matrix(nx.empty_graph(index), weights)
    if len(index) > _MOST_ROWS:
        starts = np.arange(0, len(index), -(-len(index) // _MOST_ROWS))
        sums = np.add.reduceat(np.add.reduceat(matrix, starts), starts, axis=1)
        sizes, names = np.diff(starts, append=len(index)), list(index)
        matrix, chosen = sums / np.outer(sizes, sizes), None
        index = {names[start]: k for k, start in enumerate(starts)}
    heaviest = matrix.max(initial=0) or 1

    def cell(u: Vertex, v: Vertex) -> Cell:
        weight = float(matrix[index[u], index[v]])
        text = number(weight) if weight else ""
        if chosen is None:
            return Cell(text, 0.85 * weight / heaviest, "value", shaded=True)
        cut = weight > 0 and (u in chosen) != (v in chosen)
        return Cell(text, cut * (0.3 + 0.6 * weight / heaviest), "value", boxed=cut, shaded=True)

    matrix_view(
        sheet, list(index), title=title, lower=cell, upper=cell, chosen=chosen or (), headed=True
    )


def arcs_view(
    sheet: Sheet,
    places: Places,
    weights: Mapping[Any, float],
    chosen: Collection[Vertex] | None = None,
) -> None:
    """Add a few weighted pairs as dashed arcs, under the graph whose `graph_view` gave `places`.

    Given a set `chosen`, pairs that it does not cut are thin and grey. Beyond a dozen pairs,
    `weights_view` is clearer.
    """
    graph_marks, sheet.marks = sheet.marks, []
    vertices = np.array(list(places.centres.values()))
    taken = np.vstack([vertices, *(vertices + 8 * way for way in circle(4))])
    middle, labels = np.array([sheet.width, sheet.height]) / 2, []
    for (u, v), weight in weights.items():
        if weight <= 0 or u == v:
            continue
        others = vertices[[w not in (u, v) for w in places.centres]]
        options = []
        for bend in (0.16, -0.16, 0.3, -0.3):
            curve = np.array(arc(places.centres[u], places.centres[v], bend))
            near = np.linalg.norm(curve[:, None] - others, axis=2).min(initial=30)
            beyond = np.maximum(np.abs(curve - middle) - middle + 8, 0).max()
            outward = np.linalg.norm(curve[6] - vertices.mean(axis=0))
            options.append((near - 5 * beyond - 30 * abs(bend) + 0.01 * outward, curve))
        curve = max(options, key=lambda option: option[0])[1]
        spots = curve[[6, 5, 7, 4, 8, 3, 9]]
        free = np.minimum(np.linalg.norm(spots[:, None] - taken, axis=2).min(axis=1), 22)
        taken = np.vstack([taken, spots[free.argmax()]])
        cut = chosen is None or (u in chosen) != (v in chosen)
        sheet.line(curve.tolist(), **ARC_LOOKS[cut])
        labels.append((taken[-1].tolist(), number(weight), cut))
    sheet.marks += graph_marks
    for at, text, cut in labels:
        fill: Paint = ("value", 0.3) if cut else "paper"
        size = (text_size(text, 10.6)[0] + 8, 15)
        sheet.box(at, size, radius=2, fill=fill, stroke="value" if cut else "faint")
        sheet.text(at, text, size=10.6, fill="ink" if cut else "muted")
