"""Lesson 01: its plain code, the numbers in its prose, and its explorer."""

from fractions import Fraction
from itertools import combinations

import networkx as nx
import pulp
import pytest

import gcmc_teach as gt
from gcmc_teach.constraints.faults import find_fault
from gcmc_teach.examples import example_graph, example_weights
from gcmc_teach.examples.growing import RUNNING, grown, weights_of
from gcmc_teach.exercises.bank import find
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lessons import problem
from tests import reference
from tests.exercises.support import attempt
from tests.lessons.definitions import definitions

GRAPH, WEIGHTS = example_graph(), example_weights()
RULES = dict(
    zip(reference.FOUR, ["independent", "covering", "dominating", "connected"], strict=True)
)


@pytest.fixture(scope="module")
def page():
    return definitions("01_the_problem")


@pytest.mark.parametrize("name", reference.FOUR)
def test_the_pages_brute_force_is_right(page, name):
    rule = page[RULES[name]]
    for seed in range(12):
        graph, weights = reference.random_instance(seed, most=6)
        found = page["feasible_sets"](graph, rule)
        assert set(map(frozenset, found)) == reference.feasible_sets(graph, name)
        best = page["brute_force"](graph, weights, rule)
        assert page["cut"](weights, best) == reference.optimum(graph, weights, name)


@pytest.mark.parametrize("name", reference.FOUR)
def test_a_fault_is_found_exactly_in_the_infeasible_sets_and_is_real(name):
    for chosen in reference.all_subsets(GRAPH):
        fault = find_fault(GRAPH, name, chosen)
        assert bool(fault.reason) != reference.feasible(GRAPH, name, chosen)
        assert bool(fault.reason) == bool(fault.vertices or fault.edges)
        for edge in fault.edges:
            assert GRAPH.has_edge(*edge)
            assert len(chosen & set(edge)) == {"independent_set": 2, "vertex_cover": 0}[name]
        if name == "connected":
            assert reference.feasible(GRAPH, name, chosen - set(fault.vertices))
        if name == "dominating_set":
            assert set(fault.vertices) == set(GRAPH) - chosen - nx.node_boundary(GRAPH, chosen)


def test_bad_input_to_a_figure_is_named():
    with pytest.raises(gt.InputError, match="unknown constraint 'clique'"):
        problem.draw_sets(GRAPH, {"clique": {"a"}}, "")
    with pytest.raises(gt.InputError, match="unknown vertex 'z'"):
        problem.draw_instance(GRAPH, WEIGHTS, {"z"})


def test_the_facts_about_the_running_example(page):
    optima = [reference.optimum(GRAPH, WEIGHTS, name) for name in reference.FOUR]
    assert optima == [20, 20, 26, 23]
    assert WEIGHTS["d", "f"] == max(WEIGHTS.values()) and ("a", "b") not in WEIGHTS
    assert all(pair in WEIGHTS for pair in combinations("cdf", 2))
    for name, optimum in zip(reference.FOUR, optima, strict=True):
        found = page["greedy"](GRAPH, WEIGHTS, page[RULES[name]])
        assert reference.feasible(GRAPH, name, found)
        assert optimum / 2 < reference.cut(WEIGHTS, found) < optimum


@pytest.mark.parametrize("name", ["independent_set", "dominating_set", "connected"])
def test_a_star_holds_classical_max_cut(name):
    weights = random_weights(nx.empty_graph(range(1, 7)))
    free = max(reference.cut(weights, chosen) for chosen in reference.all_subsets(range(1, 7)))
    assert reference.optimum(nx.star_graph(6), weights, name) == free


def test_fair_coins_cut_half_on_average():
    cuts = [reference.cut(WEIGHTS, chosen) for chosen in reference.all_subsets(GRAPH)]
    assert Fraction(sum(cuts), len(cuts)) == Fraction(sum(WEIGHTS.values()), 2)


@pytest.mark.parametrize("name", reference.FOUR)
def test_feasible_sets_of_a_path_grow_more_slowly_than_all_sets(name):
    counts = [len(reference.feasible_sets(nx.path_graph(n), name)) for n in range(2, 10)]
    assert all(after <= 1.9 * before for before, after in zip(counts, counts[1:], strict=False))


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_a_uniform_independent_set_misses_the_hubs(page, m):
    graph, weights = page["two_hubs"](m)
    cuts = [reference.cut(weights, s) for s in reference.feasible_sets(graph, "independent_set")]
    assert (cuts.count(0), cuts.count(1)) == (4**m, 2 * 2**m)


@pytest.mark.parametrize("m", [1, 2, 4])
def test_greedy_search_takes_the_bait(page, m):
    graph, weights = page["baited_star"](m)
    assert page["greedy"](graph, weights, page["independent"]) == {0}
    assert reference.cut(weights, {0}) == 4
    assert reference.optimum(graph, weights, "independent_set") == 4 + 3 * m


