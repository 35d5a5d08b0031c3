"""Lesson 05, against brute force and against section 4.2 written out as it is printed."""

from itertools import combinations, product

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.constraints.partitions import merge, satisfies
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.examples.dynamic_programs import decomposed
from gcmc_teach.examples.state_spaces import partial_solutions, state_space
from gcmc_teach.explorer.programs.states import read_connected
from gcmc_teach.lessons import connectivity
from gcmc_teach.lessons.connectivity.exercises import MISSED
from gcmc_teach.lessons.connectivity.figures import _merging
from gcmc_teach.tables import build_tables
from tests.reference import all_subsets, cut, feasible_sets, random_instance

NAME = "connected"
PATH = nx.path_graph("abcde")
PATH_TREE = gt.TreeDecomposition(
    {0: "c", 1: "bc", 2: "cd", 3: "ab", 4: "de"}, {0: [1, 2], 1: [3], 2: [4]}
)


def partitions(vertices):
    pool = list(vertices)
    return {
        frozenset(frozenset(v for v, k in zip(pool, ks, strict=True) if k == m) for m in ks)
        for ks in product(range(len(pool)), repeat=len(pool))
    }


def pieces(graph, vertices):
    return {frozenset(piece) for piece in nx.connected_components(graph.subgraph(vertices))}


def printed(graph, tree):
    """The sets of the printed program, from its root states down."""

    def sets(node, chosen, demand):
        bag, kids = tree.bags[node], tree.children[node]
        offers = [
            [
                (b, p)
                for b in all_subsets(tree.bags[kid])
                if b & bag == chosen & tree.bags[kid]
                for p in partitions(b)
                if all(part & chosen for part in p)
            ]
            for kid in kids
        ]
        for offer in product(*offers):
            links = nx.Graph(graph.subgraph(chosen))
            links.add_edges_from(e for _, p in offer for part in p for e in combinations(part, 2))
            if all(nx.has_path(links, *pair) for part in demand for pair in combinations(part, 2)):
                below = [set(sets(kid, *state)) for kid, state in zip(kids, offer, strict=True)]
                yield from (chosen.union(*parts) for parts in product(*below))

    return {s for b in all_subsets(tree.bags[tree.root]) for s in sets(tree.root, b, [b])}


def test_the_printed_program_finds_10_of_the_16_sets():
    found, connected = printed(PATH, PATH_TREE), feasible_sets(PATH, NAME)
    assert (len(found), len(connected)) == (10, 16)
    assert connected - found == set(map(frozenset, ["a", "b", "d", "e", "ab", "de"]))
    figure = connectivity.show_found(PATH, PATH_TREE.bags[0], connected, found)
    assert "10 of the 16" in figure.heading
    weights = {("a", "b"): 1, ("b", "c"): 1}
    assert [max(cut(weights, s) for s in sets) for sets in (found, connected)] == [1, 2]


def test_the_printed_program_misses_just_the_sets_that_avoid_the_root():
    for seed in range(10):
        graph, _ = random_instance(seed, most=5)
        tree = min_degree_decomposition(graph)
        meeting = {s for s in feasible_sets(graph, NAME) if not s or s & tree.bags[tree.root]}
        assert printed(graph, tree) == meeting


def test_the_footnote_needs_chains_and_a_coarser_partition():
    ab, bc, abc, a, b = map(frozenset, ["ab", "bc", "abc", "a", "b"])
    assert merge([ab], [bc]) == {abc}  # though a and c share a part of neither
    assert satisfies({ab}, {a, b}) and not satisfies({a, b}, {ab})


def meaning(graph, tree, node, state):
    bag, found = tree.bags[node], set()
    for s in all_subsets(tree.vertices_below(node)):
        if s & bag == state.chosen:
            apart = pieces(graph, s)
            linked = all(any(part <= piece for piece in apart) for part in state.parts)
            anchored = all(piece & bag for piece in apart)
            if len(apart) <= 1 if state.finished_below else linked and anchored:
                found.add(s)
    return found


def test_assumption_1_after_the_repair():
    instances = [(PATH, PATH_TREE), (example_graph(), example_decomposition())]
    for graph, given in instances + [(random_instance(seed, 6)[0], None) for seed in range(10)]:
        tables = build_tables(graph, NAME, given)
        tree = tables.decomposition
        assert tables.feasible_sets() == feasible_sets(graph, NAME)
        for node, bag in tree.bags.items():
            assert set(tables.states[node]) <= set(state_space(NAME, graph, bag))
            for state in tables.states[node]:
                wanted = meaning(graph, tree, node, state)
                assert tables.partial_solutions(node, state) == wanted
                assert set(partial_solutions(NAME, graph, tree, node, state)) == wanted


def test_a_bag_without_edges_has_a_state_for_every_partition_of_every_subset():
    states = state_space(NAME, nx.empty_graph(4), frozenset(range(4)))
    wanted = {(b, p, False) for b in all_subsets(range(4)) for p in partitions(b)}
    assert sorted(s in wanted for s in states) == [False] + [True] * len(wanted)


@pytest.mark.parametrize("family", ["tree", "2-tree", "cycle", "ladder"])
def test_merging_gives_the_links_within_the_subtree(family):
    graph, tree = decomposed(family, 6, 1)
    for chosen, (node, bag) in product(all_subsets(graph), tree.bags.items()):
        true = {piece & bag for piece in pieces(graph, chosen & tree.vertices_below(node))}
        assert _merging(graph, tree, node, chosen)[-1][1] == true - {frozenset()}


def test_the_printed_reading_accepts_what_the_printed_program_finds():
    accepted = {s for s in all_subsets(PATH) if not read_connected(PATH, PATH_TREE, s).faults}
    assert accepted == printed(PATH, PATH_TREE)


def test_the_exercise_counts_the_missed_stretches():
    for n, m in [(5, 3), (9, 4), (10, 3)]:
        sets = feasible_sets(nx.path_graph(range(1, n + 1)), NAME)
        assert MISSED.value(n, m) == sum(1 for s in sets if s and m not in s)
