"""Click a set together, and see the state that it gives each node."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import networkx as nx

from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.constraints.connected import FINISHED_BELOW, ConnectionState
from gcmc_teach.constraints.dominating_set import DominationState
from gcmc_teach.constraints.partitions import Partition, components
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.dynamic_programs import Decomposed
from gcmc_teach.examples.state_spaces import dominated
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.programs.instances import Clicked
from gcmc_teach.explorer.scene import Scene, Sheet, Touch
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.runtime.words import in_order, set_text, state_text


@dataclass
class Reading:
    """What a dynamic program makes of one set."""

    #: Each node's state, or None where no state stands for the set.
    states: dict[Node, State] = field(default_factory=dict)
    #: Why each node that rejects the set does so. The set is accepted if there is none.
    faults: dict[Node, str] = field(default_factory=dict)
    #: What to say if the set is accepted.
    remark: str = ""


def read_independent(graph: nx.Graph, tree: TreeDecomposition, chosen: Bag) -> Reading:
    """Each node takes the part of the set that is in its bag."""
    reading = Reading(remark="Wherever two bags share a vertex, their states agree about it.")
    for node, bag in tree.bags.items():
        clashes = [(u, v) for u, v in graph.edges if {u, v} <= chosen & bag]
        reading.states[node] = None if clashes else chosen & bag
        if clashes:
            reading.faults[node] = "its bag holds both ends of the edge {}–{}".format(*clashes[0])
    return reading


def read_dominating(graph: nx.Graph, tree: TreeDecomposition, chosen: Bag) -> Reading:
    """Hand each debt down to one child: one that can pay it, if there is such a child."""
    reading, payments = Reading(), []
    near = {node: dominated(graph, chosen & bag) for node, bag in tree.bags.items()}
    reach = {node: dominated(graph, chosen & tree.vertices_below(node)) for node in tree.nodes}
    debts: dict[Node, Bag] = {tree.root: tree.bags[tree.root] - near[tree.root]}
    for node, bag in tree.bags.items():
        children = tree.children[node]
        reading.states[node] = DominationState(chosen & bag, debts[node])
        debts |= {child: tree.bags[child] - bag - near[child] for child in children}
        for v in in_order(debts[node]):
            holders = [child for child in children if v in tree.bags[child]]
            if payers := [child for child in holders if v in near[child]]:
                payer = in_order(chosen & tree.bags[payers[0]] & set(graph[v]))[0]
                payments.append(f"{v} by {payer} at node {payers[0]}")
            elif holders:
                debts[max(holders, key=lambda child: v in reach[child])] |= {v}
            else:
                why = "no child's bag holds it" if children else "it is a leaf"
                reading.faults.setdefault(node, f"it owes {v} and cannot hand that on, as {why}")
    reading.remark = "No node has a debt."
    if payments:
        reading.remark = f"Every debt is paid: {', '.join(payments)}."
    return reading


def seen_from(bag: Bag, parts: Partition) -> Partition:
    """A partition cut down to the vertices of a bag."""
    return frozenset(part & bag for part in parts if part & bag)


def read_connected(
    graph: nx.Graph, tree: TreeDecomposition, chosen: Bag, repaired: bool = False
) -> Reading:
    """Each node groups its chosen vertices by the components of the set within its subtree."""
    reading = Reading(remark="At the root, all the chosen vertices are in one part.")
    for node, bag in tree.bags.items():
        pieces = components(graph, chosen & tree.vertices_below(node))
        stranded = sorted(set_text(piece) for piece in pieces if not piece & bag)
        state: State = ConnectionState(chosen & bag, seen_from(bag, pieces))
        if repaired and not chosen & bag and len(pieces) <= 1 and (pieces or node == tree.root):
            state = FINISHED_BELOW
        elif stranded:
            state = None
            reading.faults[node] = f"the component {stranded[0]} misses its bag"
            if repaired:
                reading.faults[node] += ", and is not the whole set"
        elif node == tree.root and len(pieces) > 1:
            reading.faults[node] = f"it is the root, and {len(pieces)} parts are still apart"
        reading.states[node] = state
    if not chosen:
        reading.remark = "The empty set counts as connected."
    elif reading.states[tree.root] == FINISHED_BELOW:
        top = next(node for node, bag in tree.bags.items() if bag & chosen)
        reading.remark = f"Node {top} is the highest to see it, and has it in one part."
    return reading


def breaches(name: str, graph: nx.Graph, chosen: Bag) -> dict[str, Any]:
    """The arguments of `graph_view` that mark where a set breaks the named constraint."""
    if name == "dominating_set":
        return {"bad_vertices": in_order(set(graph) - dominated(graph, chosen))}
    if name == "connected":
        pieces = sorted(components(graph, chosen), key=lambda piece: (-len(piece), set_text(piece)))
        return {"bad_vertices": in_order(v for piece in pieces[1:] for v in piece)}
    return {"bad_edges": [edge for edge in graph.edges if chosen.issuperset(edge)]}


def verdict(name: str, graph: nx.Graph, chosen: Bag, reading: Reading) -> str:
    """Whether the set is feasible, and the reason of the lowest node that rejects it."""
    quality = {"independent_set": "independent", "dominating_set": "dominating"}.get(name, name)
    feasible = not any(breaches(name, graph, chosen).values())
    opening = f"S = {set_text(chosen)} is {'' if feasible else 'not '}{quality}"
    if not reading.faults:
        return f"{opening}. {reading.remark}"
    node, why = list(reading.faults.items())[-1]
    return f"{opening}{', and yet node' if feasible else '. Node'} {node} rejects it: {why}."


def choosing(chosen: Bag) -> Callable[[Any], Touch]:
    """The gesture by which a click puts a vertex into the setting "chosen" or takes it out."""

    def touch(v: Any) -> Touch:
        tip = f"Take {v} out of S" if v in chosen else f"Put {v} into S"
        return {"click": {"chosen": chosen ^ {v}}, "tip": tip}

    return touch


def set_view(sheet: Sheet, name: str, graph: nx.Graph, chosen: Bag, **looks: Any) -> None:
    """The graph with a set that can be clicked, marked where it breaks the named constraint."""
    looks = {"title": "Click vertices to choose S"} | breaches(name, graph, chosen) | looks
    graph_view(sheet, graph, chosen, touch=choosing(chosen), **looks)


_ROOM = {"dominating_set": "{a, b} owing {c}", "connected": "finished below"}


def states_view(
    sheet: Sheet,
    name: str,
    tree: TreeDecomposition,
    reading: Reading,
    styles: Mapping[Node, str] | None = None,
) -> None:
    """The tree with a state under each bag. Given `styles`, a click moves the setting "node"."""

    def touch(node: Node) -> Touch:
        said = reading.faults.get(node) or state_text(reading.states[node])
        tip = f"Node {node}, with the bag {set_text(tree.bags[node])}: {said}"
        return {"tip": tip, "click": {"node": node} if styles else None}

    tree_view(
        sheet,
        tree,
        title="Click a node to look at it"
        if styles
        else "Each node's bag, with its state under it",
        styles={**(styles or {}), **dict.fromkeys(reading.faults, "violation")},
        notes={
            node: "no state" if s is None else state_text(s) for node, s in reading.states.items()
        },
        note_room=_ROOM.get(name, "{a, b, c}"),
        numbered=True,
        touch=touch,
    )


def set_to_states(
    title: str,
    name: str,
    instance: Decomposed,
    read: Callable[[nx.Graph, TreeDecomposition, Bag], Reading],
    start: str,
    height: int = 220,
) -> Explorer:
    """An explorer in which the reader clicks a set together, beginning with `start`."""
    graph, tree = instance

    def draw(chosen: Bag) -> Scene:
        reading = read(graph, tree, chosen)
        scene = Scene(verdict(name, graph, chosen, reading), alarm=bool(reading.faults))
        left, right = scene.band([1, 1], height)
        set_view(left, name, graph, chosen)
        states_view(right, name, tree, reading)
        return scene

    return Explorer(title, [Clicked("chosen", start, options=tuple(graph))], draw)
