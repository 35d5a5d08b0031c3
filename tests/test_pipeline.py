"""The algorithm against brute force, for every constraint, on both kinds of decomposition."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import gcmc_teach as gt
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.families import hop_weights, make_graph, random_weights
from gcmc_teach.tables import build_tables
from tests import reference

KINDS = {
    "separators": gt.decompose,
    "balanced": lambda graph: gt.balance(min_degree_decomposition(graph)),
    "narrow": min_degree_decomposition,
}
every_constraint = pytest.mark.parametrize("name", gt.CONSTRAINTS)
every_kind = pytest.mark.parametrize("kind", KINDS)


def instances(name, count, most=7):
    """Random instances with their feasible sets. One that has none must be refused."""
    for seed in range(count):
        graph, weights = reference.random_instance(seed, most, directed=name == "precedence")
        if sets := reference.feasible_sets(graph, name):
            yield graph, weights, sets
        else:
            with pytest.raises(gt.InputError, match="no feasible set"):
                gt.solve(graph, weights, name)


def check_result(result, weights, sets):
    best = max(reference.cut(weights, chosen) for chosen in sets)
    assert result.vertices in sets
    assert result.value == reference.cut(weights, result.vertices)
    assert result.upper_bound / 2 <= result.value <= best <= result.upper_bound + 1e-9
    assert set(result.sample(50, seed=1)) <= sets
    z = {pair: result.lp_cut(*pair) for pair in weights}
    assert sum(weights[pair] * z[pair] for pair in z) == pytest.approx(result.upper_bound, abs=1e-5)
    tree = result.decomposition
    for u, v in weights:
        assert result.cut_probability(u, v) >= z[u, v] / 2 - 1e-7
        i, j = tree.highest[u], tree.highest[v]
        if i in tree.history_nodes(j) or j in tree.history_nodes(i):
            assert result.cut_probability(u, v) == pytest.approx(z[u, v], abs=1e-7)
    expected = sum(w * result.cut_probability(*pair) for pair, w in weights.items())
    assert result.expected_value == pytest.approx(expected)
    derandomised = result.rounding.derandomise(result.weights)
    assert derandomised in sets
    assert result.value >= reference.cut(weights, derandomised) >= expected - 1e-7


@every_constraint
@every_kind
def test_the_tables_hold_exactly_the_feasible_sets(name, kind):
    for graph, _, sets in instances(name, 50):
        assert build_tables(graph, name, KINDS[kind](graph)).feasible_sets() == sets


@every_constraint
@every_kind
@pytest.mark.parametrize("count", [8, pytest.param(24, marks=pytest.mark.sweep)])
def test_bounds_samples_and_probabilities(name, kind, count):
    for graph, weights, sets in instances(name, count):
        options = {"decomposition": KINDS[kind](graph)}
        paper = gt.solve(graph, weights, name, relaxation="paper", **options)
        lean = gt.solve(graph, weights, name, relaxation="lean", **options)
        check_result(paper, weights, sets)
        check_result(lean, weights, sets)
        assert paper.upper_bound <= lean.upper_bound + 1e-7
        size = gt.lp_size(graph, weights, name, **options)
        assert (size.paper, size.lean) == (paper.program.columns, lean.program.columns)


@pytest.mark.parametrize("name", reference.FOUR)
@pytest.mark.parametrize("relaxation", ["paper", "lean"])
def test_fractional_solutions_and_sampled_frequencies(name, relaxation):
    fractional = 0
    for family, size, seed in [("star", 9, 0), ("star", 10, 1), ("tree", 11, 2), ("2-tree", 10, 3)]:
        graph = make_graph(family, size, seed)
        weights = random_weights(graph, seed)
        result = gt.solve(graph, weights, name, relaxation=relaxation)
        check_result(result, weights, reference.feasible_sets(graph, name))
        fractional += not result.is_integral
        draws = result.rounding.sample_matrix(20_000, seed=seed)
        for u, v in combinations(graph, 2):
            p = result.cut_probability(u, v)
            error = 5 * np.sqrt(p * (1 - p) / len(draws)) + 1e-6
            assert np.mean(draws[:, u] != draws[:, v]) == pytest.approx(p, abs=error)
    assert fractional


@every_constraint
def test_exact_baselines(name):
    for graph, weights, sets in instances(name, 16):
        best = max(reference.cut(weights, chosen) for chosen in sets)
        for found in (gt.brute_force(graph, weights, name), gt.solve_exact(graph, weights, name)):
            assert found.vertices in sets
            assert found.value == reference.cut(weights, found.vertices) == best


@every_constraint
def test_linear_objectives(name):
    rng = np.random.default_rng(0)
    for graph, _, sets in instances(name, 30):
        profits = {v: int(rng.integers(-9, 10)) for v in graph}
        found = gt.maximise_linear(graph, profits, name)
        assert found.vertices in sets
        assert found.value == sum(profits[v] for v in found.vertices)
        assert found.value == max(sum(profits[v] for v in chosen) for chosen in sets)
        tables = build_tables(graph, name, min_degree_decomposition(graph))
        assert found.vertices == set().union(*map(tables.constraint.chosen, found.states.values()))
        for node, row in found.table.items():
            for state, value in row.items():
                partial = tables.partial_solutions(node, state)
                assert value == max(sum(profits[v] for v in chosen) for chosen in partial)


@every_constraint
def test_quick_flips_agree_with_the_definition(name):
    rule = gt.constraints.get_constraint(name)
    for graph, _, sets in instances(name, 20, most=6):
        for chosen in reference.all_subsets(graph):
            assert rule.is_feasible(graph, chosen) == (chosen in sets)
        for chosen in sets:
            for v in graph:
                assert rule.allows_flip(graph, chosen, v) == (chosen ^ {v} in sets)


@every_constraint
def test_forced_vertices(name):
    for graph, weights, sets in instances(name, 24):
        inside, outside = set(list(graph)[:1]), set(list(graph)[1:2])
        kept = {chosen for chosen in sets if inside <= chosen and not outside & chosen}
        if kept:
            result = gt.solve(graph, weights, name, forced_in=inside, forced_out=outside)
            check_result(result, weights, kept)
        else:
            with pytest.raises(gt.InputError, match="no feasible set.*forced"):
                gt.solve(graph, weights, name, forced_in=inside, forced_out=outside)


def test_the_tours_instance():
    graph = nx.florentine_families_graph()
    weights = hop_weights(graph)
    result = gt.solve(graph, weights, "connected")
    assert result.relaxation == "paper"
    assert result.decomposition == gt.decompose(graph)
    assert result.value == gt.solve_exact(graph, weights, "connected").value == 163
    assert 163 <= result.upper_bound < 2 * result.expected_value
