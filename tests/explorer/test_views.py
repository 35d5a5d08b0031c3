"""The views: legibility on awkward graphs, and marks that match the numbers."""

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views import legend
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.matrix import Cell, chances_view, matrix_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.weights import arcs_view, weights_view
from gcmc_teach.families import FAMILIES, hop_weights, make_graph, random_weights
from tests.course import number_faults, text_faults, words_of

GRAPHS = {f"{family} {n}": make_graph(family, n, 3) for family in FAMILIES for n in (4, 20)} | {
    "empty": nx.Graph(),
    "one vertex": nx.empty_graph(1),
    "no edges": nx.empty_graph(9),
    "tree 35": make_graph("tree", 35),
    "florentine": nx.florentine_families_graph(),
    "karate": nx.karate_club_graph(),
    "grid": nx.grid_2d_graph(4, 5),
    "directed": nx.gn_graph(12, seed=1),
    "disconnected": nx.disjoint_union(nx.cycle_graph(5), nx.star_graph(4)),
    "odd labels": nx.MultiGraph([(1, "$a^"), ("$a^", (2, "b")), (1, 1), (1, "$a^"), (1, "x" * 60)]),
}


def decomposition(graph):
    simple = nx.Graph([(u, v) for u, v in graph.edges() if u != v])
    simple.add_nodes_from(graph)
    return gt.TreeDecomposition.from_networkx(nx.approximation.treewidth_min_fill_in(simple)[1])


def sheets(count=1):
    return StillFigure().band([1] * count, 300)


def by_key(sheet):
    return {mark["key"].rstrip("′"): mark for mark in sheet.marks if "key" in mark}


@pytest.mark.parametrize("name", GRAPHS)
def test_no_label_overlaps_another_or_leaves_the_figure(name):
    graph = GRAPHS[name]
    some, tree = list(graph)[::3], decomposition(graph)
    figure = StillFigure(name, ["in", "out"])
    first, second, third, fourth = figure.grid(4, 2, 260)
    graph_view(first, graph, focus=some, probabilities=dict.fromkeys(graph, 0.5), title="graph")
    tree_view(second, tree, notes={tree.root: "12"}, numbered=True)
    weights_view(third, graph, random_weights(graph), some, title="weights")
    chances_view(fourth, list(graph), lambda u, v: 0.25, "exact", title="chances")
    assert text_faults(figure) == []


def test_a_large_graph_has_no_names_and_its_matrix_names_some_rows():
    graph, figure = nx.grid_2d_graph(11, 11), StillFigure()
    left, right = figure.band([1, 1], 360)
    graph_view(left, graph)
    weights_view(right, graph, graph)
    assert words_of(left) == [] and 4 < len(words_of(right)) < len(graph)
    assert text_faults(figure) == []
    blocks = by_key(right)  # of two vertices each
    assert blocks["upper (0, 0) (0, 2)"]["fill"] != "paper" == blocks["upper (0, 0) (0, 4)"]["fill"]
    assert len(blocks) == 61 * 60


def test_the_check_on_labels_sees_faults():
    figure = StillFigure()
    left, right = figure.band([1, 1], 200)
    for at, text in (((50, 50), "one"), ((55, 52), "two"), ((-9, 9), "far")):
        left.text(at, text)
    figure.plot(right, lambda ax: [ax.text(0.5, 0.5, word) for word in "ab"], xlabel="", ylabel="")
    assert text_faults(figure) == [
        "'far' leaves the figure",
        "'one' overlaps 'two'",
        "'a' overlaps 'b'",
    ]


def test_the_check_on_numbers_sees_faults():
    figure = StillFigure()
    bars, cells, graph = figure.band([1, 1, 1], 200)
    bars_view(bars, [Bar("a", 4), Bar("b", 2, text="3")], limit=5)
    matrix_view(cells, "ab", upper=lambda u, v: Cell(".25", 0.5))
    graph_view(graph, nx.path_graph(2), probabilities={0: 0.3}, notes={0: "0.70"})
    assert len(number_faults(figure)) == 3


