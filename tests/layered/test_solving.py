"""`solve_layered` against brute force, and what it says to bad input."""

import os
import random
import subprocess
import sys
from itertools import combinations

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.constraints.independent_set import IndependentSet
from gcmc_teach.families import random_weights
from gcmc_teach.lessons.layers.grids import torus_grid
from tests.reference import FOUR, cut, feasible, feasible_sets, optimum, random_instance

SLACK = 1e-6


def shuffled_rotation(graph, rng):
    return {v: rng.sample(list(graph[v]), len(graph[v])) for v in graph}


def check(graph, weights, name, result):
    """All that the result claims, in the original graph."""
    best = optimum(graph, weights, name)
    for found in (result, *result.pieces):
        assert feasible(graph, name, found.vertices)
        assert found.value == pytest.approx(cut(weights, found.vertices))
    unimproved = max(piece.value for piece in result.pieces)
    assert unimproved <= result.value <= best <= result.upper_bound + SLACK
    assert unimproved >= result.guarantee * result.upper_bound - SLACK
    # The pieces' own bound, which a smaller one may hide in `upper_bound`.
    assert sum(p.bound for p in result.pieces) >= (result.h - result.overlap) * best - SLACK


@pytest.mark.parametrize("name", FOUR)
@pytest.mark.parametrize("seed", range(20))
def test_feasibility_guarantee_and_bound(name, seed):
    graph, weights = random_instance(seed, most=8)
    h, drawing = 1 + seed % 5, {}
    if name == "connected" and not nx.is_planar(graph):
        drawing = {"rotation": shuffled_rotation(graph, random.Random(seed))}
    result = gt.solve_layered(graph, weights, name, h, **drawing)
    lost = 2 if name == "connected" else 1
    assert (result.h, result.guarantee) == (h, pytest.approx(max(0, 1 - lost / h) / 2))
    check(graph, weights, name, result)


@pytest.mark.parametrize("name", FOUR)
@pytest.mark.parametrize("seed", range(3, 13))
def test_any_partition_and_any_apex_keep_the_guarantee(name, seed):
    graph, weights = random_instance(seed, most=8)
    rng, h = random.Random(seed), 2 + seed % 2
    apex = rng.sample(list(graph), seed % 3)
    home = {v: rng.randrange(h) for v in graph if v not in apex}
    parts = [[v for v in home if home[v] == i] for i in range(h)]
    result = gt.solve_layered(graph, weights, name, partition=parts, apex=apex)
    assert result.guarantee == pytest.approx((1 - 1 / h) / 2)
    check(graph, weights, name, result)


@pytest.mark.parametrize("name", FOUR[:3])
@pytest.mark.parametrize("seed", range(3, 9))
def test_a_piece_is_the_original_problem_with_its_class_forced(name, seed):
    graph, weights = random_instance(seed, most=8)
    for piece in gt.solve_layered(graph, weights, name, h=2).pieces:
        side = frozenset() if name == "independent_set" else piece.merged
        allowed = [s for s in feasible_sets(graph, name) if s & piece.merged == side]
        assert piece.vertices in allowed
        best = max(cut(weights, s) for s in allowed)
        assert best - SLACK <= piece.bound <= 2 * piece.value + SLACK


@pytest.mark.parametrize("seed", range(3))
def test_connectivity_where_every_class_contracts_something(seed):
    # Three nested triangles and a centre: the edges have levels 0, 1, 2 and 3.
    graph = nx.Graph((3 * ring + k, 3 * ring + (k + 1) % 3) for ring in range(3) for k in range(3))
    graph.add_edges_from((v, min(v + 3, 9)) for v in range(9))
    weights = random_weights(graph, seed)
    result = gt.solve_layered(graph, weights, "connected", h=3, seed=seed)
    assert all(piece.merged for piece in result.pieces)
    check(graph, weights, "connected", result)


def test_a_torus_is_solved_from_its_rotation_system():
    torus, rotation = torus_grid(3)
    weights = random_weights(torus)
    with pytest.raises(gt.InputError, match="not planar.*rotation=.*apex="):
        gt.solve_layered(torus, weights, "connected")
    result = gt.solve_layered(torus, weights, "connected", rotation=rotation)
    check(torus, weights, "connected", result)


@pytest.mark.parametrize("name", FOUR)
def test_an_apex_is_never_merged(name):
    graph = nx.grid_2d_graph(3, 3)
    graph.add_edges_from([("top", v) for v in graph])
    weights = random_weights(graph)
    result = gt.solve_layered(graph, weights, name, apex=["top"])
    assert not any("top" in piece.merged for piece in result.pieces)
    check(graph, weights, name, result)


def test_a_planar_embedding_serves_as_the_rotation():
    wheel = nx.wheel_graph(6)
    weights, embedding = random_weights(wheel), nx.check_planarity(wheel)[1]
    for apex in ([], [0]):
        result = gt.solve_layered(wheel, weights, "connected", rotation=embedding, apex=apex)
        check(wheel, weights, "connected", result)


