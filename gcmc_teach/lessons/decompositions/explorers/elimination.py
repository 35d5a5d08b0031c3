"""The scenes of lesson 02 in which the reader makes a decomposition, by taking the graph apart."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.lessons.decompositions.explorers.bags import decided, most_decided
from gcmc_teach.runtime.words import set_text

#: The node whose bag holds the vertices that have not been eliminated.
REST = "rest"


class Eliminated(NamedTuple):
    """A graph part of the way through an elimination order."""

    #: The vertices that are left, with the edges that were added among them.
    rest: nx.Graph
    tree: TreeDecomposition


def eliminated(graph: nx.Graph, order: Sequence[Any]) -> Eliminated:
    """Eliminate some vertices. Each names the node of its bag, and the root holds the others."""
    rest, bags = nx.Graph(graph), {}
    for v in order:
        bags[v] = {v, *rest[v]}
        rest.add_edges_from(combinations(list(rest[v]), 2))
        rest.remove_node(v)
    root = REST if rest else order[-1]
    bags.setdefault(root, set(rest))
    children: dict[Any, list[Any]] = {node: [] for node in bags}
    for turn, v in enumerate(order):
        if v != root:
            children[next((u for u in order[turn + 1 :] if u in bags[v]), root)].append(v)
    return Eliminated(rest, TreeDecomposition(bags, children, root))


def elimination_scene(instance: tuple[nx.Graph, int], order: tuple[Any, ...]) -> Scene:
    """A click eliminates a vertex. `instance` is a graph with its treewidth."""
    graph, treewidth = instance
    rest, tree = eliminated(graph, order)
    width = max((len(tree.bags[v]) - 1 for v in order), default=0)
    note = "At first one bag holds every vertex. The number at a vertex counts its neighbours."
    if not rest:
        verdict = "No order does better." if width == treewidth else "Some order does better."
        note = f"The order {' '.join(order)} has width {width}. {verdict}"
    elif order:
        added = rest.number_of_edges() - eliminated(graph, order[:-1]).rest.subgraph(rest).size()
        note = (
            f"Eliminating {order[-1]} made the bag {set_text(tree.bags[order[-1]])} and added "
            f"{added or 'no'} edge{'s' * (added > 1)}. Added edges are dashed."
        )
    scene = Scene(note)
    fewest = min(rest, key=rest.degree, default=None)
    scene.button(
        "Take one with the fewest neighbours", {"order": (*order, fewest)} if rest else None
    )
    left, middle, log, bars = scene.band([330, 310, (200, [2, 1])], 310)

    def touch(v: Any) -> Touch:
        if v not in rest:
            return {"tip": f"{v} was eliminated at turn {order.index(v) + 1}"}
        return {"click": {"order": (*order, v)}, "tip": f"Make the bag {set_text({v, *rest[v]})}"}

    graph_view(
        left,
        graph,
        title="Click a vertex to eliminate it",
        faded=order,
        extra_edges=sorted(tuple(sorted(e)) for e in rest.edges if not graph.has_edge(*e)),
        notes=dict(rest.degree),
        touch=touch,
    )
    styles = dict.fromkeys(order[-1:], "focus") | {REST: "faded"}
    tree_view(middle, tree, title="The bags so far", styles=styles)
    rows = [(v, " ".join(sorted(map(str, tree.bags[v] - {v}))) or "none") for v in order]
    last = {len(order) - 1: "focus"} if order else {}
    rows_view(log, ["vertex", "its neighbours"], rows, title="The turns", styles=last)
    totals = [Bar("your order so far", width, "muted"), Bar("the best order", treewidth, "ink")]
    bars_view(bars, totals, title="Width", limit=max(len(graph) - 1, 1))
    return scene


def _parts(graph: nx.Graph, vertices: frozenset) -> list[frozenset]:
    """The components among these vertices, from the smallest up."""
    parts = map(frozenset, nx.connected_components(graph.subgraph(vertices)))
    return sorted(parts, key=lambda part: (len(part), set_text(part)))


def split_at(graph: nx.Graph, order: Sequence[Any]) -> TreeDecomposition:
    """Remove vertices from the top down, as `decompose` does. An untouched part is one leaf."""
    bags: list[frozenset] = []
    children: dict[int, list[int]] = {}

    def node_for(part: frozenset, has_sibling: bool = False) -> int:
        node, groups = len(bags), _parts(graph, part)
        bags.append(frozenset(nx.node_boundary(graph, part)))
        if len(groups) == 1 and not has_sibling:
            first = next((v for v in order if v in part), None)
            bags[node] |= part if first is None else {first}
            groups = _parts(graph, part - bags[node])
        while len(groups) > 2:
            groups = sorted([groups[0] | groups[1], *groups[2:]], key=len)
        children[node] = [node_for(group, len(groups) == 2) for group in groups]
        return node

    node_for(frozenset(graph))
    return TreeDecomposition(dict(enumerate(bags)), children, 0)


def splitting_scene(instance: tuple[nx.Graph, TreeDecomposition], order: tuple[Any, ...]) -> Scene:
    """A click removes a vertex from its part. `instance` is a graph with the package's tree."""
    graph, theirs = instance
    tree = split_at(graph, order)
    parts = [part for part in _parts(graph, frozenset(graph) - set(order)) if len(part) > 1]
    free = frozenset().union(*parts)
    mine, goal = most_decided(tree), most_decided(theirs)
    if parts:
        note = f"The largest part that is left has {len(parts[-1])} vertices. "
        note += "The number at a removed vertex is its place on the way down."
    else:
        note = f"Only single vertices are left. Your tree decides at most {mine} on the way to a "
        note += f"leaf, and that of gt.decompose at most {goal}."
    scene = Scene(note)
    top_down = tuple(sorted(graph, key=lambda v: len(theirs.path(theirs.highest[v]))))
    scene.button("Split as gt.decompose does", None if order == top_down else {"order": top_down})
    left, middle, ways, widths = scene.band([290, 370, (180, [1, 1])], 350)

    def touch(v: Any) -> Touch:
        if v in order:
            return {"tip": f"{v} has been removed"}
        if v not in free:
            return {"tip": f"There is nothing left to split at {v}"}
        (part,) = (part for part in parts if v in part)
        sizes = ", ".join(str(len(piece)) for piece in _parts(graph, part - {v}))
        return {"click": {"order": (*order, v)}, "tip": f"Remove {v}. Sizes of the parts: {sizes}"}

    place = {v: len(decided(tree, tree.highest[v])) for v in order}
    title = "Click a vertex to remove it"
    graph_view(left, graph, title=title, faded=order, notes=place, touch=touch)
    styles = {tree.highest[v]: "faded" for v in free} | {tree.highest[v]: "focus" for v in order}
    tree_view(middle, tree, title="Yellow bags bring in a removed vertex", styles=styles)
    bars = [Bar("your tree", mine, "muted"), Bar("gt.decompose", goal, "ink")]
    bars_view(ways, bars, title="Most vertices decided", limit=len(graph))
    bars = [Bar("your tree", tree.width, "muted"), Bar("gt.decompose", theirs.width, "ink")]
    bars_view(widths, bars, title="Width", limit=len(graph))
    return scene