def test_marks_colour_vertices_and_do_not_move_them():
    graph, (plain, marked) = make_graph("tree", 10), sheets(2)
    before = graph_view(plain, graph)
    assert graph_view(marked, graph, {1}, bad_vertices={2}, focus={3}, notes={4: "x"}) == before
    assert [v for v in graph if by_key(marked)[f"vertex {v}"]["fill"] == "in"] == [1]


def test_children_hang_below_their_parent_and_room_for_notes_keeps_them_still():
    tree, (left, right) = decomposition(make_graph("2-tree", 10)), sheets(2)
    bare = tree_view(left, tree, note_room="000", direction="down")
    assert tree_view(right, tree, notes={tree.root: "1"}, note_room="000", direction="down") == bare
    assert all(bare[node][0][1] > bare[tree.parent[node]][0][1] for node in tree.nodes[1:])


def test_shaded_chances_keep_their_scale_whatever_the_values():
    small, large = sheets(2)
    chances_view(small, "abc", lambda u, v: 0.25 if v == "b" else -1e-12, "lp")
    chances_view(large, "abc", lambda u, v: 0.25 if v == "b" else 1, "lp")
    assert by_key(small)["upper a b"]["fill"] == by_key(large)["lower a b"]["fill"] != "paper"
    assert by_key(small)["upper a c"]["fill"] == "paper"
    assert [by_key(small)[f"upper a {v} text"]["text"] for v in "bc"] == [".25", "0"]


def test_the_weights_box_exactly_the_cut_pairs():
    graph, (sheet,) = nx.path_graph(5), sheets()
    weights_view(sheet, graph, hop_weights(graph), {0, 3})
    uppers = [f"upper {u} {v}" for u in graph for v in graph if u < v]
    cells = {tuple(by_key(sheet)[key]["at"]): key for key in uppers}
    boxed = {cells.get(tuple(m["at"])) for m in sheet.marks if m.get("stroke") == "ink"} - {None}
    assert boxed == {f"upper {u} {v}" for u, v in ["01", "02", "04", "13", "23", "34"]}
    assert by_key(sheet)["lower 1 4 text"]["text"] == "3"


def test_an_arc_joins_its_pair_and_is_coloured_only_if_cut():
    (sheet,) = sheets()
    places = graph_view(sheet, nx.path_graph(4), {0})
    arcs_view(sheet, places, {(0, 2): 7, (1, 3): 5, (0, 3): 0}, {0})
    cut, uncut = (mark for mark in sheet.marks if mark.get("dashed"))
    ends = [*places.centres[0], *places.centres[2]]
    assert cut["at"][:2] + cut["at"][-2:] == pytest.approx(ends, abs=0.1)
    assert cut["stroke"] == "value" != uncut["stroke"] and words_of(sheet)[-2:] == ["7", "5"]


@pytest.mark.parametrize("tracks", [True, False])
def test_bars_are_in_proportion(tracks):
    figure = StillFigure()
    (sheet,) = figure.band([1], 200)
    bars_view(sheet, [Bar("found", 3), Bar("bound", 4.5, "lp")], mark=("half", 2.25), tracks=tracks)
    found, bound = (by_key(sheet)[f"bar {k} level"]["at"] for k in (0, 1))
    assert bound[2] / found[2] == pytest.approx(1.5, rel=1e-3)
    assert by_key(sheet)["bar 1 mark"]["at"][0] == pytest.approx(bound[0], abs=0.1)
    assert {"3", "4.50"} <= set(words_of(sheet)) and text_faults(figure) == []


@pytest.mark.parametrize("start", range(0, len(legend.WORDS), 7))
def test_every_legend_entry_draws(start):
    names = list(legend.WORDS)[start : start + 7]
    figure = StillFigure(legend=names)
    assert words_of(figure.legend) == [legend.WORDS[name] for name in names]
    assert len(figure.legend.marks) >= 2 * len(names) and text_faults(figure) == []


def test_an_unknown_legend_entry_is_refused():
    with pytest.raises(gt.InputError, match="unknown legend entry 'inn'"):
        StillFigure(legend=["inn"])
