"""Set apices aside by hand, or let the package's search do it, and see the pieces' widths."""

from typing import Any, NamedTuple

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.examples.minors import apex_grid
from gcmc_teach.explorer.controls import Held, Slider
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.layered.classes import VertexClasses, make_classes
from gcmc_teach.layered.pieces import make_piece
from gcmc_teach.layered.search import search_classes
from gcmc_teach.lessons.layers.explorers.classes import widths_view
from gcmc_teach.lessons.layers.grid_view import grid_view
from gcmc_teach.runtime.progress import Progress

_H = 3
#: The share of the grid to which each extra vertex is joined.
_SHARE = 0.6


class PartitionAttempt(NamedTuple):
    """A partition of the vertices that are not apices, and how wide it leaves the pieces."""

    graph: nx.Graph
    classes: VertexClasses
    whole_width: int
    widths: list[int]


def _attempt(size: int, seed: int, aside: Bag, searched: bool) -> PartitionAttempt:
    graph = apex_grid(size, 2, _SHARE, seed)
    if searched:
        classes, _ = search_classes(graph, _H, frozenset(), Progress(False))
    else:
        classes = make_classes(graph, False, _H, apex=aside)
    widths = [make_piece(graph, groups, force=True).width for groups in classes.groups]
    return PartitionAttempt(graph, classes, make_piece(graph, (), force=False).width, widths)


def _draw(found: PartitionAttempt, searched: bool, piece: int) -> Scene:
    graph, apex = found.graph, found.classes.apex
    home = {v: i for i, groups in enumerate(found.classes.groups) for g in groups for v in g}
    count = {0: "no vertex", 1: "1 vertex"}.get(len(apex), f"{len(apex)} vertices")
    scene = Scene(
        f"{'The search' if searched else 'You'} set {count} aside, and the classes are "
        f"{found.classes.source}. The widest piece has width {max(found.widths)}, apices included."
    )
    scene.button("Search", {"searched": not searched}, pressed=searched, tip="Let the package try")
    left, right = scene.band([2, 1], 330)

    def touch(v: Any) -> Touch:
        action = "put it back" if v in apex else "set it aside"
        tip = f"This vertex has {graph.degree[v]} neighbours. Click to {action}"
        return {"click": {"aside": apex ^ {v}, "searched": False}, "tip": tip}

    title = "Each vertex's class. Click a vertex to set it aside"
    members = [v for v in home if home[v] == piece]
    grid_view(left, graph, title=title, labels=home, given_up=members, pinned=apex, touch=touch)
    widths_view(right, found.widths, found.whole_width, piece)
    return scene


def apices(name: str) -> Explorer:
    """The explorer: a grid with two more vertices, each joined to a random part of it."""
    controls = [
        Slider("size", 4, 9, 8, label="side"),
        Slider("seed", 0, 20, 0),
        Held("aside", frozenset(), forget=("size",)),
        Held("searched", False),
        Held("piece", 0, forget=()),
    ]
    return Explorer(name, controls, _draw, _attempt)
