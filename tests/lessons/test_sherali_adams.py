"""The numbers behind lesson 06."""

from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

import gcmc_teach as gt
from gcmc_teach.exercises.bank import find
from gcmc_teach.explorer import INTEGRAL_NOTE
from gcmc_teach.families import FAMILIES, make_graph, random_weights
from gcmc_teach.lessons import sherali_adams as lesson
from tests import reference


def bound_by_definition(graph, weights, feasible, level):
    """A distribution on the feasible patterns of each `level` vertices; any two of them agree."""
    windows = [frozenset(window) for window in combinations(graph, level)]
    entries = [(window, part) for window in windows for part in {s & window for s in feasible}]
    rows = [[window == n for n, _ in entries] for window in windows]
    for one, other in combinations(windows, 2):
        for part in reference.all_subsets(one & other):
            rows.append(
                [((n == one) - (n == other)) * (a & one & other == part) for n, a in entries]
            )
    totals = np.arange(len(rows)) < len(windows)
    gain = np.zeros(len(entries))
    for pair, weight in weights.items():
        window = next(window for window in windows if set(pair) <= window)
        gain += [weight * (n == window and len(a & set(pair)) == 1) for n, a in entries]
    return -linprog(-gain, A_eq=sparse.csr_array(np.array(rows, float)), b_eq=totals).fun


def ones(graph):
    return dict.fromkeys(combinations(graph, 2), 1)


@pytest.mark.parametrize("constraint", ["none", *reference.FOUR])
@pytest.mark.parametrize("seed", range(3, 9))
def test_each_level_is_the_lp_of_the_definition(constraint, seed):
    graph, weights = reference.random_instance(seed, most=5)
    feasible = reference.all_subsets(graph)
    if constraint != "none":
        feasible = reference.feasible_sets(graph, constraint)
    bounds = lesson.level_bounds(graph, weights, constraint)
    for level, bound in bounds.items():
        assert bound == pytest.approx(
            bound_by_definition(graph, weights, feasible, level), abs=1e-6
        )
    assert list(bounds.values()) == sorted(bounds.values(), reverse=True)
    assert bounds[len(graph)] == pytest.approx(max(reference.cut(weights, s) for s in feasible))


def test_the_triangle_and_k5():
    triangle, five = nx.empty_graph(3), nx.empty_graph(5)
    assert lesson.level_bounds(triangle, ones(triangle)) == {2: 3, 3: 2}
    assert lesson.level_bounds(five, ones(five)) == pytest.approx(
        {2: 10, 3: 20 / 3, 4: 20 / 3, 5: 6}
    )


@pytest.mark.parametrize("n", [3, 5, 6, 7])
def test_equal_weights_follow_the_exercise_and_need_the_top_level_when_odd(n):
    graph = nx.empty_graph(n)
    bounds = lesson.level_bounds(graph, ones(graph))
    predicted = {r: find("sa-complete-bound").value(n=n, r=r) for r in bounds}
    assert bounds == pytest.approx(predicted, abs=1e-3)
    assert (bounds[n - 1] > bounds[n] + 1e-6) == (n % 2 == 1)


def test_a_clique_is_n_over_r_times_too_high():
    graph = nx.complete_graph(6)
    bounds = lesson.level_bounds(graph, ones(graph), "independent_set")
    best = reference.optimum(graph, ones(graph), "independent_set")
    assert bounds == pytest.approx({r: best * 6 / r for r in range(2, 7)})


def test_what_the_reader_is_told_to_notice():
    closed = []
    for seed, family in enumerate(FAMILIES):
        for constraint in reference.FOUR:
            graph = make_graph(family, 7, seed)
            weights = random_weights(graph, seed)
            bounds, total = lesson.level_bounds(graph, weights, constraint), sum(weights.values())
            assert bounds[2] == pytest.approx(total)
            assert 0.6 < bounds[3] / total < 0.75
            closed.append(bounds[5] == pytest.approx(bounds[7]))
    assert np.mean(closed) > 0.75


def test_the_explorer_starts_fractional_and_the_level_does_not_solve_again():
    explorer = lesson.explorer()
    found, graph = explorer.computed.levels[explorer.settings["level"]], explorer.computed.graph
    weights = random_weights(graph, explorer.settings["seed"])
    assert explorer.computed.optimum == reference.optimum(graph, weights, "connected")
    assert not found.is_integral and found.bound > 1.1 * explorer.computed.optimum
    assert sum(c * found.z[pair] for pair, c in weights.items()) == pytest.approx(found.bound)
    assert "no distribution" in explorer.note
    assert explorer.set(level=7).note == INTEGRAL_NOTE
    assert explorer.computes == 1
    explorer.set(constraint="none", weights="unit", size=5, level=2)
    assert explorer.computed.levels[2].bound == comb(5, 2)


def test_bad_input_is_named():
    with pytest.raises(gt.TooLargeError, match="10 vertices"):
        lesson.level_bounds(nx.path_graph(11), {})
    with pytest.raises(gt.InputError, match="two vertices"):
        lesson.level_bounds(nx.path_graph(1), {})
    with pytest.raises(gt.InputError, match="clique"):
        lesson.level_bounds(nx.path_graph(3), {}, "clique")
