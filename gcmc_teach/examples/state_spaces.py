"""The states of the four dynamic programs, and the sets that they stand for (lessons 03 to 05).

All of it follows the definitions by brute force, so it suits small bags only.
"""

from collections.abc import Iterator

import networkx as nx

from gcmc_teach.constraints import get_constraint, subsets
from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.constraints.connected import FINISHED_BELOW, ConnectionState
from gcmc_teach.constraints.dominating_set import DominationState
from gcmc_teach.constraints.partitions import Partition, components, satisfies
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.runtime.words import in_order, set_text


def dominated(graph: nx.Graph, chosen: Bag) -> Bag:
    """The paper's N(S): the chosen vertices and their neighbours."""
    return chosen.union(*(graph[v] for v in chosen))


def _coarsenings(parts: list[Bag]) -> Iterator[Partition]:
    if not parts:
        yield frozenset()
        return
    for rest in _coarsenings(parts[1:]):
        yield rest | {parts[0]}
        for part in sorted(rest, key=set_text):
            yield rest - {part} | {part | parts[0]}


def states_choosing(name: str, graph: nx.Graph, bag: Bag, chosen: Bag) -> list[State]:
    """The states of Σ_i that put exactly `chosen` in S."""
    if name == "dominating_set":
        debts = subsets(in_order(bag - dominated(graph, chosen)))
        return [DominationState(chosen, owed) for owed in debts]
    if name == "connected":
        partitions = _coarsenings(sorted(components(graph, chosen), key=set_text))
        states = [ConnectionState(chosen, parts) for parts in partitions]
        return states if chosen else [*states, FINISHED_BELOW]
    return [chosen] if get_constraint(name).is_feasible(graph.subgraph(bag), chosen) else []


def state_space(
    name: str, graph: nx.Graph, bag: Bag, parent_bag: Bag = frozenset(), above: Bag = frozenset()
) -> list[State]:
    """Σ_i, or the part of it that agrees with a parent that has chosen `above`."""
    choices = (above & bag | new for new in subsets(in_order(bag - parent_bag)))
    return [state for chosen in choices for state in states_choosing(name, graph, bag, chosen)]


def shortfall(name: str, below: nx.Graph, bag: Bag, state: State, vertices: Bag) -> str:
    """Why a set that meets the bag as `state` says is not in H_{i,σ}, or "" if it is.

    `below` is the graph on V_i.
    """
    if name == "dominating_set":
        missed = (state.owed | (set(below) - bag)) - dominated(below, vertices)
        return f"leaves {set_text(missed)} undominated" if missed else ""
    if name == "connected":
        pieces = components(below, vertices)
        if state.finished_below:
            return "is not connected" if len(pieces) > 1 else ""
        if stranded := [set_text(piece) for piece in pieces if not piece & bag]:
            return f"has the component {min(stranded)}, which misses the bag"
        apart = [set_text(part) for part in state.parts if not satisfies(pieces, frozenset([part]))]
        return f"does not link the part {min(apart)}" if apart else ""
    ends, wording = (2, "holds both ends") if name == "independent_set" else (0, "holds no end")
    for u, v in below.edges:
        if len(vertices & {u, v}) == ends:
            return f"{wording} of the edge {u}–{v}"
    return ""


def partial_solutions(
    name: str, graph: nx.Graph, tree: TreeDecomposition, node: Node, state: State
) -> list[Bag]:
    """H_{i,σ}, smallest sets first."""
    bag, below = tree.bags[node], graph.subgraph(tree.vertices_below(node)).copy()
    chosen = get_constraint(name).chosen(state)
    sets = (chosen | rest for rest in subsets(in_order(set(below) - bag)))
    return [found for found in sets if not shortfall(name, below, bag, state, found)]
