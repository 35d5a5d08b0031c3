"""Weights as DataFrames, dicts of dicts and functions, and what is asked about."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gcmc_teach as gt
from gcmc_teach.instance import weight_matrix

pytestmark = pytest.mark.filterwarnings("error")
GRAPH = nx.path_graph("bac")
ROWS = [("a", "b", 1), ("a", "c", 10), ("b", "c", 100)]
EXPECTED = [[0, 1, 100], [1, 0, 10], [100, 10, 0]]
WEIGHTED = nx.Graph([(u, v, {"weight": w}) for u, v, w in ROWS])
SQUARE = nx.to_pandas_adjacency(WEIGHTED)
LISTED = pd.DataFrame(ROWS, columns=["source", "target", "weight"])
FORMS = {
    "labelled": SQUARE,
    "columns in another order": SQUARE[["c", "a", "b"]],
    "only the columns labelled": SQUARE.reset_index(drop=True),
    "pivoted": LISTED.pivot(index="source", columns="target", values="weight"),
    "edge list": LISTED,
    "edge list, reordered": LISTED[["weight", "target", "source"]].assign(year=2020),
    "edge list with no names": pd.DataFrame(ROWS),
    "series": LISTED.set_index(["source", "target"])["weight"],
    "dict of dicts": {"a": {"b": 1, "c": 10}, "c": {"b": 100}},
    "networkx's dict of dicts": nx.to_dict_of_dicts(WEIGHTED),
    "function": lambda u, v: WEIGHTED[u][v]["weight"],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_weights(form):
    assert weight_matrix(GRAPH, FORMS[form]).tolist() == EXPECTED
    assert gt.cut_value(GRAPH, FORMS[form], {"a"}) == 11


@pytest.mark.parametrize("solver", [gt.solve, gt.solve_certified, gt.solve_exact, gt.brute_force])
@pytest.mark.parametrize("form", ["labelled", "function"])
def test_the_solvers_take_them(solver, form):
    assert solver(GRAPH, FORMS[form], "independent_set").value == 110


def test_a_header_that_was_read_as_text_finds_numbered_vertices():
    frame = pd.DataFrame([[0, 5], [5, 0]], index=[7, 9], columns=["7", "9"])
    assert gt.cut_value(nx.path_graph([9, 8, 7]), frame, {7, 8}) == 5


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        (SQUARE.rename(index={"a": "x"}, columns={"a": "x"}), "unknown vertex 'x'"),
        (SQUARE.replace(10, np.nan), "NaN"),
        (SQUARE.assign(a=[0, 2, 10]), "conflicting"),
        (LISTED.rename(columns={"weight": "cars"}).assign(vans=1), "'cars', 'vans'"),
        (LISTED.iloc[:0], "no rows"),
        ({"a": {"b": 1}, "b": {"a": 2}}, "conflicting"),
        (lambda u, v: ord(u), "conflicting"),
        (lambda u: 1, "two vertices"),
        (lambda u, v: None, "not a number"),
    ],
)
def test_weights_that_are_wrong_or_ambiguous_are_refused(weights, words):
    with pytest.raises(gt.InputError, match=words):
        weight_matrix(GRAPH, weights)


@pytest.mark.parametrize("name", ["length", "Weight"])
def test_edges_with_another_number_and_no_weight_are_asked_about(name):
    roads = nx.Graph([("a", "b", {name: 5})])
    with pytest.raises(gt.InputError, match=f"some have '{name}'.*weights="):
        gt.cut_value(GRAPH, roads, {"a"})
    assert gt.cut_value(GRAPH, nx.get_edge_attributes(roads, name), {"a"}) == 5
    assert gt.cut_value(GRAPH, nx.Graph([("a", "b", {"kind": "road"})]), {"a"}) == 1


def test_parallel_edges_add_up():
    lines = nx.MultiGraph([(0, 1, {"weight": 100})] * 2)
    assert gt.cut_value(lines, lines, {0}) == nx.cut_size(lines, {0}, weight="weight") == 200


def test_rows_and_arcs_repeat_a_pair_only_if_all_come_both_ways():
    back = LISTED.rename(columns={"source": "target", "target": "source"})
    for symmetric in (pd.concat([LISTED, back]), WEIGHTED.to_directed()):
        assert weight_matrix(GRAPH, symmetric).tolist() == EXPECTED
    for extra in (LISTED, LISTED[:1], back[:1]):
        with pytest.raises(gt.InputError, match="twice"):
            weight_matrix(GRAPH, pd.concat([LISTED, extra]))


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, pd.DataFrame])
@pytest.mark.parametrize("edges", [[(2, 0), (0, 1)], [(2, 0), (0, 1), (1, 2)]])
def test_an_array_for_numbers_out_of_order_is_asked_about(form, edges):
    with pytest.raises(gt.InputError, match="row 0 .* vertex 0, or vertex 2"):
        gt.cut_value(nx.Graph(edges), form(EXPECTED), {1})


def test_an_array_whose_order_is_plain_is_not():
    graph = nx.Graph([(2, 0, {"weight": 3}), (0, 1, {"weight": 4})])
    assert gt.cut_value(graph, nx.to_numpy_array(graph), {2}) == 3
    assert gt.cut_value(graph, np.ones((3, 3)), {2}) == 2
    assert gt.cut_value(graph, weight_matrix(graph, {(2, 1): 7}), {2}) == 7


def test_a_large_graph_needs_no_matrix_or_is_refused():
    path = nx.path_graph(20_000)
    for weights in (path, dict.fromkeys(path.edges, 1), nx.to_scipy_sparse_array(path)):
        assert gt.cut_value(path, weights, range(0, 20_000, 2)) == 19_999
    with pytest.raises(gt.TooLargeError, match="every pair"):
        gt.cut_value(path, lambda u, v: 1, {0})
    with pytest.raises(gt.TooLargeError, match="20,000 vertices"):
        weight_matrix(path, path)


@pytest.mark.parametrize("diagonal", [np.inf, np.nan])
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_an_array_may_have_any_diagonal_and_its_own_rounding(diagonal, kind):
    array = np.array(EXPECTED, kind)
    array[0, 2] = np.nextafter(array[0, 2], kind(0))
    np.fill_diagonal(array, diagonal)
    assert weight_matrix(GRAPH, array).tolist() == EXPECTED


def test_pandas_is_not_needed():
    code = (
        "import sys; sys.modules['pandas'] = None; import gcmc_teach as gt, networkx as nx;"
        "print(gt.cut_value(nx.path_graph(2), [[0, 3], [3, 0]], {0}))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "3.0"
