"""Lesson 04, against brute force."""

from itertools import product

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.examples.dynamic_programs import decomposed
from gcmc_teach.examples.state_spaces import partial_solutions, state_space
from gcmc_teach.lessons.domination.exercises import STATE_COUNT
from gcmc_teach.runtime.words import state_text
from gcmc_teach.tables import build_tables
from tests.reference import all_subsets, feasible_sets, random_instance

NAME = "dominating_set"
GRAPH = example_graph()
TREE = gt.TreeDecomposition(example_decomposition().bags, {1: [0, 3], 0: [2], 2: [4]}, root=1)


def reach(graph, chosen):
    return {v for v in graph if v in chosen or any(graph.has_edge(u, v) for u in chosen)}


def with_exempt(graph, tree, node, chosen, exempt):
    """H as section 4.4 defines it."""
    below = tree.vertices_below(node)
    return {
        s
        for s in all_subsets(below)
        if s & tree.bags[node] == chosen and below - exempt <= reach(graph, s)
    }


def test_the_chosen_vertices_do_not_tell_two_futures_apart():
    same = with_exempt(GRAPH, TREE, 0, {"a"}, TREE.bags[0])
    assert {frozenset("ad"), frozenset("ag")} <= same
    assert set(GRAPH) - reach(GRAPH, "adf") == set() and set(GRAPH) - reach(GRAPH, "agf") == {"c"}


def test_the_debt_that_the_figure_follows():
    costs = {"a": 2, "b": 9, "c": 5, "d": 3, "e": 6, "f": 4, "g": 1}
    best = gt.maximise_linear(GRAPH, {v: -costs[v] for v in GRAPH}, NAME, decomposition=TREE)
    assert best.vertices == min(feasible_sets(GRAPH, NAME), key=lambda s: sum(map(costs.get, s)))
    texts = [state_text(best.states[node]) for node in (1, 0, 2)]
    assert texts == ["{a} owing {c}", "{a} owing {c}", "{d} owing ∅"]


def test_assumption_1_with_y_read_as_the_exempt_vertices():
    instances = [(GRAPH, TREE), *((random_instance(seed, most=6)[0], None) for seed in range(12))]
    for graph, given in instances:
        tables = build_tables(graph, NAME, given)
        tree = tables.decomposition
        assert tables.feasible_sets() == feasible_sets(graph, NAME)
        for node, bag in tree.bags.items():
            for state in tables.states[node]:
                exempt = bag - state.owed - reach(graph, state.chosen)
                wanted = with_exempt(graph, tree, node, state.chosen, exempt)
                assert tables.partial_solutions(node, state) == wanted


def test_y_read_as_the_vertices_to_dominate_lets_in_other_sets():
    top = TREE.bags[TREE.root]

    def at_root(exempt):
        return set().union(*(with_exempt(GRAPH, TREE, 1, b, exempt) for b in all_subsets(top)))

    assert at_root(exempt=frozenset()) == feasible_sets(GRAPH, NAME)
    assert frozenset("df") in at_root(exempt=top) - feasible_sets(GRAPH, NAME)


@pytest.mark.parametrize("family", ["tree", "2-tree", "cycle", "ladder"])
def test_the_explorer_lists_what_a_state_stands_for(family):
    graph, tree = decomposed(family, 7, 2)
    for node, bag in tree.bags.items():
        for state in state_space(NAME, graph, bag):
            listed = partial_solutions(NAME, graph, tree, node, state)
            assert set(listed) == with_exempt(graph, tree, node, state.chosen, bag - state.owed)
            assert list(map(len, listed)) == sorted(map(len, listed))


def test_the_exercise_counts_the_states():
    for seed in range(6):
        edges = STATE_COUNT.given(seed)["edges"]
        graph = nx.empty_graph("uvwx")
        graph.add_edges_from((edge[0], edge[2]) for edge in edges.split(", "))
        pairs = product(all_subsets(graph), repeat=2)
        assert STATE_COUNT.value(edges) == sum(not d & reach(graph, b) for b, d in pairs)
