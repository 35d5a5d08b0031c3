"""Contract edges by hand, and see a connected set shrink or grow to fit the piece."""

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.constraints.partitions import components
from gcmc_teach.examples import example_graph
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.programs.states import breaches, set_view
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.runtime.words import set_text


def _draw(chosen: Bag, contracted: frozenset[tuple[str, str]]) -> Scene:
    graph, edges = example_graph(), sorted(contracted)
    split = [b for b in nx.connected_components(nx.Graph(edges)) if b & chosen and b - chosen]
    fitted = {"Shrunk": chosen.difference(*split), "Grown": chosen.union(*split)}

    def verdict(vertices: Bag) -> str:
        return "not connected" if len(components(graph, vertices)) > 1 else "connected"

    def touch_edge(u: str, v: str) -> Touch:
        action = "Restore" if (u, v) in contracted else "Contract"
        return {"click": {"contracted": contracted ^ {(u, v)}}, "tip": f"{action} {u}–{v}"}

    blobs = " and of ".join(map(set_text, split))
    fit = (
        f"It holds only a part of {blobs}." if split else "It splits no blob, so it fits as it is."
    )
    scene = Scene(f"S = {set_text(chosen)} is {verdict(chosen)}. {fit}")
    first, *others = scene.band([1, 1, 1], 175)
    title = "Click vertices and edges"
    set_view(
        first, "connected", graph, chosen, title=title, focus_edges=edges, touch_edge=touch_edge
    )
    for sheet, (name, vertices) in zip(others, fitted.items(), strict=True):
        title, faults = (
            f"{name} to fit: {verdict(vertices)}",
            breaches("connected", graph, vertices),
        )
        graph_view(sheet, graph, vertices, title=title, focus_edges=edges, **faults)
    return scene


def contraction_explorer(name: str) -> Explorer:
    """The explorer, on the running example."""
    return Explorer(
        name, [Held("chosen", frozenset("abc")), Held("contracted", frozenset())], _draw
    )
