"""The low-rank bound, tried on graphs so small that brute force can check it."""

import math
import random
import tracemalloc

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import gcmc_teach as gt
from gcmc_teach.certified import definite, low_rank, strategy, vectors
from gcmc_teach.families import make_graph
from tests import reference
from tests.certified.test_bound import rechecked
from tests.certified.test_wide import WIDE, drawn, exact_cuts


@pytest.fixture
def all_are_large(monkeypatch):
    monkeypatch.setattr(strategy, "_LARGE", 0)
    monkeypatch.setattr(strategy, "_HUGE", 0)
    monkeypatch.setattr(low_rank, "_SPELLS", (4, 12))
    monkeypatch.setattr(definite, "_PANEL", 3)
    monkeypatch.setattr(definite, "_DENSITY", 2)


def held_sparsely(graph, weights):
    ends = np.transpose(list(weights))
    half = sparse.csr_array((np.array([*weights.values()], float), ends), shape=(len(graph),) * 2)
    return half + half.T


@pytest.mark.parametrize("options", [{}, WIDE], ids=["tables", "wide"])
@pytest.mark.parametrize("name", gt.CONSTRAINTS)
def test_the_bound_is_valid(name, options, all_are_large, monkeypatch):
    first, lowered = gt.CONSTRAINTS.index(name), 0
    for seed in range(first, first + 5):
        given, forced, sets = drawn(seed, name, 8)
        if not sets:
            continue
        if seed % 2:
            monkeypatch.setattr("gcmc_teach.certified.solving.compact_weights", held_sparsely)
        result, cuts = gt.solve_certified(*given, **forced, **options), exact_cuts(given[1], sets)
        assert result.value == pytest.approx(cuts[result.vertices], rel=1e-12, abs=0)
        assert all(bound >= max(cuts.values()) for _, _, bound in result.history)
        assert result.stopped in ("proof", "root")
        lowered += result.upper_bound < result.history[0][2]
    assert lowered


def test_a_wrong_guess_at_the_eigenvalue_gives_no_false_bound(all_are_large, monkeypatch):
    monkeypatch.setattr(vectors, "_top_eigenvalue", lambda *_: 0)
    monkeypatch.setattr(vectors, "_RANK", 1)
    monkeypatch.setattr(low_rank, "anneal_means", lambda *_: None)
    for seed in (0, 1, 4, 10, 11):
        (graph, weights, _), _, _ = drawn(seed, "connected")
        cuts = exact_cuts(weights, reference.feasible_sets(graph, "connected"))
        assert gt.solve_certified(graph, weights, "connected").upper_bound >= max(cuts.values())


def test_its_multipliers_prove_it(all_are_large):
    graph, rng = make_graph("tree", 11), random.Random(0)
    weights = {pair: rng.uniform(-3, 9) for pair in nx.complete_graph(11).edges}
    sets = reference.feasible_sets(graph, "independent_set")
    signs = np.array([[1, *(1 if v in s else -1 for v in graph)] for s in sets])
    result = gt.solve_certified(graph, weights, "independent_set")
    assert result.value - 1e-9 <= rechecked(result, signs) <= result.upper_bound


@pytest.mark.parametrize("form", [sparse.csr_array, np.array])
@pytest.mark.parametrize("seed", range(3))
def test_the_factoring_tells_a_least_eigenvalue_from_zero(seed, form):
    graph, rng = nx.gnm_random_graph(900, 900 * (seed + 1), seed), np.random.default_rng(seed)
    half = np.triu(nx.to_numpy_array(graph)) * rng.normal(size=(900, 900))
    matrix = half + half.T - np.linalg.eigvalsh(half + half.T)[0] * np.eye(900)
    assert definite.shortfall(form(matrix - 1e-7 * np.eye(900)), lambda: False) is None
    assert 0 < definite.shortfall(form(matrix + 1e-7 * np.eye(900)), lambda: False) < 1e-7
    assert definite.shortfall(form(matrix + np.eye(900)), lambda: True) is None
    matrix[5, 7] = matrix[7, 5] = math.nan
    assert definite.shortfall(form(matrix + np.eye(900)), lambda: False) is None


@pytest.mark.sweep
def test_a_large_tree_with_few_pairs_needs_no_matrix_of_all_pairs():
    graph, rng = make_graph("tree", 6000), random.Random(0)
    weights = {tuple(sorted(rng.sample(range(6000), 2))): rng.randint(-9, 9) for _ in range(4000)}
    tracemalloc.start()
    try:
        result = gt.solve_certified(graph, weights, "independent_set", gap=0.2, time_limit=None)
        assert tracemalloc.get_traced_memory()[1] < 8 * 6000**2 / 2
    finally:
        tracemalloc.stop()
    assert reference.feasible(graph, "independent_set", result.vertices)
    assert result.value == reference.cut(weights, result.vertices) and result.gap <= 0.2
    with pytest.raises(gt.TooLargeError, match="6,000 vertices"):
        _ = result.weights
