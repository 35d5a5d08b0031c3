"""Lesson 03, against brute force."""

from functools import partial
from itertools import product

import pytest

import gcmc_teach as gt
from gcmc_teach.examples import example_decomposition, example_graph, example_weights
from gcmc_teach.examples.dynamic_programs import decomposed
from gcmc_teach.examples.growing import RUNNING
from gcmc_teach.explorer.programs.states import (
    read_connected,
    read_dominating,
    read_independent,
)
from gcmc_teach.families import FAMILIES
from gcmc_teach.lessons import independence
from gcmc_teach.lessons.independence.exercises import TABLE_ENTRY
from gcmc_teach.tables import build_tables
from tests.reference import FOUR, all_subsets, cut, feasible_sets, random_instance

GRAPH, TREE = example_graph(), example_decomposition()
PROFITS = {"a": 4, "b": 6, "c": 3, "d": 5, "e": 2, "f": 4, "g": 1}
TWO = FOUR[:2]


def by_state(graph, tree, name, node):
    found = {}
    for s in feasible_sets(graph.subgraph(tree.vertices_below(node)), name):
        found.setdefault(s & tree.bags[node], set()).add(s)
    return found


def entries(graph, tree, name, node, profits):
    return {
        state: max(sum(profits[v] for v in s) for s in sets)
        for state, sets in by_state(graph, tree, name, node).items()
    }


def test_the_entry_that_the_lesson_follows_by_hand():
    best = gt.maximise_linear(GRAPH, PROFITS, "independent_set", decomposition=TREE)
    assert best.table == {n: entries(GRAPH, TREE, TWO[0], n, PROFITS) for n in TREE.nodes}
    traced = [("".join(best.states[n]), best.table[n][best.states[n]]) for n in range(4)]
    assert traced == [("a", 13), ("a", 8), ("d", 5), ("f", 4)]


def test_the_better_partial_solution_for_a_cut_depends_on_the_rest():
    weights = example_weights()
    assert cut(weights, "af") > cut(weights, "a") and cut(weights, "afd") < cut(weights, "ad")


def test_a_bag_has_more_than_2_to_the_k_states():
    assert len(feasible_sets(GRAPH.subgraph(TREE.bags[0]), TWO[0])) == 6 > 2**TREE.width


@pytest.mark.parametrize("name", TWO)
def test_assumption_1(name):
    for seed in range(12):
        graph, _ = random_instance(seed, most=6)
        tables = build_tables(graph, name)
        tree = tables.decomposition
        assert tables.feasible_sets() == feasible_sets(graph, name)
        for node in tree.nodes:
            glued = {s: tables.partial_solutions(node, s) for s in tables.states[node]}
            assert glued == by_state(graph, tree, name, node)
            assert len(glued) <= 2 ** (tree.width + 1)


@pytest.mark.parametrize("name", FOUR)
def test_claim_1_and_its_converse(name):
    tables = build_tables(GRAPH, name, TREE)

    def choices(node, state):
        for combination in tables.combinations[node][state]:
            for below in product(*map(choices, TREE.children[node], combination)):
                mine = {node: tables.constraint.chosen(state)}
                yield mine | {i: part for found in below for i, part in found.items()}

    sets = set()
    for state in tables.states[TREE.root]:
        for choice in choices(TREE.root, state):
            union = frozenset().union(*choice.values())
            assert union == {u for u in GRAPH if u in choice[TREE.highest[u]]}
            sets.add(union)
    assert sets == feasible_sets(GRAPH, name)


@pytest.mark.parametrize("family", [RUNNING, *FAMILIES])
def test_an_explorers_instance_has_a_narrow_binary_decomposition(family):
    for size, seed in product(range(4, 12), range(3)):
        graph, tree = decomposed(family, size, seed)
        assert len(graph) == size and tree.violation(graph) is None and tree.width <= 2
        assert sorted(tree.nodes) == list(range(len(tree.nodes)))
        assert max(map(len, tree.children.values())) <= 2


@pytest.mark.parametrize("family", [RUNNING, *FAMILIES])
def test_the_nodes_reject_exactly_the_infeasible_sets(family):
    graph, tree = decomposed(family, 7, 1)
    readers = {
        "independent_set": read_independent,
        "dominating_set": read_dominating,
        "connected": partial(read_connected, repaired=True),
    }
    for name, read in readers.items():
        accepted = {s for s in all_subsets(graph) if not read(graph, tree, s).faults}
        assert accepted == feasible_sets(graph, name), name


@pytest.mark.parametrize("name", TWO)
@pytest.mark.parametrize("family", [RUNNING, *FAMILIES])
def test_the_explorers_sums_are_the_true_entries(family, name):
    run = independence.explorer().set(family=family, constraint=name, seed=3).computed
    for node in run.tree.nodes:
        for state, entry in entries(run.graph, run.tree, name, node, run.profits).items():
            gains = [run.gain(node, *row) for row in run.best_rows(node, state).items()]
            assert run.profit(state) + sum(gains) == entry == run.best.table[node][state]


def test_the_exercise_on_one_entry_takes_the_best_rows_that_agree():
    for seed in range(10):
        given = TABLE_ENTRY.given(seed)
        keys = ("none", "only_u", "only_x", "both")
        first = dict(zip(all_subsets("ux"), map(given.get, keys), strict=True))
        best = max(entry for state, entry in first.items() if "u" in state) + given["right_none"]
        assert TABLE_ENTRY.value(**given) == best
