"""The numbers and claims of lesson 13."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import gcmc_teach as gt
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.explorer.still import scene_figure
from gcmc_teach.families import make_graph
from gcmc_teach.lessons import objectives
from gcmc_teach.lessons.objectives.explorers.couplings import rounded
from gcmc_teach.lp.histories import list_histories
from gcmc_teach.rounding import Rounding
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.submodular import coverage
from gcmc_teach.submodular.events import plan_routes
from gcmc_teach.submodular.program import build_program
from gcmc_teach.submodular.terms import tabulate
from gcmc_teach.tables import build_tables
from gcmc_teach.tables.arrays import make_steps
from tests import reference
from tests.course import text_faults
from tests.submodular.test_submodular import law_of_algorithm_1, splitting_depth, total

CLAIMED = 1 - 1 / math.e
TOWNS = {"bd": 7, "bf": 2, "cg": 9, "ef": 2, "fg": 4, "bde": 8, "bcdf": 6}


def floor(depth):
    share = Fraction(1)
    for _ in range(depth):
        share = 1 - (1 - share / 2) ** 2
    return share


def optimum(graph, terms):
    return max(total(terms, s) for s in reference.feasible_sets(graph, "independent_set"))


def lp_of(graph, terms, tree=None):
    tables, quiet = build_tables(graph, "independent_set", tree), Progress(False)
    histories = list_histories(tables, make_steps(tables))
    routes = plan_routes(histories.steps, tabulate(graph, terms, math.inf, quiet))
    return histories, build_program(histories, routes, quiet)


def mean_of_sets(histories, sets):
    """The y of each history when one of the independent sets is chosen uniformly."""
    bags = histories.tables.decomposition.bags

    def share(states):
        return np.mean([all(s & bags[i] == state for i, state in states.items()) for s in sets])

    return [
        np.array([share(histories.states(step, h)) for h in range(len(option))])
        for step, option in enumerate(histories.option)
    ]


def test_the_linear_objective_fails_on_the_towns_and_the_lp_does_not():
    graph, terms = example_graph(), [coverage(*town) for town in TOWNS.items()]
    profits = {v: total(terms, {v}) for v in graph}
    linear = gt.maximise_linear(graph, profits, "independent_set").vertices
    assert linear == set(sorted(graph, key=profits.get)[-2:]) == {"b", "d"}
    assert (total(terms, linear), sum(TOWNS.values())) == (23, 38)
    tree = example_decomposition()
    result = gt.solve_submodular(graph, terms, "independent_set", decomposition=tree)
    assert result.expected_value == result.upper_bound == optimum(graph, terms) == 36


def test_all_the_vertices_are_optimal_under_precedence():
    """The paper's footnote 2 counts precedence among the cases where this is not so."""
    for seed in range(3, 9):
        graph, _ = reference.random_instance(seed, directed=True)
        terms = objectives.random_terms(graph, 3, seed)
        assert reference.feasible(graph, "precedence", set(graph))
        bound = gt.solve_submodular(graph, terms, "precedence").upper_bound
        assert bound == pytest.approx(total(terms, set(graph)))


def test_the_path_has_a_real_gap():
    path = make_graph("path", 12)
    terms = objectives.random_terms(path, 3)
    result = gt.solve_submodular(path, terms, "independent_set")
    assert result.expected_value < result.value <= optimum(path, terms) < result.upper_bound - 1


def test_a_term_on_two_vertices_keeps_three_quarters():
    rng, shares = np.random.default_rng(0), []
    for _ in range(3000):
        a, b = rng.integers(1, 4, size=2)
        values = np.array([0, a, b, rng.integers(max(a, b), a + b + 1)])
        joint = rng.multinomial(6, [0.25] * 4) / 6
        p, q = joint[1] + joint[3], joint[2] + joint[3]
        if p or q:
            shares.append(np.outer([1 - q, q], [1 - p, p]).ravel() @ values / (joint @ values))
    assert min(shares) == pytest.approx(0.75)


