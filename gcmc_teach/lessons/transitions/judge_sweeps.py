"""The cases and judges of the three passes over the tables (lessons 03 and 04).

What a state stands for comes from its definition, by brute force, and not from any pass.
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from typing import Any

import networkx as nx

from gcmc_teach.constraints import Constraint, get_constraint
from gcmc_teach.constraints.base import State
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.state_spaces import partial_solutions
from gcmc_teach.exercises.authoring import Wrong, as_number
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.lessons.transitions import StateTable
from gcmc_teach.lessons.transitions.judge import combination_text, small_decompositions
from gcmc_teach.runtime.words import set_text, state_text

OFF_LIMITS = ["gcmc_teach.tables.build_tables", "gcmc_teach.maximise_linear"]


def _instances(rng: random.Random, first: str, *later: str) -> Iterator[Case]:
    """All the small decompositions under the lesson's own constraint, then some under others."""
    found = list(small_decompositions(rng))
    for name, cases in [(first, found), *((name, found[::4]) for name in later)]:
        yield from ({**case, "constraint": get_constraint(name)} for case in cases)


def _reached(graph: nx.Graph, tree: TreeDecomposition, constraint: Constraint) -> StateTable:
    table: StateTable = {node: {} for node in tree.nodes}

    def visit(node: Node, state: State) -> None:
        if state not in table[node]:
            kids = tree.children[node]
            bags = tuple(tree.bags[kid] for kid in kids)
            valid = constraint.combinations(graph, tree.bags[node], state, bags)
            table[node][state] = sorted(valid, key=combination_text)
            for combination in table[node][state]:
                for kid, passed in zip(kids, combination, strict=True):
                    visit(kid, passed)

    for state in sorted(constraint.root_states(graph, tree.bags[tree.root]), key=state_text):
        visit(tree.root, state)
    return table


def _rows(got: Any, tree: TreeDecomposition, node: Node) -> Mapping[State, Any]:
    if got is None:
        raise Wrong("None came. Is a `return` missing?")
    if not isinstance(got, Mapping) or set(got) != set(tree.nodes):
        raise Wrong("Return a dict whose keys are the nodes of the tree.")
    if not isinstance(got[node], Mapping):
        raise Wrong(f"The value for node {node} should be a dict whose keys are states.")
    return got[node]


def _states_text(rows: Mapping[State, Any]) -> str:
    return f"the states {'; '.join(sorted(map(state_text, rows)))}" if rows else "no state"


def _same_states(
    rows: Mapping[State, Any], wanted: Mapping[State, Any], node: Node, lacking: str, extra: str
) -> None:
    for states, verb, reason in [
        (set(wanted) - set(rows), "lacks", lacking),
        (set(rows) - set(wanted), "has", extra),
    ]:
        if states:
            raise Wrong(
                f"Node {node} {verb} the state {min(map(state_text, states))}, {reason}.",
                expected=_states_text(wanted),
                got=_states_text(rows),
            )


def _same_combinations(
    rows: Mapping[State, Any], wanted: Mapping[State, Any], node: Node, advice: str
) -> None:
    for state, valid in wanted.items():
        place = f"At node {node}, the state {state_text(state)}"
        if not isinstance(rows[state], list | tuple):
            raise Wrong(f"{place} needs a list. An iterator can be read only once.")
        if Counter(map(tuple, rows[state])) != Counter(valid):
            expected, got = (
                ", ".join(sorted(map(combination_text, listed))) or "no combination"
                for listed in (valid, rows[state])
            )
            raise Wrong(f"{place} has the wrong combinations. {advice}", expected=expected, got=got)


def constraints_on_trees(rng: random.Random) -> Iterator[Case]:
    return _instances(rng, "independent_set", "vertex_cover", "dominating_set", "connected")


