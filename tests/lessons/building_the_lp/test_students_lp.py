"""The LP that the reader builds in lesson 07, with the worked solutions as its parts."""

import random
from itertools import combinations

import pulp
import pytest

import gcmc_teach as gt
from gcmc_teach.examples.lotteries import output_distribution
from gcmc_teach.exercises import bank
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lessons import building_the_lp as lesson
from gcmc_teach.lessons.building_the_lp.explorers.agreement import all_links
from gcmc_teach.lessons.literal import solve_literal
from gcmc_teach.tables import build_tables
from tests import reference
from tests.course import text_faults

PARTS = {name: bank.reference(name) for name in lesson.LP_PARTS}
GRAPH, WEIGHTS, TREE = lesson.gap_example()
TABLES = build_tables(GRAPH, "independent_set", TREE)


def has_one_optimum(parts, tables, weights):
    """Whether a random objective is constant on the optimal solutions, as stored outputs need."""
    problem, y = parts["lp-build"](parts, tables, weights)
    value, rng = lesson.solve_lp(tables, problem, y).value, random.Random(0)
    problem += problem.objective >= value - 1e-7
    blend = pulp.lpSum(rng.random() * x for window in y for x in y[window].values())
    ends = []
    for sign in (1, -1):
        problem.setObjective(sign * blend)
        ends.append(sign * lesson.solve_lp(tables, problem, y).value)
    return ends[0] - ends[1] < 1e-3


def test_the_example_has_one_optimum_and_a_gap():
    lp = lesson.solve_with(PARTS, TABLES, WEIGHTS)
    assert lp.value == 7 == pytest.approx(solve_literal(TABLES, WEIGHTS).value)
    assert reference.optimum(GRAPH, WEIGHTS, "independent_set") == 6 == reference.cut(WEIGHTS, "ab")
    assert [lp.z(*pair) for pair in WEIGHTS] == pytest.approx([1, 1, 1, 0.5, 0.5, 0])
    assert has_one_optimum(PARTS, TABLES, WEIGHTS)
    with pytest.raises(gt.InputError, match="no window"):
        lp.y(dict.fromkeys(TREE.leaves, frozenset()))


@pytest.mark.parametrize("constraint", reference.FOUR)
@pytest.mark.parametrize(("family", "seed"), [("tree", 5), ("star", 1), ("2-tree", 2)])
def test_it_is_a_relaxation_whose_pairs_keep_half(family, seed, constraint):
    graph = make_graph(family, 8, seed)
    weights, tables = random_weights(graph, seed), build_tables(graph, constraint)
    lp = lesson.solve_with(PARTS, tables, weights)
    assert lp.value >= reference.optimum(graph, weights, constraint) - 1e-6
    assert lp.value == pytest.approx(sum(c * lp.z(*pair) for pair, c in weights.items()))
    paper = gt.solve(graph, weights, constraint, relaxation="paper")
    assert lp.value == pytest.approx(paper.upper_bound)
    output = output_distribution(tables, lp.y)
    assert set(output) <= reference.feasible_sets(graph, constraint)
    for u, v in combinations(graph, 2):
        chance = sum(p for chosen, p in output.items() if (u in chosen) != (v in chosen))
        assert lp.cut_probability(u, v) == pytest.approx(chance, abs=1e-7)
        assert chance >= lp.z(u, v) / 2 - 1e-7


def test_lemma_2s_counts_hold():
    tables = build_tables(make_graph("tree", 12), "independent_set")
    tree, local = tables.decomposition, lesson.solve_with(PARTS, tables, {}).local
    assert len(local) < 4 ** (tree.depth + 1) and max(map(len, local)) < 4 * tree.depth
    for window in local:
        smaller = {window - set(tree.children[i]) for i in window} - {window}
        assert len(smaller & set(local)) <= 2


def test_a_large_lp_is_refused_before_it_is_built():
    with pytest.raises(gt.TooLargeError, match="fewer vertices"):
        lesson.solve_with({}, build_tables(make_graph("2-tree", 30), "dominating_set"), {})


def test_the_links_do_what_the_lesson_says():
    explorer = lesson.agreement_explorer()
    assert "0 of the 13 links are on, and the bound is 9" in explorer.note
    assert "5 of the 13 links are on, and the bound is 8" in explorer.touch("One path").note
    assert "13 of the 13 links are on, and the bound is 7" in explorer.touch("All").note
    assert "12 of the 13 links are on, and the bound is 8" in explorer.touch("T₇ to T₆ ∪ T₇").note
    assert explorer.touch("T₇ to T₆ ∪ T₇").settings["links"] == set(all_links())
    assert text_faults(explorer.scene) == []


def test_the_figures_are_legible():
    for figure in (
        lesson.instance_figure(GRAPH, WEIGHTS, TREE, "The example"),
        lesson.history_figure(TREE, 3, 6),
        lesson.bounds_figure("The bounds", {"one": 9, "two": 7}, 6),
    ):
        assert text_faults(figure) == []
