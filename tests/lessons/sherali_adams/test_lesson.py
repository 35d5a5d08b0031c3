"""The numbers behind lesson 06."""

from itertools import combinations

import networkx as nx
import numpy as np
import pulp
import pytest
from scipy import sparse
from scipy.optimize import linprog

import gcmc_teach as gt
from gcmc_teach.examples.growing import grown_weights
from gcmc_teach.exercises import bank
from gcmc_teach.lessons import sherali_adams as lesson
from tests import reference
from tests.exercises.support import attempt
from tests.lessons.definitions import definitions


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
    predicted = {r: bank.find("sa-complete-bound").value(n=n, r=r) for r in bounds}
    assert bounds == pytest.approx(predicted, abs=1e-3)
    assert (bounds[n - 1] > bounds[n] + 1e-6) == (n % 2 == 1)


def test_a_clique_is_n_over_r_times_too_high():
    graph = nx.complete_graph(6)
    bounds = lesson.level_bounds(graph, ones(graph), "independent_set")
    best = reference.optimum(graph, ones(graph), "independent_set")
    assert bounds == pytest.approx({r: best * 6 / r for r in range(2, 7)})


@pytest.fixture(scope="module")
def page():
    return definitions("06_sherali_adams")


def local_distributions(solution, vertices, level):
    return {
        window: {
            part: solution.chance({k: v in part for k, v in enumerate(vertices) if v in window})
            for part in reference.all_subsets(window)
        }
        for window in reference.all_subsets(vertices)
        if len(window) <= level
    }


def written(explorer, key):
    marks = (mark for sheet in explorer.scene.sheets for mark in sheet.marks)
    return next(mark["text"] for mark in marks if mark.get("key") == key)


def test_the_pages_lp_is_that_of_the_definition(page):
    graph, weights = reference.random_instance(4, most=5)
    feasible = reference.feasible_sets(graph, "connected")
    parts = {"sa-agreement-rows": bank.reference("sa-agreement-rows")}
    for level in range(2, len(graph) + 1):
        ours = page["level_bound"](
            parts, list(graph), weights, level, lambda n, a: any(s & n == a for s in feasible)
        )
        assert ours == pytest.approx(bound_by_definition(graph, weights, feasible, level), abs=1e-5)


@pytest.mark.parametrize("constraint", reference.FOUR)
@pytest.mark.parametrize("level", [2, 3, 5])
def test_a_softened_solution_is_a_solution_with_the_value_that_it_states(page, constraint, level):
    hierarchy = lesson.explorer().set(constraint=constraint, size=6).computed
    graph, solution = hierarchy.graph, hierarchy.softened(level, 0.5)
    feasible = reference.feasible_sets(graph, constraint)
    local = local_distributions(solution, list(graph), level)
    for window, distribution in local.items():
        assert sum(distribution.values()) == pytest.approx(1)
        assert {a for a, p in distribution.items() if p > 1e-9} == {s & window for s in feasible}
        for v in window:
            smaller = window - {v}
            assert dict(page["marginal"](distribution, smaller)) == pytest.approx(
                local[smaller], abs=1e-9
            )
    assert page["promised"](local, grown_weights(graph, 11)) == pytest.approx(solution.bound)


def test_every_seed_opens_on_pairs_that_differ():
    explorer = lesson.explorer()
    assert explorer.computed.softened(3, 0.5).bound > explorer.computed.optimum + 1
    for seed in range(21):
        explorer.set(seed=seed)
        shown = {written(explorer, f"upper {u} {v} text") for u, v in combinations("abcdefg", 2)}
        assert len(shown) >= 8


def test_clicks_condition_as_the_page_does(page):
    explorer = lesson.explorer().set(level=4)
    local = local_distributions(explorer.computed.softened(4, 0.5), "abcdefg", 4)
    explorer.touch("vertex d").touch("vertex a").touch("vertex a")
    assert explorer.settings["given"] == (("d", True), ("a", False))
    local = page["condition"](page["condition"](local, "d", True), "a", False)
    for v in "bcefg":
        expected = page["probability_of"](local, v, True)
        assert float(written(explorer, f"note {v}")) == pytest.approx(expected, abs=0.0051)
    for u, v in combinations("abcdefg", 2):
        shown = float(written(explorer, f"upper {u} {v} text"))
        assert shown == pytest.approx(page["z"](local, u, v), abs=0.0051)
    assert explorer.touch("vertex a").settings["given"] == (("d", True),)


def test_an_impossible_side_is_passed_over():
    explorer = lesson.explorer().set(constraint="independent_set").touch("vertex a")
    assert explorer.touch("vertex b").settings["given"] == (("a", True), ("b", False))


def test_bad_input_is_named():
    with pytest.raises(gt.TooLargeError, match="10 vertices"):
        lesson.level_bounds(nx.path_graph(11), {})
    with pytest.raises(gt.InputError, match="two vertices"):
        lesson.level_bounds(nx.path_graph(1), {})
    with pytest.raises(gt.InputError, match="clique"):
        lesson.level_bounds(nx.path_graph(3), {}, "clique")


def test_rows_between_bare_variables_pass_only_if_pulp_makes_rows_of_them():
    """Such rows arise under every constraint, and a bool among them would stop lesson 07."""
    answer = """
        def agreement_rows(small, large, window):
            sums = {}
            for outcome, variable in large.items():
                seen = outcome & window
                sums[seen] = sums[seen] + variable if seen in sums else variable
            return [small[seen] == sums.get(seen, 0) for seen in small]
    """
    x, w = map(pulp.LpProblem("two").add_variable, "xw")
    report = attempt(bank.find("sa-agreement-rows"), answer)
    assert report.passed != isinstance(x == w, bool)
    assert report.passed or "x - w == 0" in report.message