@pytest.mark.sweep
@pytest.mark.parametrize("name", FOUR)
def test_the_eight_by_eight_grid(name):
    grid = nx.grid_2d_graph(8, 8)
    weights = random_weights(grid)
    result = gt.solve_layered(grid, weights, name, h=3, relaxation="lean")
    assert feasible(grid, name, result.vertices)
    assert result.value == cut(weights, result.vertices) >= result.guarantee * result.upper_bound


@pytest.mark.parametrize(("name", "h", "needed"), [("vertex_cover", 1, 2), ("connected", 2, 3)])
def test_too_small_an_h_says_so(name, h, needed):
    result = gt.solve_layered(nx.wheel_graph(6), nx.complete_graph(6), name, h)
    assert result.guarantee == 0
    for shown in (repr(result), result._repr_html_()):
        assert f"h = {h} is too small to promise anything; that needs h ≥ {needed}" in shown


def test_loops_parallel_edges_and_directions_mean_nothing():
    plain = nx.wheel_graph(6)
    messy = nx.MultiDiGraph([*plain.edges, (0, 1), (1, 0), (2, 2)])
    weights = random_weights(plain)
    for name in FOUR:
        check(plain, weights, name, gt.solve_layered(messy, weights, name))


class Wider(IndependentSet):
    name = "wider"


SQUARE = {0: [1, 3], 1: [0, 2], 2: [1, 3], 3: [0, 2]}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"h": 0}, "at least 1"),
        ({"h": 2.5}, "whole number"),
        ({"h": True}, "whole number"),
        ({"h": 10**9}, "at most 1,000"),
        ({"constraint": "clique"}, "unknown constraint"),
        ({"constraint": Wider()}, "may break the wider constraint"),
        ({"weights": {(0, 1): -1}}, "negative"),
        ({"apex": [7]}, "unknown vertex 7 in apex"),
        ({"partition": []}, "no classes"),
        ({"partition": {0: 0, 1: 1}}, "list of classes"),
        ({"partition": [0, 1, 2, 3]}, "class 0 of the partition must be a collection"),
        ({"partition": [[0, 1], [2]]}, "vertex 3 is in no class"),
        ({"partition": [[0, 1], [1, 2, 3]]}, "vertex 1 is in classes 0 and 1"),
        ({"partition": [[0, 1], [2, 9]]}, "unknown vertex 9 in class 1"),
        ({"partition": [[0, 1], [2, 3]], "h": 3}, "h is 3, but the partition has 2"),
        ({"partition": [[0, 1], [2, 3]], "apex": [3]}, "apex vertex 3 is also in class 1"),
        ({"rotation": SQUARE, "constraint": "vertex_cover"}, "only for the connected"),
        ({"rotation": [[1, 3]]}, "must map each vertex"),
        ({"rotation": SQUARE | {0: [1]}}, "at 0 leaves out its neighbour 3"),
        ({"rotation": SQUARE | {0: [1, 2, 3]}}, "2, which is not its neighbour"),
        ({"rotation": SQUARE | {0: [1, 3, 1]}}, "1 more than once"),
        ({"rotation": SQUARE | {0: {1, 3}}}, "cyclic order, not a set"),
        ({"rotation": SQUARE | {8: []}}, "unknown vertex 8"),
        ({"relaxation": "tight"}, "unknown relaxation"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    usual = {"graph": nx.cycle_graph(4), "weights": {(0, 2): 1}, "constraint": "connected"}
    with pytest.raises(gt.InputError, match=cause):
        gt.solve_layered(**usual | arguments)


def test_a_piece_that_is_too_large_is_named_with_advice():
    grid = nx.grid_2d_graph(12, 12)
    with pytest.raises(gt.TooLargeError, match="at h = 30, piece 0 .* a smaller h") as caught:
        gt.solve_layered(grid, grid, "vertex_cover", h=30)
    assert "solve_layered" not in str(caught.value)
    with pytest.raises(gt.TooLargeError, match="5,000 vertices"):
        gt.solve_layered(nx.path_graph(5_000), {}, "vertex_cover")


def test_a_time_limit_gives_no_bound():
    grid = nx.grid_2d_graph(6, 6)
    with pytest.raises(gt.SolverError, match="time limit.*smaller h"):
        gt.solve_layered(
            grid, dict.fromkeys(combinations(grid, 2), 1), "connected", time_limit=1e-6
        )


REPEATED = """
import networkx as nx, gcmc_teach as gt
from gcmc_teach.families import random_weights
graph = nx.relabel_nodes(nx.triangular_lattice_graph(3, 5), str)
for name in ("independent_set", "dominating_set", "connected"):
    result = gt.solve_layered(graph, random_weights(graph), name, h=2, apex=["(0, 0)", "(1, 1)"])
    print(result, [sorted(piece.vertices) for piece in result.pieces])
"""


def test_the_hash_seed_changes_nothing():
    first, second = (
        subprocess.check_output(
            [sys.executable, "-X", "utf8", "-c", REPEATED],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    )
    assert first == second and b"LayeredResult (connected)" in first
