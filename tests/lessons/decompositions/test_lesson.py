"""Lesson 02: its plain code, each claim that it proves, and its explorers."""

import math
import random
from itertools import combinations, permutations

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.examples.growing import WITH_EXAMPLE
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.bank import find
from gcmc_teach.families import FAMILIES, make_graph
from gcmc_teach.lessons import decompositions
from gcmc_teach.lessons.decompositions.explorers.bags import branches
from gcmc_teach.lessons.decompositions.explorers.elimination import eliminated, split_at
from tests import reference
from tests.exercises.support import attempt
from tests.lessons.definitions import definitions

GRAPH, TREE = example_graph(), example_decomposition()
LONG = nx.Graph(
    ["ab", "bc", "cd", "de", "ef", "fg", "gh", "hi", "ij", "ek", "kl", "lm", "fn", "no"]
)


@pytest.fixture(scope="module")
def page():
    names = definitions("02_tree_decompositions")
    names["parts"] = {name: bank.reference(name) for name in decompositions.DECOMPOSITION_PARTS}
    names["eliminate"] = eliminate = names["parts"]["elimination-turns"]
    names["from_order"] = lambda *given: names["parts"]["tree-from-turns"](eliminate(*given))
    return names


def meets_the_printed_definition(graph, tree):
    links = nx.Graph({node: list(kids) for node, kids in tree.children.items()})
    holders = [[node for node in links if v in tree.bags[node]] for v in graph]
    return all(nx.number_connected_components(links.subgraph(h)) <= 1 for h in holders) and all(
        any({u, v} <= bag for bag in tree.bags.values()) for u, v in graph.edges
    )


def decomposes(graph, tree):
    covered = set().union(*tree.bags.values())
    return covered == set(graph) and meets_the_printed_definition(graph, tree)


def by_random_orders(page):
    for seed in range(1, 30):
        graph, _ = reference.random_instance(seed, most=9)
        yield graph, page["from_order"](graph, random.Random(seed).sample(list(graph), len(graph)))


def test_the_printed_definition_can_lose_an_isolated_vertex():
    graph = example_graph()
    graph.add_node("h")
    assert meets_the_printed_definition(graph, TREE)
    assert all("h" not in bag for bag in TREE.bags.values())
    assert all("h" in chosen for chosen in reference.feasible_sets(graph, "dominating_set"))
    with pytest.raises(gt.InputError, match="vertex coverage: vertex 'h'"):
        gt.solve(graph, {("a", "h"): 1}, "dominating_set", decomposition=TREE)


def test_the_proved_depth_is_within_that_of_theorem_3():
    for n in range(1, 200):
        assert 4 * math.log2(2 * n) + 2 <= 2 * math.ceil(math.log(2 * n, 5 / 4))


def test_every_order_gives_a_decomposition_with_each_clique_in_a_bag(page):
    for graph, tree in by_random_orders(page):
        assert decomposes(graph, tree)
        for clique in nx.find_cliques(graph):
            assert any(set(clique) <= bag for bag in tree.bags.values())


def test_what_two_neighbouring_bags_share_is_a_separator(page):
    for graph, tree in [(GRAPH, TREE), *by_random_orders(page)]:
        for node in tree.nodes[1:]:
            shared = tree.bags[node] & tree.bags[tree.parent[node]]
            below = tree.vertices_below(node)
            for part in nx.connected_components(graph.subgraph(set(graph) - shared)):
                assert part <= below or part.isdisjoint(below)


def test_a_decomposition_gives_an_order_that_is_no_wider(page):
    for graph, narrow in by_random_orders(page):
        tree = gt.balance(narrow)
        order = sorted(graph, key=lambda u: -len(tree.path(tree.highest[u])))
        for u, around in page["eliminate"](graph, order):
            assert {u} | around <= tree.bags[tree.highest[u]]


@pytest.mark.parametrize(
    ("graph", "treewidth"),
    [(nx.star_graph(4), 1), (nx.cycle_graph(6), 2), (nx.complete_graph(5), 4), (GRAPH, 2)],
)
def test_the_treewidths_that_the_lesson_states(page, graph, treewidth):
    turns = (page["eliminate"](graph, order) for order in permutations(graph))
    assert min(max(len(around) for _, around in turn) for turn in turns) == treewidth