def test_the_gap_figure_marks_the_worst_share():
    figure = scene_figure(objectives.gap_figure())
    for ax, worst in zip(figure.axes[1:], (3 / 4, 175 / 256), strict=True):
        best, independent = (line.get_ydata()[1:] for line in ax.lines)
        assert min(independent / best) == pytest.approx(worst)


def test_algorithm_1_gets_39_64_from_an_optimal_solution():
    graph, tree, leaves, sets = objectives.gates(2)
    tree.validate(graph)
    assert nx.is_forest(graph) and (tree.width, tree.depth) == (1, 4)
    assert all(reference.feasible(graph, "independent_set", chosen) for chosen in sets)
    terms = [coverage(leaves)]
    for decomposition in (tree, gt.decompose(graph)):
        histories, lp = lp_of(graph, terms, decomposition)
        y = mean_of_sets(histories, sets)
        # With the flows held at y, the LP still reaches its optimum.
        bounds = np.tile([0.0, 1.0], (lp.program.columns, 1))
        bounds[np.concatenate(lp.columns)] = np.concatenate(y)[:, None]
        rows = {"A_eq": lp.program.matrix, "b_eq": lp.program.rhs}
        for allowed in (bounds, (0, 1)):
            assert -linprog(-lp.program.cost, bounds=allowed, **rows).fun == pytest.approx(1)
        law = law_of_algorithm_1(Rounding.from_flows(histories, y))
        mean = sum(p * total(terms, chosen) for chosen, p in law.items())
        assert mean == pytest.approx(39 / 64) and mean < CLAIMED * optimum(graph, terms)


def test_without_the_repeated_bags_the_gates_lose_nothing():
    graph, _, leaves, sets = objectives.gates(2)
    bags = [[], ["p1"], ["p2"], ["p1", "u1"], ["p1", "u2"], ["p2", "u3"], ["p2", "u4"]]
    tree = gt.TreeDecomposition(dict(enumerate(bags)), {0: [1, 2], 1: [3, 4], 2: [5, 6]})
    histories, _ = lp_of(graph, [coverage(leaves)], tree)
    law = law_of_algorithm_1(Rounding.from_flows(histories, mean_of_sets(histories, sets)))
    assert sum(p for chosen, p in law.items() if chosen & set(leaves)) == pytest.approx(1)


@pytest.mark.parametrize("levels", [1, 2, 3, 4])
def test_deeper_gates_meet_the_floor(levels):
    graph, tree, leaves, sets = objectives.gates(levels)
    assert tree.width == levels - 1 and splitting_depth(tree, leaves) == levels
    assert all(reference.feasible(graph, "independent_set", chosen) for chosen in sets)
    assert [chosen & set(leaves) for chosen in sets] == [{leaf} for leaf in leaves]
    histories, _ = lp_of(graph, [], tree)
    samples = Rounding.from_flows(histories, mean_of_sets(histories, sets)).sample(10_000)
    met = np.mean([not chosen.isdisjoint(leaves) for chosen in samples])
    assert met == pytest.approx(float(floor(levels)), abs=0.02)
    assert floor(levels) <= Fraction(4, levels + 4)


@pytest.mark.parametrize("solver", ["highs", "pulp"])
@pytest.mark.parametrize("levels", [2, 3])
def test_the_solvers_own_optimum_falls_below_the_claim(levels, solver):
    graph, light = objectives.balanced_gates(levels)
    terms = [coverage(objectives.gates(levels).leaves, 1000), *light]
    result = gt.solve_submodular(graph, terms, "independent_set", solver=solver)
    assert result.upper_bound == pytest.approx(1000 + len(light))
    assert result.expected_values[0] == pytest.approx(1000 * float(floor(levels)))
    assert reference.feasible(graph, "independent_set", result.vertices)
    assert result.expected_value < CLAIMED * total(terms, result.vertices)
    if levels == 2:
        assert result.value == optimum(graph, terms) == 1010


