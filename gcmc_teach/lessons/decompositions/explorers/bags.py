"""The scenes of lesson 02 that show a given decomposition: its axioms, separators and depth."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.explorer.views.graph import graph_view, places_for
from gcmc_teach.explorer.views.tags import node_tag, vertex_tag
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.words import rows_view, text_view
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import set_text

Decomposed: TypeAlias = tuple[nx.Graph, TreeDecomposition]
#: Decompositions by name, each with the number of variables of its LP.
Trees: TypeAlias = Mapping[str, tuple[TreeDecomposition, int]]


def holders(tree: TreeDecomposition, vertex: Vertex) -> list[Node]:
    return [node for node in tree.nodes if vertex in tree.bags[node]]


def measures(tree: TreeDecomposition) -> str:
    return f"width {tree.width}, depth {tree.depth}"


def decided(tree: TreeDecomposition, node: Node) -> frozenset[Vertex]:
    """The vertices that the algorithm decides on its way to `node`."""
    return frozenset().union(*(tree.bags[i] for i in tree.history_nodes(node)))


def most_decided(tree: TreeDecomposition) -> int:
    return max(len(decided(tree, leaf)) for leaf in tree.leaves)


def axioms_scene(instance: Decomposed, vertex: str, flipped: frozenset) -> Scene:
    """A decomposition whose bags the reader edits. `flipped` holds pairs of a node and a vertex."""
    graph, given = instance
    bags = {i: bag ^ {v for node, v in flipped if node == i} for i, bag in given.bags.items()}
    tree = TreeDecomposition(bags, given.children, given.root)
    found = tree.violation(graph)
    styles = dict.fromkeys(holders(tree, vertex), "focus")
    marks: dict[str, Any] = {}
    note = (
        f"All three axioms hold, and the largest bag has {max(map(len, bags.values()))} vertices."
    )
    if found:
        witness: Any = found.witness
        marks = {"bad_edges" if found.axiom == "edge coverage" else "bad_vertices": [witness]}
        note = f"This is not a decomposition. It breaks {found}.".replace("'", "")
    scene = Scene(note, alarm=bool(found))
    left, right = scene.band([1, 1], 250)
    graph_view(
        left,
        graph,
        title="The graph: click a vertex to pick it",
        focus=[vertex],
        touch=lambda v: {"click": {"vertex": v}, "tip": f"Pick {v}"},
        **marks,
    )

    def touch(node: Node) -> Touch:
        tip = (
            f"Take {vertex} out of this bag"
            if vertex in bags[node]
            else f"Put {vertex} in this bag"
        )
        return {"click": {"flipped": flipped ^ {(node, vertex)}}, "tip": tip}

    title = f"Click a bag to put {vertex} in or take it out"
    tree_view(right, tree, title=title, styles=styles, numbered=True, touch=touch)
    return scene


def branches(tree: TreeDecomposition, node: Node) -> dict[str, list[Node]]:
    """The parts into which a binary tree falls without `node`, by where they are drawn."""
    kids = tree.children[node]
    names = ["below"] if len(kids) == 1 else ["left", "right"][: len(kids)]
    found = {"above": [i for i in tree.nodes if node not in tree.path(i)]}
    for name, kid in zip(names, kids, strict=True):
        found[name] = [i for i in tree.nodes if kid in tree.path(i)]
    return {name: nodes for name, nodes in found.items() if nodes}


def separator_scene(instance: Decomposed, node: Node | None) -> Scene:
    """The graph without one bag, and the branch of the tree in which each other vertex lies."""
    graph, tree = instance
    bag = frozenset() if node is None else tree.bags[node]
    parts = {} if node is None else branches(tree, node)
    sides = {name: {v for i in nodes for v in tree.bags[i]} - bag for name, nodes in parts.items()}
    side_of = {v: name for name, vertices in sides.items() for v in vertices}
    scene = Scene("Click a bag, and its vertices are taken out of the graph.")
    if node is not None:
        count = nx.number_connected_components(graph.subgraph(side_of))
        crossing = sum(side_of[u] != side_of[v] for u, v in graph.subgraph(side_of).edges)
        scene.note = (
            f"Without {set_text(bag)}, the graph has {count} component{'s' * (count != 1)}. "
            f"Edges between two different branches: {crossing}. Point at a branch to light it."
        )
    left, middle, right = scene.band([350, 310, 180], 290)

    places = places_for(left, graph)
    for u, v in graph.subgraph(side_of).edges:
        left.line([places.centres[u], places.centres[v]], stroke="faint", width=22)
    for v in graph:
        if v in side_of:
            left.box(places.centres[v], (38, 38), radius=99, fill="faint", key=f"halo {v}")
    title = "The graph" if node is None else f"The graph without {set_text(bag)}"
    graph_view(left, graph, title=title, focus=bag, faded=bag, notes=side_of, places=places)
    tree_view(
        middle,
        tree,
        title="Click a bag",
        styles={} if node is None else dict.fromkeys(tree.nodes, "done") | {node: "focus"},
        direction="down",
        touch=lambda i: {"click": {"node": i}, "tip": f"Take out {set_text(tree.bags[i])}"},
    )
    names = list(sides)

    def touch(k: int) -> Touch:
        lit = [*map(node_tag, parts[names[k]]), *map(vertex_tag, sorted(sides[names[k]], key=str))]
        return {"points": lit, "tip": f"The branch {names[k]}, and its vertices outside the bag"}

    if names:
        rows = [(name, " ".join(sorted(map(str, sides[name]))) or "none") for name in names]
        rows_view(right, ["branch", "vertices"], rows, title="The branches", touch=touch)
    else:
        text_view(right, "No bag is chosen yet.", title="The branches")
    return scene


def balance_scene(
    instance: tuple[nx.Graph, Trees], second: str, vertex: str | None, way: tuple[str, Node] | None
) -> Scene:
    """Two decompositions of a graph, with one vertex's bags lit, or the way to one node."""
    graph, trees = instance
    names = ("narrow", second)
    (narrow, before), (other, after) = (trees[name] for name in names)
    vertex = vertex if vertex in graph else None
    lit, note = [vertex] * (vertex is not None), "Click a leaf to see the way to it."
    if way:
        lit = sorted(decided(trees[way[0]][0], way[1]), key=str)  # type: ignore[arg-type]
        note = f"On the way to this node, {len(lit)} of the {len(graph)} vertices are decided."
    scene = Scene(
        f"{note} With every pair weighted, the LP has {before:,} variables on the left tree and "
        f"{after:,} on the right."
    )
    left, *sheets = scene.band([250, 250, 340], 350)
    graph_view(
        left,
        graph,
        title="Click a vertex to light its bags",
        focus=lit,
        touch=lambda v: {"click": {"vertex": v, "way": None}, "tip": f"Light the bags of {v}"},
    )
    for sheet, name, tree in zip(sheets, names, (narrow, other), strict=True):
        styles = dict.fromkeys(holders(tree, vertex), "focus")
        if way and way[0] == name:
            styles = dict.fromkeys(tree.history_nodes(way[1]), "second")
            styles |= dict.fromkeys(tree.path(way[1]), "focus")

        def touch(node: Node, name: str = name, tree: TreeDecomposition = tree) -> Touch:
            return {
                "key": f"{name} {node}",
                "click": {"way": (name, node), "vertex": None},
                "points": [vertex_tag(v) for v in graph if v in decided(tree, node)],
                "tip": f"Vertices decided on the way here: {len(decided(tree, node))}",
            }

        caption = name if "." in name else name.capitalize()
        tree_view(sheet, tree, title=f"{caption}: {measures(tree)}", styles=styles, touch=touch)
    return scene
