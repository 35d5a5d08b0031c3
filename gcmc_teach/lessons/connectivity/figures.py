"""The still figures of lesson 05."""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

import networkx as nx
import numpy as np

from gcmc_teach.constraints.base import Bag
from gcmc_teach.constraints.partitions import Partition, components, merge, partition_text
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.dynamic_programs import Decomposed
from gcmc_teach.explorer.programs.figures import subtree_styles
from gcmc_teach.explorer.programs.states import (
    read_connected,
    seen_from,
    set_view,
    states_view,
    verdict,
)
from gcmc_teach.explorer.scene import TITLE, Scene, Sheet
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import Places, arc, graph_view
from gcmc_teach.explorer.views.tags import holder_tag, vertex_tag
from gcmc_teach.explorer.views.tree import BAG_LOOKS
from gcmc_teach.runtime.words import in_order, set_text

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


def show_found(
    path: nx.Graph, bag: Bag, sets: Iterable[Bag], found: Collection[Bag]
) -> StillFigure:
    """Small pictures of `sets` on a path, with a frame round those that are not among `found`."""
    ordered = sorted(sets, key=lambda vertices: (len(vertices), set_text(vertices)))
    hits = sum(vertices in found for vertices in ordered)
    figure = StillFigure(
        f"The program finds {hits} of the {len(ordered)} connected sets",
        ["in", "out", ("focus", "in the root's bag"), ("violation bag", "missed")],
    )
    fill, stroke, width, _ = BAG_LOOKS["violation"]
    for sheet, vertices in zip(figure.grid(len(ordered), 4, TITLE + 42), ordered, strict=True):
        x, y = sheet.width / 2, sheet.height / 2
        if vertices not in found:
            size = (sheet.width - 12, sheet.height - 4)
            sheet.box((x, y), size, radius=5, fill=fill, stroke=stroke, width=width)
        across = np.linspace(0.34 * x, 1.66 * x, len(path)).tolist()
        centres = {v: (at, y) for v, at in zip(path, across, strict=True)}
        places = Places(centres, dict.fromkeys(path, (20, 20)), font=11)
        graph_view(sheet, path, vertices, focus=bag, places=places)
    return figure
