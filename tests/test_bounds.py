"""Every solver's bound, as returned and as printed, against brute force in exact arithmetic."""

import random
import re
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.lp import optimise
from gcmc_teach.submodular import coverage
from tests.reference import FOUR, cut, feasible_sets

WEIGHTS = {
    "whole": lambda rng: rng.randint(1, 9),
    "cents": lambda rng: rng.randint(1, 999) / 100,
    "real": lambda rng: rng.random(),
    "thirds": lambda rng: Fraction(rng.randint(1, 9), 3),
    "near 1e13": lambda rng: 10**13 + rng.randint(0, 3),
    "near 1e15": lambda rng: 10**15 + rng.randint(0, 3),
    "past 2**53": lambda rng: 10**17 + rng.randint(0, 30),
    "near 1": lambda rng: 1 + rng.randint(0, 3) * 2.0**-50,
    "huge": lambda rng: rng.random() * 1e280,
    "tiny": lambda rng: rng.random() * 1e-300,
    "subnormal": lambda rng: rng.randint(1, 99) * 5e-324,
    "two sizes": lambda rng: rng.choice([1, 2, 3, 10**14]),
    "spread": lambda rng: 10 ** rng.uniform(-15, 15),
    "far spread": lambda rng: 10 ** rng.uniform(-280, 280),
}
SEEDS = [0, 1, *(pytest.param(seed, marks=pytest.mark.sweep) for seed in range(2, 12))]
every_kind = pytest.mark.parametrize("kind", WEIGHTS)
every_seed = pytest.mark.parametrize("seed", SEEDS)


def instance(kind, seed, names=(*FOUR, "triangle_matching"), forcing=True):
    """Arguments for a solver, its forced vertices, and the feasible sets that respect those."""
    rng = random.Random(f"{kind} {seed}")
    size, name = rng.randint(3, 7), rng.choice(names)
    graph = nx.gnp_random_graph(size, 0.5, seed=rng.randrange(10**6))
    weights = {p: WEIGHTS[kind](rng) for p in combinations(graph, 2) if rng.random() < 0.7}
    sets = sorted(feasible_sets(graph, name), key=sorted)
    model, fixed = rng.choice(sets), set(rng.sample(range(size), rng.choice([0, 2, 3]) * forcing))
    forced = {"forced_in": fixed & model, "forced_out": fixed - model}
    return (graph, weights, name), forced, [s for s in sets if s & fixed == model & fixed]


def exact_optimum(weights, sets):
    return max(cut({pair: Fraction(w) for pair, w in weights.items()}, s) for s in sets)


def assert_bounds(result, best, within=None):
    printed = re.search(r"upper bound +(\S+)", repr(result))[1]
    assert Fraction(result.upper_bound) >= best and Fraction(printed) >= best
    assert float(printed) >= result.upper_bound >= result.value
    if within:
        assert result.upper_bound <= within * result.value * (1 + 1e-5)


@every_kind
@every_seed
@pytest.mark.parametrize("route", ["paper", "lean", "pulp", "pieces"])
def test_solve(kind, seed, route, monkeypatch):
    given, forced, sets = instance(kind, seed)
    if route == "pieces":
        monkeypatch.setattr(optimise, "_SPLIT_COLUMNS", 0)
    options = {"lean": {"relaxation": "lean"}, "pulp": {"solver": "pulp"}}.get(route, {})
    result = gt.solve(*given, **forced, **options)
    assert_bounds(result, exact_optimum(given[1], sets), within=2)
    assert result.expected_value <= result.upper_bound * (1 + 1e-9) + 1e-321


@every_kind
@every_seed
def test_solve_certified(kind, seed):
    given, forced, sets = instance(kind, seed)
    result, best = gt.solve_certified(*given, **forced), exact_optimum(given[1], sets)
    assert_bounds(result, best, within=1)
    assert all(Fraction(bound) >= best for _, _, bound in result.history)


@every_kind
@every_seed
def test_solve_layered(kind, seed):
    (graph, weights, name), _, sets = instance(kind, seed, FOUR, forcing=False)
    partition = [[v for v in graph if v % 3 == k] for k in range(3)]
    result = gt.solve_layered(graph, weights, name, partition=partition)
    assert_bounds(result, exact_optimum(weights, sets), within=3)


@every_kind
@every_seed
def test_solve_submodular(kind, seed):
    (graph, weights, name), forced, sets = instance(kind, seed)
    terms = [coverage(pair, weight) for pair, weight in weights.items()]
    best = max(sum(Fraction(w) for p, w in weights.items() if s & set(p)) for s in sets)
    assert_bounds(gt.solve_submodular(graph, terms, name, **forced), best, within=4 / 3)


@every_kind
@every_seed
def test_solve_softened_at_temperature_0(kind, seed):
    given, forced, sets = instance(kind, seed)
    result = gt.solve_softened(*given, **forced, temperature=0)
    printed, best = re.search(r"Σ w·z +(\S+)", repr(result))[1], exact_optimum(given[1], sets)
    assert best <= min(Fraction(result.lp_value), Fraction(printed))
    assert result.lp_value <= 2.001 * best


@pytest.mark.parametrize("kind", ["near 1e13", "near 1e15", "two sizes", "spread", "tiny", "huge"])
@every_seed
def test_solve_exact(kind, seed):
    given, _, sets = instance(kind, seed, forcing=False)
    found = gt.solve_exact(*given).vertices
    assert exact_optimum(given[1], [found]) == exact_optimum(given[1], sets)


def test_weights_that_differ_in_their_fourteenth_digit_get_a_true_bound():
    weights = {(0, 1): 10**13 + 1, (0, 2): 10**13 + 2, (1, 2): 10**13}
    result = gt.solve(nx.path_graph(3), weights, "independent_set")
    # The solver's own tolerance may leave the bound a unit or two above the optimum.
    assert 0 <= result.upper_bound - (2 * 10**13 + 3) <= 2
    assert f"upper bound  {result.upper_bound:.0f} " in repr(result)


@pytest.mark.parametrize(
    ("weights", "name", "forced", "best"),
    [
        ({(0, 1): 1, (1, 2): 1e-12}, "triangle_matching", {}, 0),
        ({(0, 1): 1e14, (1, 2): 1}, "independent_set", {"forced_out": [0, 1]}, 1),
        ({(0, 1): 1e200, (1, 2): 1}, "connected", {"forced_in": [0, 1]}, 1),
    ],
)
def test_a_heavy_pair_that_cannot_be_cut_hides_nothing(weights, name, forced, best):
    result = gt.solve(nx.path_graph(3), weights, name, **forced)
    assert result.value == result.upper_bound == result.expected_value == best


def test_heavy_pairs_that_move_together_hide_nothing():
    graph = nx.disjoint_union_all([nx.complete_graph(3)] * 20)
    weights = dict.fromkeys(graph.edges, 1e30) | {(k, k + 3): 1 for k in range(0, 57, 3)}
    result = gt.solve(graph, weights, "triangle_matching")
    assert result.value == result.upper_bound == 19
