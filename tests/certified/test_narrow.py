"""The choice among decompositions, and between tables and none."""

import random
from itertools import combinations

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.certified import strategy
from gcmc_teach.certified.narrow import narrow_decomposition
from gcmc_teach.decomposition.elimination import (
    adjacency,
    eliminate_by_fill,
    min_degree_decomposition,
)
from tests.certified.test_wide import assert_proved, compare, drawn


@pytest.mark.parametrize("seed", range(6))
def test_each_vertex_in_turn_adds_the_fewest_edges(seed):
    graph = nx.gnp_random_graph(16, 0.1 + seed / 12, seed)

    def missing(v):
        return [pair for pair in combinations(graph[v], 2) if not graph.has_edge(*pair)]

    narrow_decomposition(graph).validate(graph)
    for v, later in eliminate_by_fill(adjacency(graph), random.Random(seed)):
        assert later == set(graph[v])
        assert len(missing(v)) == min(len(missing(u)) for u in graph)
        graph.add_edges_from(missing(v))
        graph.remove_node(v)
    assert not graph


def test_a_grid_is_narrower_than_by_minimum_degree():
    graph = nx.grid_2d_graph(7, 7)
    tree = narrow_decomposition(graph)
    tree.validate(graph)
    assert tree.width < min_degree_decomposition(graph).width
    assert tree == narrow_decomposition(graph)


@pytest.mark.parametrize("better", [-1e9, 1e9])
def test_large_tables_and_none_share_one_search(better, monkeypatch):
    """The roots are weak, so that both are bounded, and either may go on."""
    weak = strategy.SearchSettings(triangles=False, products=0, most_steps=3, root_patience=0)
    monkeypatch.setattr(strategy.Strategy, "__init__", _with(weak))
    monkeypatch.setattr(strategy, "_SMALL_TABLES", (0.5, 0))
    monkeypatch.setattr(strategy, "_FEW", 0)
    monkeypatch.setattr(strategy, "_BETTER", better)
    for seed, name in enumerate(gt.CONSTRAINTS):
        compare(seed, name, 9)


def _with(settings):
    begin = strategy.Strategy.__init__
    return lambda *given, **options: begin(*given, settings=settings, **options)


def test_tables_that_outlast_their_share_of_the_time_are_left_out(monkeypatch):
    def endless(*_, progress, **options):
        progress.started -= progress.remaining
        progress.tick()

    monkeypatch.setattr(strategy, "build_tables", endless)
    given, forced, sets = drawn(1, "dominating_set")
    result = gt.solve_certified(*given, **forced, time_limit=1000)
    assert_proved(result, given[1], sets)
    assert result.tables is None and result.history[0][0] < 500
