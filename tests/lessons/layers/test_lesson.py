"""Lesson 11: the numbers behind its figures, and its remarks on the paper."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import gcmc_teach as gt
from gcmc_teach.examples import example_graph, example_weights
from gcmc_teach.layered import breadth_first_layers
from gcmc_teach.lessons import layers
from tests.reference import all_subsets, cut, feasible, feasible_sets, optimum

CLASSES = [set("def"), set("bg"), set("ac")]


def test_no_single_piece_bounds_the_optimum():
    graph, weights = example_graph(), example_weights()
    result = gt.solve_layered(graph, weights, "dominating_set", partition=CLASSES)
    bounds = [piece.bound for piece in result.pieces]
    assert max(bounds) < optimum(graph, weights, "dominating_set") <= sum(bounds) / 2


def test_the_printed_proof_of_claim_6_uses_a_false_inequality():
    graph, weights = example_graph(), example_weights()
    chosen = set(graph)
    assert sum(cut(weights, chosen & part) for part in CLASSES) > 2 * cut(weights, chosen)


@pytest.mark.parametrize("h", [2, 3, 5])
def test_one_over_h_is_tight(h):
    weights, chosen = {(i, i + h): 1 for i in range(h)}, set(range(h))
    for give_up in (chosen.union, chosen.difference):
        assert {cut(weights, give_up({i, i + h})) for i in range(h)} == {h - 1}


def test_deleting_a_class_breaks_claim_8():
    path, weights = nx.path_graph("abcd"), {("a", "c"): 1, ("b", "d"): 10}
    seen, candidates = {("a", "c"): 1}, feasible_sets(path.subgraph("abc"), "independent_set")
    best_seen = max(cut(seen, chosen) for chosen in candidates)
    printed = [chosen for chosen in candidates if cut(seen, chosen) == best_seen]
    assert max(cut(weights, chosen) for chosen in printed) < cut(weights, {"b"}) / 2
    result = gt.solve_layered(path, weights, "independent_set", partition=["d", "abc"])
    assert result.pieces[0].value == 10


def test_merging_a_class_of_vertices_does_not_keep_connectivity():
    graph = example_graph()
    assert feasible(nx.contracted_nodes(graph, "b", "g"), "connected", {"f", "b"})
    assert not feasible(graph, "connected", {"f", "b", "g"})


def test_corollary_2_must_grow_the_optimum():
    graph, chosen, blob = example_graph(), set("abc"), set("bf")
    assert feasible(graph, "connected", chosen) and feasible(graph, "connected", chosen | blob)
    assert not feasible(graph, "connected", chosen - blob)


def test_the_grid_s_bands_are_paths():
    grid = nx.grid_2d_graph(8, 8)
    layer = breadth_first_layers(grid)
    for i in range(3):
        assert nx.is_forest(grid.subgraph(v for v in grid if layer[v] % 3 != i))


def test_the_torus_grid_is_the_product_of_two_cycles():
    assert nx.utils.graphs_equal(layers.torus_grid(5)[0], nx.grid_2d_graph(5, 5, periodic=True))
    with pytest.raises(gt.InputError, match="at least 3"):
        layers.torus_grid(2)


def test_the_image_is_segmented_into_its_roads():
    grid, image = nx.grid_2d_graph(8, 8), layers.crossroads(seed=0)
    contrast = {(u, v): (image[u] - image[v]) ** 2 for u, v in combinations(grid, 2)}
    bright = {v for v in grid if image[v] > 0.5}
    assert not feasible(grid, "connected", bright)
    assert not feasible(grid, "connected", set(grid) - bright)
    roads = max(nx.connected_components(grid.subgraph(bright)), key=len)
    result = gt.solve_layered(grid, contrast, "connected", h=3)
    assert feasible(grid, "connected", result.vertices) and roads < result.vertices
    assert len(bright - roads) == 2 and len(bright - result.vertices) == 1
    assert cut(contrast, roads) < result.value and result.value > 0.8 * result.upper_bound
    assert result.upper_bound == pytest.approx(sum(contrast.values()))


@pytest.mark.parametrize("forced", ["in", "out"])
def test_the_losses_shown_are_the_true_cuts(forced):
    explorer, weights = layers.losses_explorer().set(forced=forced), example_weights()
    for chosen in all_subsets(example_graph()):
        kept = [cut(weights, chosen | c if forced == "in" else chosen - c) for c in CLASSES]
        note = explorer.set(chosen=chosen).note
        assert f"cuts {cut(weights, chosen)}." in note and " + ".join(map(str, kept)) in note
        shown = [mark.get("text") for mark in explorer.scene.sheets[1].marks]
        assert "none" not in shown, "each cut pair is lost by some class"


def test_the_segmentation_figure_dots_and_outlines_its_region():
    figure = layers.segmentation_figure(np.eye(4), {"two pixels": {(0, 0), (0, 1)}})
    bare, marked = ([m for m in s.marks if "in" in (m["fill"], m["stroke"])] for s in figure.sheets)
    assert bare == [] and sorted(m["kind"] for m in marked) == ["box"] * 2 + ["line"] * 6
