"""Lesson 08: Algorithm 1 on lotteries, and the numbers in its explorer."""

import math
import random
from itertools import combinations, product

import pytest

import gcmc_teach as gt
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.exercises.bank import find
from gcmc_teach.explorer import INTEGRAL_NOTE
from gcmc_teach.explorer.rounding_steps import moments
from gcmc_teach.lessons import conditional_rounding as lesson
from gcmc_teach.tables import build_tables
from tests import reference
from tests.course import text_faults

GRAPH, TREE = example_graph(), example_decomposition()
LOTTERY = {frozenset(s): p for s, p in {"be": 0.2, "adf": 0.3, "af": 0.2, "ag": 0.3}.items()}


def random_lottery(name, seed):
    rng = random.Random(seed)
    sets = rng.sample(sorted(reference.feasible_sets(GRAPH, name), key=sorted), 8)
    tickets = [rng.randint(1, 5) for _ in sets]
    return {chosen: n / sum(tickets) for chosen, n in zip(sets, tickets, strict=True)}


def rounded(name, lottery):
    tables = build_tables(GRAPH, name, TREE)
    y = lesson.lottery_solution(tables, lottery)
    return tables, y, lesson.all_runs(tables, y)


def cut_chance(sets, u, v):
    return sum(p for chosen, p in sets.items() if (u in chosen) != (v in chosen))


@pytest.fixture(scope="module", params=reference.FOUR)
def example(request):
    return rounded(request.param, random_lottery(request.param, 0))


def test_claim_2_makes_each_draw_a_distribution(example):
    tables, y, runs = example
    for (states, _), node in product(runs, (0, 1, 2)):
        history, children = {k: states[k] for k in TREE.history_nodes(node)}, TREE.children[node]
        every = product(*(tables.states[child] for child in children))
        longer = [y(history | dict(zip(children, drawn, strict=True))) for drawn in every]
        assert sum(longer) == pytest.approx(y(history))


def test_lemma_3_every_run_is_feasible(example):
    tables, y, _ = example
    output = lesson.output_distribution(tables, y)
    assert sum(output.values()) == pytest.approx(1)
    assert set(output) <= reference.feasible_sets(GRAPH, tables.constraint.name)


def test_claim_3_the_highest_node_decides(example):
    tables, _, runs = example
    for states, _ in runs:
        chosen = {node: tables.constraint.chosen(state) for node, state in states.items()}
        for u, top in zip("acebdfg", (0, 0, 0, 1, 2, 3, 4), strict=True):
            assert any(u in part for part in chosen.values()) == (u in chosen[top])


def test_claim_4_histories_keep_their_probability(example):
    _, y, runs = example
    for (states, _), nodes in product(runs, [(0,), (0, 1, 2), (0, 1, 2, 3), (0, 1, 2, 4)]):
        history = {k: states[k] for k in nodes}
        drawn = sum(p for other, p in runs if history.items() <= other.items())
        assert drawn == pytest.approx(y(history))


@pytest.mark.parametrize("seed", range(3))
def test_the_output_is_the_lottery_with_f_and_g_redrawn_given_the_rest(seed):
    lottery = random_lottery("independent_set", seed)
    expected = dict.fromkeys(reference.all_subsets(GRAPH), 0.0)
    for (one, p), (other, q) in product(lottery.items(), repeat=2):
        if (top := one - set("fg")) == other - set("fg"):
            mass = sum(r for chosen, r in lottery.items() if chosen - set("fg") == top)
            expected[one - {"g"} | other & {"g"}] += p * q / mass
    tables, y, _ = rounded("independent_set", lottery)
    assert lesson.output_distribution(tables, y) == pytest.approx(
        {chosen: p for chosen, p in expected.items() if p}
    )


def test_the_lessons_lottery_gains_two_sets_and_changes_one_pair():
    tables, y, _ = rounded("independent_set", LOTTERY)
    output = lesson.output_distribution(tables, y)
    assert set(output) - set(LOTTERY) == {frozenset("a"), frozenset("afg")}
    changed = [
        pair
        for pair in combinations(GRAPH, 2)
        if not math.isclose(cut_chance(output, *pair), cut_chance(LOTTERY, *pair))
    ]
    assert changed == [("f", "g")]


def test_independent_coins_break_the_constraint():
    bias = {u: sum(p for chosen, p in LOTTERY.items() if u in chosen) for u in GRAPH}
    survives = sum(
        math.prod(bias[u] if u in chosen else 1 - bias[u] for u in GRAPH)
        for chosen in reference.feasible_sets(GRAPH, "independent_set")
    )
    assert 0.5 < survives < 0.7