def test_the_polynomial_search_finds_the_treewidth(page):
    for seed in range(1, 25):
        graph, _ = reference.random_instance(seed, most=6)
        graph = nx.convert_node_labels_to_integers(graph)

        def width(order, graph=graph):
            return max(len(around) for _, around in page["eliminate"](graph, order))

        treewidth = min(map(width, permutations(graph)))
        order = page["order_of_width"](graph, treewidth)
        assert sorted(order) == list(graph) and width(order) == treewidth
        assert page["order_of_width"](graph, treewidth - 1) is None


@pytest.mark.parametrize("family", FAMILIES)
def test_the_three_steps_give_a_shallow_binary_decomposition(page, family):
    graph = make_graph(family, 64, 1)
    tree = decompositions.decompose_with(page["parts"], graph)
    assert decomposes(graph, tree) and max(map(len, tree.children.values())) <= 2
    assert tree.depth <= 2 * math.log2(64)
    narrow = decompositions.decompose_with(page["parts"], graph, decompositions.narrow_order(graph))
    assert decomposes(graph, narrow) and narrow.width <= 2


def test_the_heavy_pair_shares_no_bag():
    assert not any({"d", "f"} <= bag for bag in TREE.bags.values())


@pytest.mark.parametrize("family", FAMILIES)
def test_the_pages_construction_is_the_packages_and_meets_theorem_3(page, family):
    for size, seed in [(1, 0), (2, 0), (7, 1), (12, 2), (23, 3), (40, 4)]:
        graph = make_graph(family, size, seed)
        given = min_degree_decomposition(graph)
        old, new = given.binary(), gt.balance(given)
        assert len(old.nodes) <= 2 * size
        assert page["rebuild"](old, list(old.nodes)) == page["as_pairs"](new, new.root)
        assert decomposes(graph, new) and max(map(len, new.children.values())) <= 2
        assert new.width <= 3 * given.width + 2
        assert new.depth <= 4 * math.log2(2 * size) + 2
        assert page["most_decided"](new) <= (new.width + 1) * (2 * new.depth + 1)
        for piece, splits in page["all_pieces"](old, list(old.nodes)):
            assert len(page["exits"](old, piece)) <= 2
            assert len(piece) * 2 ** (splits // 2) <= len(old.nodes)


def test_the_third_split_obeys_the_rule_for_two_exits(page):
    turned = page["from_order"](LONG, sorted(LONG, reverse=True))  # The page numbers from the root.
    old = gt.TreeDecomposition(
        {14 - i: bag for i, bag in turned.bags.items()},
        {14 - i: sorted(14 - j for j in kids) for i, kids in turned.children.items()},
    )
    piece = [5, 13, 14]
    assert (piece, 2) in page["all_pieces"](old, list(old.nodes))
    assert [inner for inner, _ in page["exits"](old, piece)] == [5, 5]
    assert page["centre_of"](old, piece) == 5
    assert list(map(len, page["pieces_left"](old, piece, 13))) == [1, 1]
    new = gt.balance(old)
    assert [new.bags[node] for node in (0, 1, 4, 2)] == [*map(set, ["de", "efg", "ef", "de"])]


def test_the_lit_links_are_the_exits():
    figure = decompositions.draw_splits(TREE, [([2], 2, TREE.bags[2])])
    (marks,) = (s.marks for s in figure.sheets if any(m.get("key") == "link 2" for m in s.marks))
    links = {mark["key"]: mark["at"] for mark in marks if mark.get("key", "").startswith("link")}
    lit = [mark["at"] for mark in marks if mark["kind"] == "line" and mark["stroke"] == "focus"]
    assert len(links) == 4 and lit == [links["link 2"], links["link 4"]]


def test_a_chain_has_more_variables_than_its_path_has_independent_sets(page):
    for n in (4, 7, 10):
        path = nx.path_graph(n)
        chain = page["from_order"](path, range(n))
        assert (chain.width, chain.depth, page["most_decided"](chain)) == (1, n - 1, n)
        count = len(reference.feasible_sets(path, "independent_set"))
        assert page["lp_variables"](path, chain) >= count


def test_the_smallest_lp_is_neither_the_narrowest_nor_the_shallowest(page):
    path = nx.path_graph(40)
    narrow = min_degree_decomposition(path)
    balanced, chosen = gt.balance(narrow), gt.decompose(path)
    assert chosen.width > narrow.width and chosen.depth > balanced.depth
    for measure in (page["most_decided"], lambda tree: page["lp_variables"](path, tree)):
        assert measure(chosen) < measure(balanced) < measure(narrow)


@pytest.mark.parametrize("family", FAMILIES)
def test_decompose_brings_in_one_vertex_at_a_time_and_none_at_a_branch(family):
    tree = gt.decompose(make_graph(family, 15))
    for node, kids in tree.children.items():
        assert all(len(tree.bags[kid] - tree.bags[node]) <= 2 - len(kids) for kid in kids)


def test_the_order_exercise_agrees_with_the_page(page):
    exercise = find("elimination-width")
    for seed in range(10):
        given = exercise.given(seed)
        width = page["from_order"](nx.Graph(given["edges"]), given["order"]).width
        assert attempt(exercise, f"order_width = {width}", seed).passed


@pytest.mark.parametrize("family", WITH_EXAMPLE)
def test_a_clicked_bag_separates_its_branches(family):
    explorer = decompositions.separator_explorer().set(family=family)
    graph, tree = explorer.computed
    assert decomposes(graph, tree) and tree.width <= 2
    for node in tree.nodes:
        rest = graph.subgraph(set(graph) - tree.bags[node])
        sides = [
            {v for i in nodes for v in tree.bags[i]} for nodes in branches(tree, node).values()
        ]
        for part in nx.connected_components(rest):
            assert [part <= side for side in sides if part & side] == [True]
        assert (
            f"has {nx.number_connected_components(rest)} comp"
            in explorer.touch(f"node {node}").note
        )


def test_every_stage_of_an_elimination_is_a_decomposition_and_the_last_is_the_pages(page):
    def hanging(tree):
        return {tree.bags[i]: tree.bags.get(tree.parent[i]) for i in tree.nodes}

    for seed in range(1, 25):
        graph, _ = reference.random_instance(seed, most=8)
        order = random.Random(seed).sample(list(graph), len(graph))
        assert all(decomposes(graph, eliminated(graph, order[:k]).tree) for k in range(len(order)))
        assert hanging(eliminated(graph, order).tree) == hanging(page["from_order"](graph, order))


@pytest.mark.parametrize("family", WITH_EXAMPLE)
def test_the_best_width_on_show_is_the_treewidth(family):
    graph, width = decompositions.elimination_explorer().set(family=family, size=12).computed
    assert width == (1 if nx.is_forest(graph) else 2)


def test_any_choice_of_splits_gives_a_binary_decomposition_whose_siblings_bring_in_nothing():
    for seed in range(1, 25):
        graph, _ = reference.random_instance(seed, most=9)
        order = random.Random(seed).sample(list(graph), len(graph))
        for tree in (split_at(graph, order[:k]) for k in range(len(order) + 1)):
            assert decomposes(graph, tree)
            for node, kids in tree.children.items():
                assert len(kids) < 2 or tree.bags[kids[0]] | tree.bags[kids[1]] <= tree.bags[node]
                assert len(kids) <= 2


@pytest.mark.parametrize("family", FAMILIES)
def test_the_pages_splitting_decomposes_and_halves_a_tree(page, family):
    graph = make_graph(family, 40)
    tree = page["by_splitting"](graph)
    assert decomposes(graph, tree)
    assert tree.depth <= math.log2(40) or not nx.is_tree(graph)
    if family == "ladder":
        assert 2 * page["most_decided"](gt.decompose(graph)) < tree.depth + 1


def test_the_explorers_note_counts_the_real_lp():
    explorer = decompositions.explorer().set(size=8)
    graph, trees = explorer.computed
    ones = dict.fromkeys(combinations(graph, 2), 1)
    for tree, count in trees.values():
        lp = gt.build_lp(graph, ones, "independent_set", relaxation="paper", decomposition=tree)
        assert lp.columns == count
    assert f"{trees['balanced'][1]:,} on the right" in explorer.note


def test_bad_input_to_a_figure_is_named():
    with pytest.raises(gt.InputError, match="unknown vertex 'z'"):
        decompositions.draw_bags(GRAPH, TREE, "", vertex="z")
