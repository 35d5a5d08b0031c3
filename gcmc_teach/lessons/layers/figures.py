"""The still figures of lesson 11."""

from collections.abc import Collection, Mapping, Sequence, Set
from typing import Any

import networkx as nx
import numpy as np

from gcmc_teach.explorer.scene import Point, Sheet
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.weights import weights_view
from gcmc_teach.figures.layout import graph_layout
from gcmc_teach.instance import Floats, Vertex
from gcmc_teach.lessons.layers.grid_view import grid_view
from gcmc_teach.lessons.layers.grids import Cell, Edge


def piece_figure(
    graph: nx.Graph, part: Set[Vertex], piece: nx.Graph, weights: Mapping[tuple, float]
) -> StillFigure:
    """A graph with one class marked, the piece in which that class is "new", and its weights."""
    figure = StillFigure(
        "The class becomes one vertex, which inherits its edges and its weights",
        [("focus", "the class"), "edge"],
    )
    left, middle, right = figure.band([1.15, 1.15, 1], 200)
    places: dict[Vertex, Any] = dict(graph_layout(graph))
    graph_view(left, graph, title="the graph", focus=part)
    places["new"] = np.mean([places[v] for v in part], axis=0)
    graph_view(middle, nx.Graph(piece, positions=places), title="the piece", focus={"new"})
    weights_view(right, piece, weights, title="the piece's weights")
    return figure


def _centre(points: Sequence[Point]) -> Point:
    x, y = np.mean(points, axis=0).tolist()
    return x, y


def levels_figure(
    grid: nx.Graph,
    walks: Sequence[Sequence[Cell]],
    face_level: Mapping[int, int],
    edge_level: Mapping[Edge, int],
) -> StillFigure:
    """The levels of a planar grid's faces, and of its edges."""
    figure = StillFigure("Levels rise in rings, from the outer face inwards")
    left, right = figure.band([1, 1], 380)
    at = grid_view(right, grid, title="edges (the lower level of the two sides)", labels={})
    for edge, level in edge_level.items():
        middle = _centre([at[v] for v in edge])
        right.box(middle, (13, 13), radius=99, fill="paper")
        right.text(middle, level, size=10.5)
    for face, walk in enumerate(walks):
        if level := face_level[face]:
            corners, shade = [at[v] for v in walk], 0.5 * level / max(face_level.values())
            left.line(corners, fill=("muted", shade), stroke="none")
            left.text(_centre(corners), level)
    grid_view(left, grid, title="faces (the outer face has level 0)", labels={})
    return figure


def segmentation_figure(image: Floats, regions: Mapping[str, Collection[Cell]]) -> StillFigure:
    """The image once for each named set of pixels, with the set outlined and dotted."""
    figure = StillFigure("One connected region against the rest", [("in", "pixel in S")])
    sheets = figure.band([1] * (len(regions) + 1), 220)
    for sheet, (name, region) in zip(sheets, {"the image": (), **regions}.items(), strict=True):
        sheet.title = name
        _image_view(sheet, image, region)
    return figure


def _image_view(sheet: Sheet, image: Floats, region: Collection[Cell]) -> None:
    side = min((sheet.width - 8) / image.shape[1], (sheet.height - 8) / image.shape[0])

    def at(row: float, column: float) -> tuple[float, float]:
        return 4 + side * (column + 0.5), 4 + side * (row + 0.5)

    for (row, column), brightness in np.ndenumerate(image):
        grey = ("ink", 0.9 * (1 - float(brightness)))
        sheet.box(at(row, column), (side, side), fill=grey, stroke=grey, width=0.5)
    borders = [
        [at(r + (y - x) / 2, c + (x - y) / 2), at(r + (y + x) / 2, c + (x + y) / 2)]
        for r, c in sorted(region)
        for y, x in ((0, 1), (1, 0), (0, -1), (-1, 0))
        if (r + y, c + x) not in region
    ]
    for stroke, width in (("white", 5), ("in", 2.8)):
        for ends in borders:
            sheet.line(ends, stroke=stroke, width=width)
    for pixel in sorted(region):
        sheet.box(at(*pixel), (8, 8), radius=99, fill="in", stroke="white")
