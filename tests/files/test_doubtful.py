"""Ordinary files that are easy to misread: each is read rightly, or asked about."""

import gzip

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach import InputError, read_graph, read_weights

GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">%s
<graph edgedefault="directed"><node id="7"/><node id="8"/><node id="9"/>%s</graph></graphml>"""
STREETS = GRAPHML % (
    '<key id="m" for="edge" attr.name="length" attr.type="string"/>',
    """<edge source="7" target="8" id="0"><data key="m">61.5</data></edge>
    <edge source="7" target="8" id="1"><data key="m">90</data></edge>
    <edge source="8" target="9" id="0"><data key="m">12</data></edge>""",
)
SAME_FOR_ALL = GRAPHML % (
    '<key id="k" for="all" attr.name="weight" attr.type="int"><default>6</default></key>',
    '<edge source="7" target="8"/>',
)
#: The content, the argument that is asked for, an answer, and the weights after it.
ASKED = {
    "two cables": ("bus1,bus2,weight\n7,8,40\n7,8,40\n8,9,5\n", "repeated", "sum", [80, 5]),
    "one cable twice": ("u,v,weight\n7,8,40\n8,7,40\n8,9,5\n", "repeated", "once", [40, 5]),
    "trips both ways": ("from,to,trips\n7,8,20\n8,7,3\n8,9,5\n", "repeated", "mean", [11.5, 5]),
    "one row per call": ("7,8\n7,8\n8,9\n", "repeated", "sum", [2, 1]),
    "parallel streets": (STREETS, "repeated", "min", [61.5, 12]),
    "flows in a matrix": (",7,8,9\n7,0,2,0\n8,5,0,1\n9,0,0,0\n", "repeated", "max", [5, 1]),
    "two measures": ("u,v,cost,length\n7,8,1,30\n8,9,2,50\n", "weight", "length", [30, 50]),
    "numbered links": ("pipe,from_node,to_node\n31,7,8\n32,8,9\n", "weight", False, [1, 1]),
    "numbered columns": ("0,1,2\n7,8,0.25\n8,9,4\n", "header", True, [0.25, 4]),
}


def read(path, **options):
    return read_weights(path, read_graph(path, **options), **options)


@pytest.mark.parametrize("case", ASKED)
def test_a_question_and_its_answer(file, case):
    text, argument, answer, (first, second) = ASKED[case]
    with pytest.raises(InputError, match=f"{argument}="):
        read(file(text))
    assert read(file(text), **{argument: answer}) == {(7, 8): first, (8, 9): second}
    graph = read_graph(file(text), **{argument: answer})
    assert gt.cut_value(graph, graph, {7}) == first


def test_a_graph_whose_weights_were_in_doubt_does_not_weigh_its_edges_one(file):
    graph = read_graph(file(ASKED["two measures"][0]))
    assert list(graph.edges) == [(7, 8), (8, 9)]
    with pytest.raises(InputError, match="weight="):
        gt.cut_value(graph, graph, {7})


def test_a_listing_that_is_wholly_symmetric_counts_each_pair_once(file):
    path = file("u,v,weight\n7,8,2\n8,9,6\n9,8,6\n8,7,2\n")
    assert read(path) == {(7, 8): 2, (8, 9): 6}
    assert read(path, repeated="sum") == {(7, 8): 4, (8, 9): 12}
    with pytest.raises(InputError, match="weighs 3 here and 2 on line 1"):
        read(file("7,8,2\n8,7,3\n"), repeated="once")


def test_a_numbered_header_is_asked_about_even_if_its_numbers_are_vertices(file):
    path = file("0,1,2\n2,1,1.5\n0,2,4\n")
    with pytest.raises(InputError, match="header="):
        read(path)
    assert read(path, header=True) == {(2, 1): 1.5, (2, 0): 4}


def test_a_first_column_that_may_number_the_rows_is_asked_about(file):
    path = file("1,7,8\n2,8,9\n3,9,7\n")
    with pytest.raises(InputError, match="source= and target="):
        read_graph(path)
    assert nx.utils.edges_equal(
        read_graph(path, source=1, target=2).edges, [(7, 8), (8, 9), (9, 7)]
    )


@pytest.mark.parametrize(("first", "name"), [("0 3 wards ID", "w.txt"), ("3", "w.gal")])
def test_geodas_lists_of_neighbours_are_refused_by_name(file, first, name):
    with pytest.raises(InputError, match="GeoDa"):
        read_graph(file(f"{first}\n7 1\n8\n8 2\n7 9\n9 1\n8\n", name))


def test_a_default_for_all_elements_holds_for_edges(file):
    assert read(file(SAME_FOR_ALL)) == {(7, 8): 6}


@pytest.mark.parametrize(
    "rows", ['"child","parent"\n"a",NA\n"b","a"', '"parent" "child"\nNA "a"\n"a" "b"']
)
def test_a_bare_na_among_quoted_labels_is_missing(file, rows):
    assert sorted(read_graph(file(rows))) == ["a", "b"]
    assert "NA" in read_graph(file(rows.replace('"', "")))
    assert "NA" in read_graph(file(rows.replace("NA", '"NA"')))


def test_names_may_hold_commas_between_bars(file):
    path = file("Place name|Bordering name\nKent, UK|Essex, UK\nEssex, UK|Herts, UK\n")
    graph = read_graph(path, separator="|")
    assert list(graph.edges) == [("Kent, UK", "Essex, UK"), ("Essex, UK", "Herts, UK")]
    assert list(read_graph(path).edges) == list(graph.edges)


def test_a_matrix_with_no_labels_numbers_its_vertices_from_zero(file):
    path = file("0,2,0,7\n2,0,5,0\n0,5,0,0\n7,0,0,0\n")
    with pytest.raises(InputError, match='format="matrix"'):
        read(path)
    assert read(path, format="matrix") == {(0, 1): 2, (0, 3): 7, (1, 2): 5}


def test_a_negative_weight_is_read_and_the_solver_refuses_it(file):
    graph = read_graph(path := file("3 2\n1 2 4\n2 3 -1\n", "signs.rudy"))
    assert (weights := read_weights(path, graph)) == {(1, 2): 4, (2, 3): -1}
    with pytest.raises(InputError, match=r"\(2, 3\) is negative"):
        gt.solve(graph, weights, "connected")


def test_pajeks_edges_among_arcs_go_both_ways_and_weigh_once(file):
    path = file("*Vertices 3\n*Arcs\n1 2 4\n*Edges\n2 3 5\n")
    assert sorted(read_graph(path).edges) == [(1, 2), (2, 3), (3, 2)]
    assert read(path) == {(1, 2): 4, (2, 3): 5}


@pytest.mark.parametrize(
    ("piece", "times", "words"),
    [
        (b"p tw 1000000 0\n", 1, "1,000,000 vertices"),
        (b"1 2\n", 2_000_001, "2,000,001 lines"),
        (b"0," * 3000 + b"0\n", 3, "3,001 columns"),
        (b"0," * 999 + b"0\n", 6001, "6,001,000 cells"),
        (b"<graphml>", 3_000_000, "characters of GraphML"),
        (b"<graphml><node/>", 100_001, "100,001 nodes"),
    ],
    ids=["vertices", "lines", "columns", "cells", "markup", "nodes"],
)
def test_a_file_that_would_not_fit_in_memory_is_refused_before_it_is_parsed(
    file, piece, times, words
):
    with pytest.raises(InputError, match=f"{words} are too many"):
        read_graph(file(gzip.compress(piece * times, 1)))
