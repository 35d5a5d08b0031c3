"""Lesson 10: the two lemmas, the printed proof's slips, the tight family and the closing run."""

import random
import shutil
from itertools import combinations, product

import nbformat
import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import gcmc_teach as gt
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.exercises import bank, my_answers
from gcmc_teach.explorer import INTEGRAL_NOTE
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lessons import guarantee as lesson
from gcmc_teach.lessons.conditional_rounding import (
    all_runs,
    lottery_solution,
    lp_solution,
    output_distribution,
)
from gcmc_teach.lessons.guarantee.explorers.lemmas import by_history, frequencies, lemma_for
from gcmc_teach.lessons.literal import solve_literal
from gcmc_teach.lessons.transitions import TRANSITION_EXERCISES
from gcmc_teach.tables import build_tables
from tests import reference
from tests.course import text_faults
from tests.exercises.support import attempt, edit
from tests.kernels import NOTEBOOKS

GRAPH, TREE = example_graph(), example_decomposition()
TABLES = build_tables(GRAPH, "independent_set", TREE)
LOTTERY = {"bg": 0.25, "df": 0.25, "af": 0.3, "ag": 0.1, "afg": 0.1}


def cut_chance(sets, u, v):
    return sum(p for chosen, p in sets.items() if (u in chosen) != (v in chosen))


def table_given(lottery, history):
    """Algorithm 1's joint distribution of f and g, given some states."""
    runs = all_runs(TABLES, lottery_solution(TABLES, lottery))
    table = np.zeros((2, 2))
    for states, p in runs:
        table[int("f" in states[3]), int("g" in states[4])] += p * (
            history.items() <= states.items()
        )
    return table / table.sum()


def independent(table):
    return np.allclose(table, np.outer(table.sum(axis=1), table.sum(axis=0)))


@pytest.mark.parametrize("name", reference.FOUR)
def test_lemmas_4_and_5_on_lotteries(name):
    tables, rng = build_tables(GRAPH, name, TREE), random.Random(name)
    feasible = sorted(reference.feasible_sets(GRAPH, name), key=sorted)
    for size in (2, 4, 8, 16):
        lottery = dict.fromkeys(rng.sample(feasible, size), 1 / size)
        output = output_distribution(tables, lottery_solution(tables, lottery))
        for pair in combinations(GRAPH, 2):
            z, chance = cut_chance(lottery, *pair), cut_chance(output, *pair)
            assert lemma_for(TREE, *pair).number == (5 if pair == ("f", "g") else 4)
            assert chance >= z / 2 - 1e-12
            assert pair == ("f", "g") or chance == pytest.approx(z)


def test_claim_5_on_a_solution_that_is_no_lottery():
    graph, weights = nx.empty_graph("abc"), dict.fromkeys(combinations("abc", 2), 1)
    tables = build_tables(graph, "independent_set")
    tree, solution = tables.decomposition, solve_literal(tables, weights)
    assert solution.value == pytest.approx(3)
    for u, v in weights:
        i, j = tree.highest[u], tree.highest[v]
        above = [k for k in tree.history_nodes(i) if k in tree.history_nodes(j)]
        for s, t in product(tables.states[i], tables.states[j]):
            histories = (
                dict(zip(above, h, strict=True)) for h in product(*map(tables.states.get, above))
            )
            split = sum(solution.y(h | {i: s, j: t}) for h in histories)
            assert split == pytest.approx(solution.y({i: s, j: t}))


def test_the_printed_conditioning_leaves_f_and_g_dependent():
    lottery = {"bg": 0.5, "df": 0.5}  # It has z = 1, so it is optimal when only f, g has weight.
    assert gt.solve(GRAPH, {("f", "g"): 1}, "independent_set", decomposition=TREE).upper_bound == 1
    for sets in (lottery, LOTTERY):
        assert table_given(sets, {0: frozenset()}).tolist() == [[0, 0.5], [0.5, 0]]
    assert table_given({"fg": 0.5, "bd": 0.5}, {0: frozenset()}).tolist() == [[0.5, 0], [0, 0.5]]