def test_greedy_search_cuts_half_when_every_set_is_allowed(page):
    for seed in range(20):
        graph, weights = reference.random_instance(seed)
        found = page["greedy"](graph, weights, lambda graph, chosen: True)
        assert 2 * reference.cut(weights, found) >= sum(weights.values())


def test_the_trap_exercise_judges_the_pages_greedy_search(page):
    graph, verdicts = nx.path_graph(8), set()
    for u, v in combinations(range(1, 7), 2):
        weights = {(0, 7): 3, (2, 5): 2, (u, v): 2}
        value = reference.cut(weights, page["greedy"](graph, weights, page["connected"]))
        trapped = 2 * value < reference.optimum(graph, weights, "connected")
        answer = f"trap_graph = nx.path_graph(8)\ntrap_weights = {weights}"
        assert attempt(find("greedy-trap-connected"), answer).passed == trapped
        verdicts.add(trapped)
    assert verdicts == {False, True}


def test_the_plain_program_is_exact_and_its_relaxation_claims_everything(page):
    for seed in range(4):
        graph = make_graph("2-tree", 6, seed)
        weights = random_weights(graph, seed)
        value, _ = page["plain_program"](graph, weights, pulp.LpInteger)
        assert value == pytest.approx(reference.optimum(graph, weights, "independent_set"))
        bound, x = page["plain_program"](graph, weights, pulp.LpContinuous)
        assert bound == pytest.approx(sum(weights.values()))
        assert list(x.values()) == pytest.approx([0.5] * 6)


def test_no_rounding_keeps_half_of_the_plain_lp_from_five_vertices_on(page):
    for n in range(3, 8):
        graph = nx.complete_graph(n)
        ones = dict.fromkeys(graph.edges, 1)
        bound, _ = page["plain_program"](graph, ones, pulp.LpContinuous)
        assert (2 * reference.optimum(graph, ones, "independent_set") < bound) == (n >= 5)


def test_the_explorers_optimum_follows_the_settings():
    explorer = problem.explorer().set(family="2-tree", size=8, seed=3, constraint="vertex_cover")
    graph, weights, optimum, _ = explorer.computed
    assert list(graph) == list("abcdefgh")
    assert optimum == reference.optimum(graph, weights, "vertex_cover")


@pytest.mark.parametrize("name", reference.FOUR)
def test_clicking_through_every_set_never_beats_the_optimum_without_an_alarm(name):
    explorer, seen = problem.explorer().set(constraint=name, size=5, seed=2), set()
    graph, weights, optimum, _ = explorer.computed
    for turn in range(1, 33):  # a Gray code
        explorer.touch(f"vertex {'abcde'[min((turn & -turn).bit_length(), 5) - 1]}")
        seen.add(chosen := explorer.settings["chosen"])
        assert explorer.scene.alarm != reference.feasible(graph, name, chosen)
        assert ("more than the optimum" in explorer.note) == (
            reference.cut(weights, chosen) > optimum
        )
    assert len(seen) == 32
    assert "cuts more." in explorer.touch("Empty the set").touch("Show a best set").note


def test_the_running_example_grows_and_keeps_what_it_had():
    graphs = [grown(RUNNING, size, 0) for size in range(4, 13)]
    assert nx.utils.graphs_equal(graphs[3], GRAPH) and weights_of(RUNNING, GRAPH, 0) == WEIGHTS
    for small, large in zip(graphs, graphs[1:], strict=False):
        assert nx.is_connected(large) and nx.utils.edges_equal(
            large.subgraph(small).edges, small.edges
        )
        for seed in (0, 1):
            assert (
                weights_of(RUNNING, small, seed).items() < weights_of(RUNNING, large, seed).items()
            )


@pytest.mark.parametrize("name", reference.FOUR)
@pytest.mark.parametrize("seed", [0, 1])
def test_the_greedy_button_is_the_pages_search(page, name, seed):
    explorer = problem.greedy_explorer().set(constraint=name, seed=seed)
    graph, weights, *_ = explorer.computed
    chosen = set() if reference.feasible(graph, name, set()) else set(graph)
    while "Make the greedy move" in explorer.scene.clicks:
        chosen ^= {explorer.touch("Make the greedy move").settings["moves"][-1]}
        for v in graph:
            assert (f"vertex {v}" in explorer.scene.clicks) == reference.feasible(
                graph, name, chosen ^ {v}
            )
    assert chosen == page["greedy"](graph, weights, page[RULES[name]])


def test_the_reduction_makes_the_cut_n_times_the_size_of_an_independent_set(page):
    for old in nx.graph_atlas_g()[1:19]:
        joined, pairs = page["as_cut_problem"](old)
        assert len(joined) == 2 * len(old)
        of_old = reference.feasible_sets(old, "independent_set")
        for chosen in reference.feasible_sets(joined, "independent_set"):
            assert chosen in of_old or len(chosen) == 1
            assert page["cut"](pairs, chosen) == len(old) * len(chosen)
        assert of_old <= reference.feasible_sets(joined, "independent_set")
