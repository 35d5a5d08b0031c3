"""The classes of a grid, the width of each piece, and the guarantee. No LP is solved."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import networkx as nx

from gcmc_teach.explorer.controls import PAPER_CONSTRAINTS, Choice, Held, Slider
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.scene import Scene, Sheet, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.layered import breadth_first_layers, radial_levels
from gcmc_teach.layered.bounds import guarantee
from gcmc_teach.layered.classes import make_classes
from gcmc_teach.layered.pieces import make_piece
from gcmc_teach.lessons.layers.grid_view import grid_view
from gcmc_teach.lessons.layers.grids import Cell, braced_grid, torus_grid

_LARGEST_H = 8
_FATES = {"connected": "contracted", "independent_set": "forced out"}


class Layering(NamedTuple):
    """What the explorer works out. `level` is of the vertices, or for connectivity of the edges."""

    graph: nx.Graph
    level: Mapping[Any, int]
    #: The most classes that one vertex can be merged in.
    overlap: int
    whole_width: int
    widths: list[int]


def _layering(
    family: str, constraint: str, side: int, seed: int, h: int, root: Cell | None
) -> Layering:
    graph, rotation = nx.grid_2d_graph(side, side), None
    if family == "torus":
        graph, rotation = torus_grid(side)
    elif family == "braced grid":
        graph = braced_grid(side, seed)
    by_edges, level = constraint == "connected", dict[Any, int]()
    if by_edges:
        level, classes = (
            radial_levels(graph, rotation),
            make_classes(graph, True, h, None, (), rotation),
        )
    else:
        level = nx.shortest_path_length(graph, root) if root else breadth_first_layers(graph)
        parts = [[v for v in graph if level[v] % h == i] for i in range(h)]
        classes = make_classes(graph, False, partition=parts)
    widths = [make_piece(graph, groups, force=not by_edges).width for groups in classes.groups]
    return Layering(graph, level, classes.overlap, make_piece(graph, (), False).width, widths)


def widths_view(sheet: Sheet, widths: Sequence[int], whole: int, piece: int) -> None:
    """A bar for the whole graph's width and one for each piece's. A click sets "piece"."""
    bars = [Bar("the whole graph", whole, "ink")]
    for i, width in enumerate(widths):
        touch: Touch = {"key": f"piece {i}", "click": {"piece": i}, "tip": f"Show class {i}"}
        words = f"piece {i}" + " (shown)" * (i == piece)
        bars.append(Bar(words, width, "focus" if i == piece else "muted", touch=touch))
    bars_view(sheet, bars, title="Width: click a bar to show its class")


def _draw(found: Layering, constraint: str, h: int, piece: int) -> Scene:
    graph, level, overlap = found.graph, found.level, found.overlap
    members = [key for key in level if level[key] % h == piece]
    note = f"The widest piece has width {max(found.widths)}. "
    if promise := guarantee(h, overlap):
        note += f"With h = {h}, the guarantee is ½ × {h - overlap}/{h} = {promise:.3f}."
    else:
        note += f"h = {h} is too small to promise anything: that needs h ≥ {overlap + 1}."
    if len({k % h for k in level.values()}) < h:
        note += " A class is empty here, so its piece is the whole graph, and nothing is gained."
    scene = Scene(note)
    left, right = scene.band([3, 2], 350)

    def touch(v: Cell) -> Touch:
        return {"click": {"root": v}, "tip": f"Layer {level[v]}. Click to start the layers here"}

    def touch_edge(u: Cell, v: Cell) -> Touch:
        k = level[u, v]
        return {"click": {"piece": k % h}, "tip": f"Level {k}, so class {k % h}. Click to show it"}

    title = f"Class {piece} is {_FATES.get(constraint, 'forced in')}. Click "
    if constraint == "connected":
        title += "an edge to show its class"
        grid_view(left, graph, title=title, labels={}, contracted=members, touch_edge=touch_edge)
    else:
        title += "a vertex to start the layers there"
        grid_view(left, graph, title=title, labels=level, given_up=members, touch=touch)
    widths_view(right, found.widths, found.whole_width, piece)
    return scene


def layer_classes_explorer(name: str, constraint: str) -> Explorer:
    """The explorer, which opens on an 8×8 grid under `constraint`."""
    controls = [
        Choice("family", ("grid", "braced grid", "torus"), label="graph family"),
        Choice("constraint", PAPER_CONSTRAINTS, constraint),
        Slider("side", 4, 10, 8),
        Slider("seed", 0, 20, 0, enabled=lambda family: family == "braced grid"),
        Slider("h", 1, _LARGEST_H, 3),
        Held("root", forget=("family", "side")),
        Slider("piece", 0, lambda h: h - 1, label="class"),
    ]
    return Explorer(name, controls, _draw, _layering)