def test_conditioning_on_the_children_too_makes_them_independent():
    everything = reference.feasible_sets(GRAPH, "independent_set")
    tickets = {chosen: 1 + len(chosen) ** 3 for chosen in everything}
    lottery = {chosen: n / sum(tickets.values()) for chosen, n in tickets.items()}
    assert not independent(table_given(lottery, {0: frozenset()}))
    for top in {chosen - set("fg") for chosen in everything}:
        assert independent(table_given(lottery, {k: top & TREE.bags[k] for k in (0, 1, 2)}))


def test_the_printed_table_does_not_sum_to_one():
    given_a = {letters: 2 * p for letters, p in LOTTERY.items() if "a" in letters}
    p, q = (sum(c for letters, c in given_a.items() if v in letters) for v in "fg")
    z_plus, z_minus = given_a["af"], given_a["ag"]
    others = z_minus + z_plus + (p - z_plus)
    assert others + (q - z_minus) == pytest.approx(1.2)
    assert others + (1 - p - z_minus) == pytest.approx(1)


@pytest.mark.parametrize(("name", "form"), list(product(reference.FOUR, ["paper", "lean"])))
def test_theorem_4_and_derandomisation(name, form):
    graph = make_graph("tree", 9, 6 if name == "connected" else 5)
    weights = random_weights(graph, 6 if name == "connected" else 5)
    result = gt.solve(graph, weights, name, relaxation=form)
    output = output_distribution(result.tables, lp_solution(result))
    expected = sum(p * reference.cut(weights, chosen) for chosen, p in output.items())
    assert result.expected_value == pytest.approx(expected)
    assert all(cut_chance(output, *pair) >= result.lp_cut(*pair) / 2 - 1e-9 for pair in weights)
    derandomised = result.rounding.derandomise(result.weights)
    assert derandomised in output
    chain = [result.upper_bound / 2, expected, reference.cut(weights, derandomised)]
    chain += [reference.optimum(graph, weights, name), result.upper_bound]
    assert np.diff(chain).min() > -1e-6


def test_a_tighter_bound_need_not_round_to_a_better_cut():
    graph = make_graph("2-tree", 12)
    paper, lean = (
        gt.solve(graph, random_weights(graph), "connected", relaxation=form)
        for form in ("paper", "lean")
    )
    assert paper.upper_bound < lean.upper_bound and paper.expected_value < lean.expected_value


def odd_ring(n):
    return nx.star_graph(n), {(k, k % n + 1): 1 for k in range(1, n + 1)}


@pytest.mark.parametrize("n", [3, 5, 7])
def test_the_odd_ring_holds_algorithm_1_to_half_the_bound(n):
    graph, weights = odd_ring(n)
    result = gt.solve(graph, weights, "independent_set", relaxation="paper")
    assert reference.optimum(graph, weights, "independent_set") == n - 1 == result.value
    assert result.upper_bound == pytest.approx(n)
    output = output_distribution(result.tables, lp_solution(result))
    assert output == pytest.approx(dict.fromkeys(reference.all_subsets(range(1, n + 1)), 0.5**n))
    assert result.expected_value == pytest.approx(n / 2)


def test_every_optimum_of_the_odd_ring_has_the_same_histories():
    program = gt.build_lp(*odd_ring(5), "independent_set", relaxation="paper")
    assert program.is_equation.all()
    face = {
        "A_eq": np.vstack([program.matrix.toarray(), program.cost]),
        "b_eq": [*program.rhs, 5],
    }
    for column in (k for k, kind in enumerate(program.kinds) if kind == "y"):
        unit = np.eye(program.columns)[column]
        assert linprog(unit, **face).fun == pytest.approx(-linprog(-unit, **face).fun, abs=1e-6)


def test_the_all_pairs_exercise():
    graph, weights = nx.star_graph(6), dict.fromkeys(combinations(range(1, 7), 2), 1)
    result = gt.solve(graph, weights, "independent_set", relaxation="paper")
    ratio = reference.optimum(graph, weights, "independent_set") / result.upper_bound
    assert bank.find("bound-on-all-pairs").value(leaves=6) == pytest.approx(ratio)
    assert result.expected_value == pytest.approx(6 * 5 / 4)


@pytest.fixture(scope="module")
def explorer():
    return lesson.explorer()


