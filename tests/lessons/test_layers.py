"""Lesson 11: the numbers behind its figures, and its remarks on the paper."""

from itertools import combinations

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.examples import example_graph, example_weights
from gcmc_teach.figures import to_png
from gcmc_teach.layered import breadth_first_layers, radial_levels
from gcmc_teach.lessons import layers
from tests.course import text_faults
from tests.reference import cut, feasible, feasible_sets, optimum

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


def test_the_grids_figures_are_legible_and_its_bands_are_paths():
    grid = nx.grid_2d_graph(8, 8)
    layer = breadth_first_layers(grid)
    for i in range(3):
        assert nx.is_forest(grid.subgraph(v for v in grid if layer[v] % 3 != i))
    torus, rotation = layers.torus_grid(8)
    for figure in (
        layers.layers_figure(grid, layer, 3),
        layers.colouring_figure(torus, radial_levels(torus, rotation), 3),
    ):
        to_png(figure)
        assert text_faults(figure) == []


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


def test_the_explorer_follows_h_and_a_piece_is_only_redrawn():
    explorer = layers.explorer()
    assert explorer.computed.widths == [1, 1, 1] and "2/3" in explorer.note
    assert explorer.set(piece=2).computes == 1
    assert max(explorer.set(h=6).computed.widths) == 3
    assert "too small" in explorer.set(h=2, constraint="connected").note
    assert "whole graph" in explorer.set(h=8).note
    assert max(explorer.computed.widths) == explorer.computed.whole_width
