"""`solve_exact` needs memory for what it is given, and not for every pair of vertices."""

import tracemalloc

import networkx as nx
import pytest

import gcmc_teach as gt


def test_a_few_weights_on_many_vertices_need_no_matrix():
    graph = nx.path_graph(20_000)
    tracemalloc.start()
    try:
        found = gt.solve_exact(graph, {(0, 5): 1, (5, 9_000): 2}, "independent_set")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found.value == 3
    assert peak < len(graph) ** 2


@pytest.mark.parametrize(
    ("graph", "weights", "name", "counted"),
    [
        (nx.path_graph(700), lambda u, v: 1, "independent_set", "246,049 vertices, edges and"),
        (nx.complete_graph(120), {}, gt.Sized("triangle_matching", at_most=9), "triangles"),
    ],
)
def test_a_program_past_the_limit_is_refused(graph, weights, name, counted):
    with pytest.raises(gt.TooLargeError, match=counted):
        gt.solve_exact(graph, weights, name)


def test_the_limit_can_be_moved():
    given = nx.path_graph(3), {(0, 2): 4}, "connected"
    assert gt.solve_exact(*given, size_limit=6).value == 4
    with pytest.raises(gt.TooLargeError, match="size_limit is 5"):
        gt.solve_exact(*given, size_limit=5)


@pytest.mark.parametrize("name", ["solve", "solve_layered", "solve_softened"])
def test_the_solvers_that_need_a_matrix_refuse_that_many_vertices(name):
    with pytest.raises(gt.TooLargeError, match="20,000 vertices"):
        getattr(gt, name)(nx.path_graph(20_000), {(0, 5): 1}, "independent_set")
