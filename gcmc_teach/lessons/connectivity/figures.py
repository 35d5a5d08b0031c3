"""The still figures of lesson 05."""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

import networkx as nx
import numpy as np
from matplotlib.figure import Figure

from gcmc_teach.constraints.base import Bag
from gcmc_teach.constraints.partitions import Partition, components, merge, partition_text
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.dynamic_programs import Decomposed
from gcmc_teach.explorer.programs.states import (
    read_connected,
    seen_from,
    set_view,
    states_view,
    verdict,
)
from gcmc_teach.explorer.scene import Scene, Sheet
from gcmc_teach.explorer.still import scene_figure
from gcmc_teach.explorer.views.graph import arc
from gcmc_teach.explorer.views.tags import holder_tag, vertex_tag
from gcmc_teach.figures import draw_labels, new_figure, palette, set_text
from gcmc_teach.figures.canvas import blank_panel
from gcmc_teach.figures.dynamic_programs import subtree_styles
from gcmc_teach.figures.legend import EDGE, HALO
from gcmc_teach.figures.marks import draw_boxes
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import in_order

NAME = "connected"


def _merging(
    graph: nx.Graph, tree: TreeDecomposition, node: Node, chosen: Bag
) -> list[tuple[str, Partition]]:
    """The partitions that meet at a node, then their merge, then what the bag keeps of that."""
    bag = tree.bags[node]
    rows = [("the bag's own edges", components(graph, chosen & bag))]
    for child in tree.children[node]:
        pieces = components(graph, chosen & tree.vertices_below(child))
        rows.append((f"from node {child}", seen_from(tree.bags[child], pieces)))
    merged = merge(*(parts for _, parts in rows))
    return [*rows, ("merged", merged), ("within the bag", seen_from(bag, merged))]


def _partitions_view(
    sheet: Sheet, vertices: Bag, rows: Sequence[tuple[str, Partition]], title: str
) -> None:
    """A row for each partition and a column for each vertex. Arcs join the vertices of a part."""
    sheet.title, pitch = title, (sheet.height - 14) / max(5, len(rows))
    spacing = min(40.0, (sheet.width - 235) / max(len(vertices), 1))
    across = {v: 135 + spacing * (k + 0.5) for k, v in enumerate(in_order(vertices))}
    for k, (words, parts) in enumerate(rows):
        y = pitch * (k + 0.7) + 12 * (k >= len(rows) - 2)
        if k == len(rows) - 2:
            sheet.line([(0, y - 0.75 * pitch), (sheet.width, y - 0.75 * pitch)], width=1)
        sheet.text((2, y), words, anchor="start")
        sheet.text((sheet.width - 2, y), partition_text(parts), anchor="end")
        for part in sorted(parts, key=set_text):
            for u, v in pairwise(in_order(part)):
                bend = min(0.3, 0.4 * pitch / (across[v] - across[u]))
                sheet.line(
                    arc((across[u], y - 7), (across[v], y - 7), bend), stroke="in", width=2.5
                )
        for v in in_order(frozenset().union(*parts)):
            at, tags = (across[v], y), [vertex_tag(v)]
            sheet.box(at, (21, 21), radius=99, fill="in", tags=tags, points=[*tags, holder_tag(v)])
            sheet.text(at, v, fill="white")


def draw_merge(computed: Decomposed, node: Node, chosen: Bag) -> Scene:
    graph, tree = computed
    rows, reading = _merging(graph, tree, node, chosen), read_connected(graph, tree, chosen)
    scene = Scene(verdict(NAME, graph, chosen, reading), alarm=bool(reading.faults))
    upper, lower, right = scene.band([(1, [4, 5]), 1], 360)
    above = set(graph) - tree.vertices_below(node)
    title = f"Click to choose S. Yellow is the bag of node {node}"
    set_view(upper, NAME, graph, chosen, title=title, focus=tree.bags[node], faded=above)
    states_view(lower, NAME, tree, reading, subtree_styles(tree, node))
    near = tree.bags[node].union(*(tree.bags[child] for child in tree.children[node]))
    _partitions_view(
        right, near, rows, f"The merge at node {node}: arcs join the vertices of a part"
    )
    return scene


def show_merge(
    graph: nx.Graph, tree: TreeDecomposition, node: Node, chosen: Iterable[Vertex]
) -> Figure:
    """How a node learns, from its bag and its children, which chosen vertices are linked."""
    return scene_figure(draw_merge((graph, tree), node, frozenset(chosen)))


def show_found(path: nx.Graph, bag: Bag, sets: Iterable[Bag], found: Collection[Bag]) -> Figure:
    """Small pictures of `sets` on a path, with a frame round those that are not among `found`."""
    ordered = sorted(sets, key=lambda vertices: (len(vertices), set_text(vertices)))
    hits, lines = sum(vertices in found for vertices in ordered), max(1, -(-len(ordered) // 4))
    figure, (ax,) = new_figure(
        height=0.9 + 0.5 * lines,
        title=f"The program finds {hits} of the {len(ordered)} connected sets",
        legend=["in", "out", ("focus", "in the root's bag"), ("violation bag", "missed")],
    )
    width, height = blank_panel(ax)
    cell = np.array([width / 4, height / lines])
    offsets = np.c_[np.linspace(-0.3, 0.3, len(path)) * cell[0], np.zeros(len(path))]
    for k, vertices in enumerate(ordered):
        centre = (k % 4 + 0.5, lines - k // 4 - 0.5) * cell
        points = centre + offsets
        if vertices not in found:
            frame = [palette.BAG_LOOKS["violation"]]
            draw_boxes(ax, [centre], [cell / 2 - (12, 3.5)], frame, radius=4, zorder=0)
        ax.plot(*points.T, **EDGE, zorder=1)
        lit = points[[v in bag for v in path]]
        draw_boxes(ax, lit, [(11, 11)] * len(lit), [HALO] * len(lit), zorder=2)
        looks = [palette.VERTEX_LOOKS["in" if v in vertices else "out"] for v in path]
        draw_boxes(ax, points, [(8, 8)] * len(path), looks)
        draw_labels(ax, points, path, size=8.5, colour=[look.text for look in looks])
    return figure