def test_the_default_is_fractional_and_samples_do_not_solve_again(explorer):
    result, computes = explorer.reset().computed, explorer.computes
    assert not result.is_integral and "Lemma 5" in explorer.note
    assert (result.weights == nx.to_numpy_array(_weight_graph(result.graph))).all()
    assert explorer.set(samples=2000).computes == computes
    assert np.abs(frequencies(result, 2000) - result.rounding.cut_probabilities).max() < 0.05
    sets = result.sample(10)
    assert frequencies(result, 10)[4, 7] == sum((4 in s) != (7 in s) for s in sets) / 10


@pytest.mark.parametrize("name", ["connected", "dominating_set"])
def test_the_sum_over_histories_is_the_probability_counted_from_all_runs(explorer, name):
    result = explorer.reset().set(constraint=name).computed
    output = output_distribution(result.tables, lp_solution(result))
    for pair in combinations(result.graph, 2):
        y, p, q, apart = np.array(by_history(result, *pair)).T
        assert (y.sum(), y @ apart) == pytest.approx((1, cut_chance(output, *pair)))
        if lemma_for(result.decomposition, *pair).number == 4:
            assert p * (1 - p) + q * (1 - q) == pytest.approx(0)


def _weight_graph(graph):
    return nx.Graph([(u, v, {"weight": c}) for (u, v), c in random_weights(graph, 6).items()])


def test_stars_sit_at_the_tight_point_and_short_paths_are_dull(explorer):
    star = explorer.reset().set(family="star").computed
    points = [(star.lp_cut(*p), star.cut_probability(*p)) for p in combinations(star.graph, 2)]
    assert np.isclose(points, (1, 0.5)).all(axis=1).mean() > 0.5
    assert explorer.set(family="path", size=4).note == INTEGRAL_NOTE


def test_the_note_shows_where_the_lean_bound_is_weaker(explorer):
    for name, bounds in [("connected", (106, 106)), ("independent_set", (109, 133))]:
        for form, bound in zip(("paper", "lean"), bounds, strict=True):
            note = explorer.reset().set(constraint=name, form=form).note
            assert note.endswith(f"“{form}” LP's bound is {bound}.0.")


def test_the_figures_are_legible():
    rings = {n: gt.solve(*odd_ring(n), "independent_set") for n in (3, 7, 9)}
    for figure in (
        lesson.cases_figure(TREE, ("b", "g"), ("f", "g"), ("a", "c")),
        lesson.odd_cycle_figure(rings, {n: n - 1 for n in rings}),
    ):
        assert text_faults(figure) == []


@pytest.mark.sweep
def test_a_students_saved_parts_run_end_to_end(tmp_path):
    ids = ["validate-decomposition", *TRANSITION_EXERCISES.values()]
    ids += ["lp-constraints", "rounding-step", "end-to-end"]
    mine = {"validate-decomposition", "rounding-step", "end-to-end"}
    for stem in ("02_tree_decompositions", "08_conditional_rounding", "10_the_guarantee"):
        path = shutil.copy(NOTEBOOKS / f"{stem}.ipynb", tmp_path)
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            if (exercise_id := cell.id.removesuffix("-answer")) in mine:
                cell.source = bank.find(exercise_id).solution
        nbformat.write(notebook, path)
    parts = my_answers(*ids, folder=tmp_path)
    assert set(parts.mine) == mine

    graph = nx.cycle_graph("abcde")
    tree = gt.TreeDecomposition({0: "ace", 1: "abc", 2: "cde"}, {0: [1, 2]})
    weights = random_weights(graph, 1)
    for name in reference.FOUR:
        bound, sets = parts["end-to-end"](parts, graph, tree, weights, name, 5, random.Random(0))
        best = reference.optimum(graph, weights, name)
        assert bound == pytest.approx(best)
        assert all(reference.feasible(graph, name, s) for s in sets)
        assert {reference.cut(weights, s) for s in sets} == {best}


@pytest.mark.parametrize("nodes", ["tree.path(node)", "states", "[node]"])
def test_a_wrong_history_keeps_the_marks_for_the_lp(nodes):
    report = attempt(bank.find("end-to-end"), edit("tree.history_nodes(node)", nodes))
    assert "the wrong history" in report.details()
    assert "✓ the LP's value" in report.details() and report.share == 0.5
