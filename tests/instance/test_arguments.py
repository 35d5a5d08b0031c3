"""What `solve` accepts, what it refuses, and what it says then."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import gcmc_teach as gt
from gcmc_teach.families import make_graph, random_weights

PATH = nx.path_graph("abc")
WEIGHTS = {("a", "b"): 2, ("b", "c"): 1, ("c", "a"): 5}
MATRIX = [[0, 2, 5], [2, 0, 1], [5, 1, 0]]


def weight_graph(triples, kind=nx.Graph):
    graph = kind()
    graph.add_weighted_edges_from(triples)
    return graph


def outcome(result):
    return result.vertices, result.value, result.upper_bound, result.expected_value


@pytest.mark.parametrize(
    "weights",
    [
        MATRIX,
        np.array(MATRIX),
        sparse.csr_array(MATRIX),
        weight_graph((*pair, w) for pair, w in WEIGHTS.items()),
        WEIGHTS | {("b", "a"): 2.0},
        {frozenset(pair): w for pair, w in WEIGHTS.items()},
    ],
)
def test_every_form_of_the_weights_means_the_same(weights):
    assert outcome(gt.solve(PATH, weights, "independent_set")) == ({"a"}, 7, 7, 7)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ({("a", "b"): -1}, r"\('a', 'b'\) is negative"),
        ({("a", "b"): math.nan}, "is NaN"),
        ({("a", "b"): math.inf}, "is infinite"),
        ({("a", "b"): "3"}, "not a number"),
        ({("a", "b"): 1, ("b", "a"): 2}, "conflicting weights"),
        (weight_graph([("a", "b", 1), ("a", "b", 2)], nx.MultiDiGraph), "twice"),
        (np.triu(MATRIX), "not symmetric"),
        (-np.array(MATRIX), "is negative"),
        (np.zeros((2, 2)), r"shape \(2, 2\), but the graph has 3 vertices"),
        ({("a", "z"): 1}, "unknown vertex 'z' in the weights"),
        ({("a", "B"): 1}, "the graph has 'b'"),
        ({"ab": 1}, "must be a pair"),
        ("hops", "the weights must be a mapping"),
    ],
)
def test_bad_weights(weights, cause):
    with pytest.raises(gt.InputError, match=cause):
        gt.solve(PATH, weights, "connected")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"graph": [("a", "b")]}, "must be a networkx graph, not a list"),
        ({"constraint": "independent"}, "unknown constraint 'independent'; choose from indep"),
        ({"relaxation": "full"}, "unknown relaxation"),
        ({"solver": "cplex"}, "unknown solver"),
        ({"seed": -1}, "the seed must be"),
        ({"decomposition": nx.Graph()}, "from_networkx"),
        ({"forced_in": ["z"]}, "unknown vertex 'z' in forced_in"),
        ({"forced_in": ["a"], "forced_out": ["a"]}, "forced both in and out"),
        ({"forced_in": ["a", "c"], "forced_out": ["b"]}, "no feasible set"),
        ({"size_limit": 0}, "size_limit must be"),
        ({"time_limit": math.nan}, "time_limit must be"),
    ],
)
def test_bad_arguments(changes, cause):
    with pytest.raises(gt.InputError, match=cause):
        gt.solve(**{"graph": PATH, "weights": WEIGHTS, "constraint": "connected"} | changes)


@pytest.mark.parametrize("vertex", [(0, 0), "Medici", 7])
def test_one_vertex_in_place_of_a_collection(vertex):
    with pytest.raises(gt.InputError, match="forced_in must be a collection of vertices"):
        gt.solve(nx.empty_graph([vertex]), {}, "connected", forced_in=vertex)


def test_bad_questions_to_a_result():
    result = gt.solve(PATH, {("a", "b"): 1}, "connected")
    assert result.cut_probability("a", "a") == 0
    with pytest.raises(gt.InputError, match="has no weight"):
        result.lp_cut("a", "c")
    with pytest.raises(gt.InputError, match="unknown vertex 'z'"):
        result.cut_probability("a", "z")
    with pytest.raises(gt.InputError, match="the count must be"):
        result.sample(-1)


@pytest.mark.parametrize("name", gt.CONSTRAINTS)
def test_loops_mean_nothing_and_parallel_edges_count_once(name):
    plain = nx.DiGraph(list(make_graph("2-tree", 7).edges))
    weights = random_weights(plain)
    cluttered = nx.MultiDiGraph(plain)
    cluttered.add_edges_from([*plain.edges, *((v, v) for v in plain)])
    edges = cluttered.number_of_edges()
    found = gt.solve(cluttered, weights | {(0, 0): 100}, name)
    assert outcome(found) == outcome(gt.solve(plain, weights, name))
    assert cluttered.number_of_edges() == edges


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_the_unit_of_the_weights_does_not_matter(factor):
    graph = make_graph("star", 9)
    weights = random_weights(graph)
    plain = gt.solve(graph, weights, "independent_set")
    scaled = gt.solve(graph, {p: w * factor for p, w in weights.items()}, "independent_set")
    assert scaled.upper_bound / factor == pytest.approx(plain.upper_bound)
    assert scaled.value / factor == pytest.approx(plain.value)


def test_both_errors_are_value_errors():
    assert issubclass(gt.InputError, ValueError) and issubclass(gt.TooLargeError, ValueError)
