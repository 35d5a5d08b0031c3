"""The claims of lesson 00."""

from itertools import product

import networkx as nx
import numpy as np
import pytest

import gcmc_teach as gt
from gcmc_teach.explorer import INTEGRAL_NOTE
from gcmc_teach.families import hop_weights, make_graph, random_weights
from gcmc_teach.lessons import tour
from gcmc_teach.lessons.tour.figures import _merged
from gcmc_teach.syllabus import LESSONS
from tests import reference
from tests.course import text_faults
from tests.kernels import NOTEBOOKS

GRAPH = tour.florentine_families()
WEIGHTS = hop_weights(GRAPH)


@pytest.fixture(scope="module")
def result():
    return gt.solve(GRAPH, WEIGHTS, "connected")


def test_the_graph_is_networkxs():
    original = nx.florentine_families_graph()
    assert set(GRAPH) == set(original)
    assert set(map(frozenset, GRAPH.edges)) == set(map(frozenset, original.edges))
    assert len({name[:2] for name in GRAPH}) == len(GRAPH) == 15


def test_the_best_sets_are_two_connected_camps(result):
    inside = np.array(list(product([0, 1], repeat=15)))
    cuts = ((inside @ nx.floyd_warshall_numpy(GRAPH)) * (1 - inside)).sum(axis=1)
    sets = (frozenset(np.array(GRAPH)[row == 1].tolist()) for row in inside[cuts >= 163])
    best = [chosen for chosen in sets if reference.feasible(GRAPH, "connected", chosen)]
    assert [reference.cut(WEIGHTS, chosen) for chosen in best] == [163, 163]
    assert best[0] == set(GRAPH) - best[1]
    assert ("Medici" in best[0]) != ("Strozzi" in best[0])
    assert result.vertices in best and result.value == 163 < result.upper_bound


def test_every_pair_keeps_half_and_many_keep_no_more(result):
    points = [(result.lp_cut(*pair), result.cut_probability(*pair)) for pair in WEIGHTS]
    assert all(p >= z / 2 - 1e-6 for z, p in points)
    assert sum(z > 0.1 and p < z / 2 + 1e-6 for z, p in points) >= 20
    samples = result.sample(2000)
    assert all(reference.feasible(GRAPH, "connected", chosen) for chosen in set(samples))
    assert len(set(samples)) >= 6
    mean = np.mean([reference.cut(WEIGHTS, chosen) for chosen in samples])
    assert mean == pytest.approx(result.expected_value, rel=0.03)


def test_merging_bags_leaves_a_decomposition_of_the_same_width(result):
    tree = _merged(result.decomposition)
    tree.validate(GRAPH)
    assert tree.width == result.decomposition.width
    assert len(tree.nodes) < len(GRAPH)


def test_the_figures_are_legible(result):
    for figure in (
        tour.group_figure(GRAPH, WEIGHTS, {"Medici"}),
        tour.decomposition_figure(GRAPH, result.decomposition, "Strozzi"),
        tour.chances_figure(result, {"Pazzi", "Medici", "Ridolfi"}),
        tour.samples_figure(result, result.sample(6)),
        tour.cut_probabilities_figure(result),
        tour.answer_figure(result, gt.brute_force(GRAPH, WEIGHTS, "connected")),
    ):
        assert text_faults(figure) == [], figure.heading


def test_the_explorer_starts_fractional_and_a_new_run_does_not_solve_again():
    explorer = tour.explorer()
    first, solved = explorer.png, explorer.computed
    assert not solved.result.is_integral and explorer.note != INTEGRAL_NOTE
    graph = make_graph("tree", 12, 0)
    assert solved.optimum.value == reference.optimum(graph, random_weights(graph, 0), "connected")
    assert explorer.set(run=2).png != first and explorer.computes == 1
    assert explorer.set(family="path", size=4).note == INTEGRAL_NOTE


def test_the_map_lists_every_lesson():
    text = (NOTEBOOKS / "00_tour.ipynb").read_text(encoding="utf-8")
    for lesson in LESSONS[1:]:
        row = f"| [{lesson.label}. {lesson.title}]({lesson.stem}.ipynb) |"
        assert "(project.ipynb)" in text if lesson.is_project else row in text
