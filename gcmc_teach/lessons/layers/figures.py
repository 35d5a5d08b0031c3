"""The still figures of lesson 11."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure

from gcmc_teach.figures import (
    draw_graph,
    draw_labels,
    draw_weights,
    graph_layout,
    new_figure,
    palette,
)
from gcmc_teach.instance import Vertex
from gcmc_teach.layered.pieces import make_piece
from gcmc_teach.lessons.layers.grid_figures import draw_grid
from gcmc_teach.lessons.layers.grids import Cell, Edge


def layers_figure(grid: nx.Graph, layer: Mapping[Cell, int], h: int) -> Figure:
    """A grid with each class of layers removed in turn."""
    figure, panels = new_figure(
        h,
        height=3.9,
        title="Without any one class of layers, the grid falls into thin bands",
        legend=[("focus", "in the class; a vertex's number is its layer")],
    )
    for i, ax in enumerate(panels):
        part = frozenset(v for v in grid if layer[v] % h == i)
        width = make_piece(grid, [part], force=True).width
        draw_grid(
            ax, grid, title=f"class {i}: the rest has width {width}", labels=layer, given_up=part
        )
    return figure


def piece_figure(
    graph: nx.Graph, part: Set[Vertex], piece: nx.Graph, weights: Mapping[tuple, float]
) -> Figure:
    """A graph with one class marked, the piece in which that class is "new", and its weights."""
    figure, (left, middle, right) = new_figure(
        [1.15, 1.15, 1],
        height=2.9,
        title="The class becomes one vertex, which inherits its edges and its weights",
        legend=[("focus", "the class"), "edge"],
    )
    places: dict[Vertex, Any] = dict(graph_layout(graph))
    draw_graph(left, graph, title="the graph", focus=part)
    places["new"] = np.mean([places[v] for v in part], axis=0)
    draw_graph(middle, piece, title="the piece", focus={"new"}, positions=places)
    draw_weights(right, piece, weights, title="the piece's weights")
    return figure


def growing_figure(graph: nx.Graph, chosen: Set[Vertex], edge: tuple[Vertex, Vertex]) -> Figure:
    """A connected set that holds one end of a contracted edge, shrunk to fit and grown to fit."""
    figure, panels = new_figure(
        3,
        height=2.5,
        title="A set that splits a blob must grow: shrinking can disconnect it",
        legend=["in", "out", ("focus edge", "contracted")],
    )
    sets = {"S": chosen, "S without the blob": chosen - set(edge), "S with it": chosen | set(edge)}
    for ax, (name, vertices) in zip(panels, sets.items(), strict=True):
        verdict = "connected" if nx.is_connected(graph.subgraph(vertices)) else "not connected"
        draw_graph(ax, graph, vertices, title=f"{name}: {verdict}", focus_edges=[edge])
    return figure


def levels_figure(
    grid: nx.Graph,
    walks: Sequence[Sequence[Cell]],
    face_level: Mapping[int, int],
    edge_level: Mapping[Edge, int],
) -> Figure:
    """The levels of a planar grid's faces, and of its edges."""
    figure, (left, right) = new_figure(
        2, height=4.4, title="Levels rise in rings, from the outer face inwards"
    )
    at = draw_grid(left, grid, title="faces (the outer face has level 0)")
    inner = [k for k in range(len(walks)) if face_level[k]]
    for k in inner:
        shade = palette.tint(palette.MUTED, 0.5 * face_level[k] / max(face_level.values()))
        left.fill(*np.transpose([at[v] for v in walks[k]]), color=shade, zorder=0)
    centres = [np.mean([at[v] for v in walks[k]], axis=0) for k in inner]
    draw_labels(left, centres, [face_level[k] for k in inner])
    draw_grid(right, grid, title="edges (the lower level of the two sides)", levels=edge_level)
    return figure


def colouring_figure(grid: nx.Graph, level: Mapping[Edge, int], h: int) -> Figure:
    """A grid or a torus grid with each class of edges marked in turn."""
    figure, panels = new_figure(
        h,
        height=3.9,
        title="Contracting any one class of edges leaves a narrower piece",
        legend=[("focus edge", "contracted"), ("edge", "kept")],
    )
    for i, ax in enumerate(panels):
        edges = [edge for edge in level if level[edge] % h == i]
        blobs = map(frozenset, nx.connected_components(nx.Graph(edges)))
        piece = make_piece(grid, blobs, force=False)
        title = f"class {i}: {len(piece.graph)} vertices left, width {piece.width}"
        draw_grid(ax, grid, title=title, contracted=edges)
    return figure
