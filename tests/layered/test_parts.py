"""The layers, faces, radial colouring, contraction and bounds behind `solve_layered`."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import gcmc_teach as gt
from gcmc_teach.instance import weight_matrix
from gcmc_teach.layered import breadth_first_layers, faces, planar_rotation, radial_levels
from gcmc_teach.layered.bounds import bound_from_pieces, bound_from_weights
from gcmc_teach.layered.classes import make_classes
from gcmc_teach.layered.pieces import make_piece
from gcmc_teach.lessons.layers.grids import braced_grid, torus_grid
from tests.reference import all_subsets, cut, feasible, feasible_sets, random_instance


def drawings():
    """Planar graphs with bridges and several components, tori, and drawings of any genus."""
    for seed in range(6):
        rng = random.Random(seed)
        graph = braced_grid(11, seed)
        graph.remove_edges_from(rng.sample(list(graph.edges), 30 * seed))
        yield graph, None
        sparse = nx.random_regular_graph(3, 40, seed)
        yield sparse, {v: rng.sample(sorted(sparse[v]), 3) for v in sparse}
    yield from map(torus_grid, (3, 8, 13))


@pytest.mark.parametrize("seed", range(12))
def test_layers_are_distances_from_one_root_in_each_component(seed):
    graph, _ = random_instance(seed, most=10)
    layer = breadth_first_layers(graph)
    assert list(layer) == list(graph)
    for component in nx.connected_components(graph):
        (root,) = (v for v in component if layer[v] == 0)
        assert {v: layer[v] for v in component} == nx.shortest_path_length(graph, root)


@pytest.mark.parametrize("seed", range(3, 15))
def test_claims_6_and_7_hold_with_one_over_h(seed):
    graph, weights = random_instance(seed)
    rng, h = random.Random(seed), 2 + seed % 3
    home = {v: rng.randrange(h) for v in graph}
    parts = [{v for v in graph if home[v] == i} for i in range(h)]
    for chosen in all_subsets(graph):
        for give_up in (chosen.difference, chosen.union):
            kept = [cut(weights, give_up(part)) for part in parts]
            assert sum(kept) >= (h - 1) * cut(weights, chosen)
            assert max(kept) >= (1 - 2 / h) * cut(weights, chosen)


def test_faces_satisfy_eulers_formula():
    cases = [(graph, planar_rotation(graph), 0) for graph in (braced_grid(5, 0), nx.star_graph(4))]
    for graph, rotation, genus in [*cases, (*torus_grid(5), 1)]:
        assert len(graph) - graph.number_of_edges() + len(faces(rotation)) == 2 - 2 * genus
    with pytest.raises(gt.InputError, match="leaves out"):
        faces({0: [1], 1: []})


@pytest.mark.parametrize(("graph", "rotation"), list(drawings()))
def test_theorem_6_adjacent_edges_have_adjacent_colours(graph, rotation):
    level = radial_levels(graph, rotation)
    assert list(level) == list(graph.edges)
    for e, f in combinations(level, 2):
        if set(e) & set(f):
            assert abs(level[e] - level[f]) <= 1
    for h in (3, 4, 5):
        classes = make_classes(graph, True, h, rotation=rotation)
        for v in graph:
            assert sum(v in blob for blobs in classes.groups for blob in blobs) <= classes.overlap


def test_the_levels_of_a_grid_are_its_rings():
    def ring(v):
        return min(*v, 7 - v[0], 7 - v[1])

    level = radial_levels(nx.grid_2d_graph(8, 8))
    assert level == {(u, v): max(ring(u), ring(v)) for u, v in level}


@pytest.mark.parametrize("by_edges", [False, True])
def test_the_pieces_width_does_not_grow_with_the_grid(by_edges):
    for side in (10, 20, 30):
        grid = nx.grid_2d_graph(side, side)
        for groups in make_classes(grid, by_edges, 3).groups:
            assert make_piece(grid, groups, not by_edges).width <= (7 if by_edges else 1)


@pytest.mark.parametrize("seed", range(3, 15))
def test_contraction_keeps_cuts_and_connectivity_both_ways(seed):
    graph, weights = random_instance(seed)
    edges = [edge for k, edge in enumerate(graph.edges) if (k + seed) % 3 == 0]
    blobs = list(map(frozenset, nx.connected_components(nx.Graph(edges))))
    piece = make_piece(graph, blobs, force=False)
    summed = piece.weights(weight_matrix(graph, weights))
    piece_weights = {pair: summed[pair] for pair in combinations(piece.graph, 2)}
    lifts = set()
    for chosen in feasible_sets(piece.graph, "connected"):
        lifts.add(lifted := piece.lift(chosen))
        assert feasible(graph, "connected", lifted)
        assert cut(piece_weights, chosen) == cut(weights, lifted)
    for chosen in feasible_sets(graph, "connected"):
        assert chosen.union(*(blob for blob in blobs if blob & chosen)) in lifts


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_from_the_weights_holds_for_every_set(seed):
    graph, weights = random_instance(seed)
    bound = bound_from_weights(weight_matrix(graph, weights))
    assert max(cut(weights, s) for s in all_subsets(graph)) <= bound <= sum(weights.values())


def test_each_bound_from_the_pieces_is_used_where_it_is_least():
    weights, first, rest = 1 - np.eye(4), np.arange(4) < 1, np.arange(4) >= 1
    assert bound_from_pieces(weights, [3, 1], [first, rest], overlap=1) == 3 + 1
    assert bound_from_pieces(weights, [3, 1], [first, rest], overlap=2) == 3 + 3
    assert bound_from_pieces(weights, [0], [first | rest], overlap=1) == 6
