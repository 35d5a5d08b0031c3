"""The explorers of lesson 04."""

from typing import Any

import networkx as nx

from gcmc_teach.constraints.base import Bag, subsets
from gcmc_teach.constraints.dominating_set import DominatingSet, DominationState
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.dynamic_programs import Decomposed, decomposed
from gcmc_teach.examples.growing import RUNNING
from gcmc_teach.examples.state_spaces import dominated
from gcmc_teach.explorer import Explorer
from gcmc_teach.explorer.programs.figures import subtree_styles
from gcmc_teach.explorer.programs.filled_tables import Filled, fill
from gcmc_teach.explorer.programs.gluing import Gluing, gluing_diagram
from gcmc_teach.explorer.programs.instances import Clicked, graph_controls, node_control
from gcmc_teach.explorer.programs.states import read_dominating, set_to_states
from gcmc_teach.explorer.programs.table_steps import step_through
from gcmc_teach.explorer.scene import Scene, Sheet, Touch
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.figures import set_text
from gcmc_teach.runtime.words import in_order, state_text

_NAME = "dominating_set"
_SHOWN = 4  # sets drawn

GLUING = Gluing(
    _NAME,
    DominationState(frozenset("c"), frozenset("ab")),
    (
        DominationState(frozenset(), frozenset("ad")),
        DominationState(frozenset("c"), frozenset("b")),
    ),
    outsiders=("f", "cz"),
    captions=(
        "Child j takes on the debt a. It also owes d, which no node above it can see.",
        "Both children hold b, but one payer is enough. Child j′ takes on that debt.",
    ),
)


def _instance(family: str, size: int, seed: int) -> Decomposed:
    """This lesson hangs the running example from node 1."""
    return decomposed(family, size, seed, root=1)


def _state_view(sheet: Sheet, graph: nx.Graph, bag: Bag, state: DominationState) -> None:
    """The state alone. A click takes a vertex from exempt to owed, to chosen, and back."""
    chosen, owed = state
    roles = dict.fromkeys(bag, "dominated") | dict.fromkeys(
        bag - dominated(graph, chosen), "exempt"
    )
    roles |= dict.fromkeys(owed, "owed") | dict.fromkeys(chosen, "chosen")

    def touch(v: Any) -> Touch:
        if v not in bag:
            return {"tip": f"{v} is not in this bag, so the state does not fix it"}
        if roles[v] == "exempt":
            return {"click": {"owed": owed | {v}}, "tip": f"Make {v} a debt"}
        tip = f"Leave {v} out" if v in chosen else f"Choose {v}"
        return {"click": {"chosen": chosen ^ {v}, "owed": owed - {v}}, "tip": tip}

    looks: dict[str, Any] = {"undecided": set(graph) - bag, "focus": bag, "pinned": owed}
    title = "Click a vertex of the bag to change its role"
    graph_view(sheet, graph, chosen, title=title, notes=roles, touch=touch, **looks)


def _draw_state(computed: Decomposed, node: Node, chosen: Bag, owed: Bag) -> Scene:
    graph, tree = computed
    bag, within = tree.bags[node], tree.vertices_below(node)
    state, below = DominationState(chosen, owed), within - bag
    candidates = [chosen | more for more in subsets(in_order(below))]
    missed = {s: (owed | below) - dominated(graph, s) for s in candidates}
    found = [s for s in candidates if not missed[s]]

    count = {0: "no set, so it is dead", 1: "1 set"}.get(len(found), f"{len(found)} sets")
    note = f"The state of node {node} ({state_text(state)}) stands for {count}."
    shown = candidates
    if len(candidates) > _SHOWN:
        near_misses = sorted((s for s in candidates if missed[s]), key=lambda s: missed[s] > owed)
        shown = [*found[: _SHOWN - 1], *near_misses, *found[_SHOWN - 1 :]][:_SHOWN]
        note += f" Of the {len(candidates)} ways to choose below the bag, {_SHOWN} are drawn."
    if node == tree.root and bag - dominated(graph, chosen) - owed:
        note += " The root cannot take this state, since nothing there may be exempt."

    scene = Scene(note, alarm=not found)
    left, right = scene.band([1, 1], 215)
    _state_view(left, graph, bag, state)
    tree_view(
        right,
        tree,
        title="Click a node",
        styles=subtree_styles(tree, node),
        numbered=True,
        touch=lambda other: {"click": {"node": other}, "tip": f"Look at node {other}"},
    )
    part = nx.restricted_view(graph, set(graph) - within, [])
    for sheet, s in zip(scene.band([1] * _SHOWN, 145), shown, strict=False):
        title = f"{set_text(s)}: " + (
            f"no, it misses {set_text(missed[s])}" if missed[s] else "yes"
        )
        looks: dict[str, Any] = {"pinned": owed, "bad_vertices": in_order(missed[s])}
        graph_view(sheet, part, s, title=title, **looks)
    return scene


def explorer() -> Explorer:
    """Build a state by hand, and see the partial solutions that it stands for."""

    def undominated(computed: Decomposed, node: Node, chosen: Bag) -> list[Any]:
        return in_order(computed[1].bags[node] - dominated(computed[0], chosen))

    controls = [
        *graph_controls(),
        node_control(),
        Clicked("chosen", "a", (), options=lambda computed, node: in_order(computed[1].bags[node])),
        Clicked("owed", "", (), options=undominated),
    ]
    return Explorer("What a state stands for", controls, _draw_state, _instance)


def states_explorer() -> Explorer:
    """Click a set together, and follow each debt down the tree."""
    instance = _instance(RUNNING, 7, 0)
    return set_to_states("A set and its debts", _NAME, instance, read_dominating, "adf", 290)


def tables_explorer() -> Explorer:
    """The tables for a cheapest dominating set, node by node, and then the trace back."""

    def compute(family: str, size: int, seed: int) -> Filled:
        return fill(DominatingSet(), _instance(family, size, seed), seed)

    return step_through("Filling the tables with debts", graph_controls(profits=True), compute)


def gluing_explorer() -> Explorer:
    """Each child pays the debts that it was handed, whatever the other does."""
    return gluing_diagram("Gluing with debts", GLUING)
