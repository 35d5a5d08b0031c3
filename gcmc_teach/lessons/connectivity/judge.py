"""The cases and judges of the two rules from which connectivity's transitions are made."""

import random
from collections.abc import Iterator
from itertools import product
from typing import Any

import networkx as nx

from gcmc_teach.constraints.connected import FINISHED_BELOW, NOTHING, ConnectionState
from gcmc_teach.examples.state_spaces import state_space
from gcmc_teach.exercises.authoring import Wrong
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.lessons.transitions.judge import combination_text, small_decompositions
from gcmc_teach.runtime.words import set_text, state_text

States = tuple[ConnectionState, ...]


def _printed_fault(graph: nx.Graph, state: ConnectionState, child_states: States) -> str:
    """Why rule 2 or 3 fails, or "" if both hold."""
    links = graph.subgraph(state.chosen).copy()
    for part in sorted((part for w in child_states for part in w.parts), key=set_text):
        if part.isdisjoint(state.chosen):
            return f"Rule 2 fails: the part {set_text(part)} has no vertex that the node chooses."
        nx.add_path(links, part)
    for part in sorted(state.parts, key=set_text):
        if not part <= nx.node_connected_component(links, min(part, key=str)):
            return f"Rule 3 fails: nothing links the whole of the part {set_text(part)}."
    return ""


def ordinary_combinations(rng: random.Random) -> Iterator[Case]:
    """For each state, one combination of each kind: valid, or against rule 2, or against rule 3."""
    for case in list(small_decompositions(rng))[:30]:
        graph, tree = case["graph"], case["tree"]
        for node, bag in tree.bags.items():
            kids = [tree.bags[child] for child in tree.children[node]]
            for state in state_space("connected", graph, bag):
                spaces = (state_space("connected", graph, kid, bag, state.chosen) for kid in kids)
                offers = [c for c in product(*spaces) if FINISHED_BELOW not in (state, *c)]
                rng.shuffle(offers)
                kinds = {_printed_fault(graph, state, c)[:6]: c for c in offers}
                for combination in kinds.values():
                    yield {"graph": graph, "state": state, "child_states": combination}


def _children_text(child_states: States) -> str:
    if not child_states:
        return "The node is a leaf."
    return f"The combination is {combination_text(child_states)}."


def _compare(got: Any, fault: str, situation: str, otherwise: str) -> None:
    if got is None:
        raise Wrong("None came. Is a `return` missing?", expected=not fault)
    if bool(got) == bool(fault):
        raise Wrong(f"{situation} {fault or otherwise}", expected=not fault)


def judge_printed(got: Any, graph: nx.Graph, state: ConnectionState, child_states: States) -> None:
    situation = f"The node has the state “{state_text(state)}”. {_children_text(child_states)}"
    _compare(got, _printed_fault(graph, state, child_states), situation, "Both rules hold.")


def finished_combinations(rng: random.Random) -> Iterator[Case]:
    first, second = (
        state_space("connected", nx.empty_graph(b), frozenset(b)) for b in ("ab", "cd")
    )
    for combination in [(), *product(first), *product(first, second)]:
        yield {"child_states": combination}


def judge_finished(got: Any, child_states: States) -> None:
    busy, fault = [w for w in child_states if w != NOTHING], ""
    if len(busy) > 1:
        fault = "Each child may then hold a piece of the set, and nothing can join the two."
    elif busy and len(busy[0].parts) > 1:
        fault = "The parts need not be linked below, and nothing above can join them."
    situation = _children_text(child_states)
    _compare(got, fault, situation, "The set is then empty or in one piece, as rule 5 asks.")