def test_the_matching_exercise_against_every_toss():
    tosses = product([(0, 0.7), (1, 0.3)], [(0, 0.3), (1, 0.7)], repeat=3)
    survives = sum(
        math.prod(p for _, p in toss)
        for toss in tosses
        if not any(toss[k][0] and toss[k + 1][0] for k in (0, 2, 4))
    )
    assert find("coins-on-a-matching").value(edges=3, percent=30) == pytest.approx(survives)


@pytest.mark.parametrize(
    ("lottery", "cause"),
    [({"ab": 1}, "not a feasible set"), ({"x": 1}, "not a feasible set"), ({"a": 0.5}, "sum to 1")],
)
def test_a_bad_lottery_is_refused(lottery, cause):
    with pytest.raises(gt.InputError, match=cause):
        rounded("independent_set", lottery)


@pytest.fixture(scope="module")
def explorer():
    return lesson.explorer()


def test_the_solvers_y_has_only_histories(explorer):
    result = explorer.reset().computed
    y, tree = lesson.lp_solution(result), result.decomposition
    assert y({}) == pytest.approx(1)
    with pytest.raises(gt.InputError, match="within one T_i"):
        y({leaf: result.tables.states[leaf][0] for leaf in tree.leaves})


def test_each_moment_shows_the_conditional_probabilities(explorer):
    result = explorer.reset().computed
    assert not result.is_integral
    runs = lesson.all_runs(result.tables, lesson.lp_solution(result))
    for run, taken in [(0, ()), (1, ()), (2, ((2, 0),)), (2, ((2, 1), (3, 0)))]:
        so_far = 1
        for moment in moments(result, run, taken):
            alike = [(states, p) for states, p in runs if moment.states.items() <= states.items()]
            so_far *= moment.chance
            assert sum(p for _, p in alike) == pytest.approx(so_far)
            sets = {frozenset().union(*(s.chosen for s in a.values())): p for a, p in alike}
            for u, v in combinations(result.graph, 2):
                expected = cut_chance(sets, u, v) / so_far
                assert moment.rest.cut_probabilities[u, v] == pytest.approx(expected)
        assert len(sets) == 1 and reference.feasible(result.graph, "connected", *sets)


@pytest.mark.parametrize("name", reference.FOUR)
def test_no_clicks_lead_to_an_infeasible_set(explorer, name):
    rng, result = random.Random(name), explorer.reset().set(constraint=name, seed=5).computed
    computes = explorer.computes
    for _ in range(3):
        explorer.set(step=0)
        while rows := [key for key in explorer.scene.clicks if key.startswith("row")]:
            explorer.touch(rng.choice(rows))
        last = moments(result, explorer.settings["run"], explorer.settings["taken"])[-1]
        assert reference.feasible(result.graph, name, *last.rest.sample(1))
    assert explorer.computes == computes


def test_on_the_first_board_c_takes_e_and_f_with_it_and_leaves_d_and_h():
    rounding = gt.explore(constraint="connected").result.rounding
    node = rounding.histories.tables.decomposition.highest["c"]
    outcomes = set()
    for history, _ in rounding.distribution(node):
        earlier = {k: state for k, state in history.items() if k != node}
        before = rounding.given(earlier).inclusion_probabilities
        _, b, c, d, e, f, _, h = rounding.given(history).inclusion_probabilities
        assert (d, h) == pytest.approx(before[[3, 7]])
        assert not (b > 0.5 > c) or e + f == pytest.approx(0)
        outcomes.add((round(b), round(c)))
    assert {(1, 0), (1, 1)} <= outcomes


def test_on_the_second_board_c_e_is_on_the_diagonal_and_d_e_is_not():
    result = gt.explore(constraint="dominating_set").result
    assert result.cut_probability(*"ce") == pytest.approx(result.lp_cut(*"ce"), abs=1e-6)
    assert abs(result.cut_probability(*"de") - result.lp_cut(*"de")) > 0.1


def test_an_integral_solution_is_called_dull(explorer):
    explorer.reset().set(family="path", constraint="independent_set", size=4)
    assert explorer.computed.is_integral and explorer.note == INTEGRAL_NOTE


def test_the_figures_are_legible():
    _, _, runs = rounded("independent_set", LOTTERY)
    for figure in (
        lesson.lottery_figure(GRAPH, TREE, LOTTERY),
        lesson.run_figure(TREE, runs[3][0]),
    ):
        assert text_faults(figure) == []