def judge_sweep_down(
    got: Any, graph: nx.Graph, tree: TreeDecomposition, constraint: Constraint
) -> None:
    for node, wanted in _reached(graph, tree, constraint).items():
        rows = _rows(got, tree, node)
        source = "`root_states`" if node == tree.root else "a combination of its parent"
        _same_states(
            rows, wanted, node, f"which comes from {source}", f"which does not come from {source}"
        )
        _same_combinations(
            rows, wanted, node, "List those of `constraint.combinations`, once each."
        )


def tables_with_profits(rng: random.Random) -> Iterator[Case]:
    for case in _instances(rng, "independent_set", "vertex_cover", "dominating_set", "connected"):
        graph, tree, constraint = case.values()
        low = 1 if constraint.name == "independent_set" else -9
        yield {
            "tree": tree,
            "table": _reached(graph, tree, constraint),
            "chosen": constraint.chosen,
            "profits": {v: rng.randint(low, 9) for v in graph},
            "_graph": graph,
            "_name": constraint.name,
        }


def judge_sweep_up(
    got: Any,
    tree: TreeDecomposition,
    table: StateTable,
    profits: Mapping[Any, int],
    _graph: nx.Graph,
    _name: str,
    **_: Any,
) -> None:
    def profit(vertices: frozenset[Any]) -> int:
        return sum(profits[v] for v in vertices)

    for node in reversed(tree.nodes):
        rows = _rows(got, tree, node)
        _same_states(rows, table[node], node, "which is in `table`", "which is not in `table`")
        for state in table[node]:
            place, entry = f"At node {node}, the state {state_text(state)}", rows[state]
            sets = partial_solutions(_name, _graph, tree, node, state)
            if not sets:
                if entry != -math.inf:
                    raise Wrong(f"{place} stands for no set.", expected="-math.inf", got=entry)
                continue
            best = max(sets, key=profit)
            if entry == -math.inf or abs(as_number(entry) - profit(best)) > 1e-6:
                high = entry > profit(best)
                advice = " Is a vertex paid more than once, or does your maximum start at 0?"
                raise Wrong(
                    f"{place} has too {'high' if high else 'low'} an entry. The best set that it "
                    f"stands for is {set_text(best)}.{advice if high else ''}",
                    expected=profit(best),
                    got=entry,
                )


def tables_with_dead_states(rng: random.Random) -> Iterator[Case]:
    # Nothing can pay the debt of a lone vertex, so its state dies one level after another.
    chains = [
        {
            "graph": nx.empty_graph("a"),
            "tree": TreeDecomposition(dict.fromkeys(range(3), "a"), children),
            "constraint": get_constraint("dominating_set"),
        }
        for children in ({0: [1], 1: [2]}, {0: [1, 2]})
    ]
    for case in (*chains, *_instances(rng, "dominating_set", "connected")):
        graph, tree, constraint = case.values()
        table = _reached(graph, tree, constraint)
        yield {"tree": tree, "table": table, "_graph": graph, "_name": constraint.name}


def run_drop_dead(answer: Callable[..., Any], tree: TreeDecomposition, table: StateTable) -> Any:
    mine = deepcopy(table)
    got = answer(tree, mine)
    if mine != table:
        raise Wrong("`table` has changed. Build a new dict, and leave the old one as it was.")
    return got


def judge_drop_dead(
    got: Any, tree: TreeDecomposition, table: StateTable, _graph: nx.Graph, _name: str
) -> None:
    alive = {
        node: {state for state in states if partial_solutions(_name, _graph, tree, node, state)}
        for node, states in table.items()
    }
    for node in reversed(tree.nodes):
        rows, below = _rows(got, tree, node), [alive[kid] for kid in tree.children[node]]
        wanted = {
            state: [c for c in valid if all(map(set.__contains__, below, c))]
            for state, valid in table[node].items()
            if state in alive[node]
        }
        _same_states(rows, wanted, node, "which stands for a set", "which is dead")
        _same_combinations(rows, wanted, node, "Keep just those that use no dead state.")