def test_the_light_terms_leave_one_optimal_solution():
    graph, light = objectives.balanced_gates(2)
    _, lp = lp_of(graph, light)
    program = lp.program
    rows = np.vstack([program.matrix.toarray(), program.cost])
    for column in np.unique(np.concatenate(lp.columns)):
        unit = np.eye(program.columns)[column]
        low, high = (
            sign * linprog(sign * unit, A_eq=rows, b_eq=[*program.rhs, len(light)]).fun
            for sign in (1, -1)
        )
        assert low == pytest.approx(high, abs=1e-7)


@pytest.mark.parametrize("levels", [0, 9, 1.5])
def test_bad_levels_are_refused(levels):
    with pytest.raises(gt.InputError, match="levels must be"):
        objectives.gates(levels)


def test_every_coverage_term_keeps_its_floor_and_large_terms_keep_no_less_in_all():
    overall, on_the_floor = {2: [], 5: []}, 0
    for size, kept in overall.items():
        for seed in range(6):
            graph = make_graph("path", 12)
            terms = objectives.random_terms(graph, size, seed)
            result = gt.solve_submodular(graph, terms, "independent_set")
            tree = result.rounding.histories.tables.decomposition
            for term, mean, lp in zip(terms, result.expected_values, result.lp_values, strict=True):
                assert mean >= floor(splitting_depth(tree, term[0])) * lp - 1e-9
                on_the_floor += size == 2 and lp > 0 and math.isclose(mean, 0.75 * lp)
            kept.append(result.expected_value / result.upper_bound)
    assert on_the_floor > 20 and min(overall[5]) > 0.85 > min(overall[2])


def test_the_explorer_starts_fractional_and_plots_each_term_at_its_depth():
    explorer = objectives.explorer()
    result, terms, shares = explorer.computed
    tables = result.rounding.histories.tables
    assert result.expected_value < optimum(tables.graph, terms) <= result.upper_bound + 1e-6
    assert [(share.vertices, share.depth, share.kept) for share in shares] == [
        (tuple(term[0]), splitting_depth(tables.decomposition, term[0]), mean / lp)
        for term, mean, lp in zip(terms, result.expected_values, result.lp_values, strict=True)
        if lp > 1e-6
    ]
    assert all(len(share.splits) >= share.depth for share in shares)
    assert f"keeps {shares[3].kept:.3f} of its value" in explorer.touch("term 3").note
    larger = explorer.set(size=13).computed.terms
    assert [vertices for vertices, _ in larger[: len(terms)]] == [vertices for vertices, _ in terms]


def test_the_explorer_says_why_a_setting_is_dull():
    explorer = objectives.explorer()
    assert "all vertices is feasible" in explorer.set(constraint="connected").note
    assert "no triangle" in explorer.set(constraint="triangle_matching").note
    assert "integral" in explorer.set(constraint="independent_set", seed=1, term_size=2).note


def test_dragging_any_square_reaches_the_best_coupling():
    for key, value in [("lp 1 1", 0), ("lp 0 0", 0), ("lp 0 1", 1), ("lp 1 0", 1)]:
        explorer = objectives.coupling_explorer()
        assert explorer.touch(key, value).note.endswith("share of 0.750.")
        assert explorer.set(p=0.8, q=0.6).touch(key, value).settings["both"] == 0.4


def test_the_gates_explorer_shows_the_law_of_algorithm_1():
    graph, tree, _, sets = objectives.gates(2)
    histories, _ = lp_of(graph, [], tree)
    law = law_of_algorithm_1(Rounding.from_flows(histories, mean_of_sets(histories, sets)))
    shown = {chosen: float(p) for chosen, p in rounded(tree, [tree.root], sets).items()}
    assert shown == pytest.approx({chosen: p for chosen, p in law.items() if p})


def test_no_labels_collide():
    graph, light = objectives.balanced_gates(2)
    for figure in (
        objectives.gap_figure(),
        objectives.gates_figure(objectives.gates(2)),
        objectives.levels_figure({d: floor(d) for d in range(1, 8)}),
        objectives.twins_figure(gt.solve_submodular(graph, light, "independent_set")),
    ):
        assert text_faults(figure) == []
