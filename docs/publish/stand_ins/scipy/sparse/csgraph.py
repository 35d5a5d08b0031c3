"""The components and shortest paths of a graph that is given as a sparse matrix."""

from typing import Any

import networkx as nx
import numpy as np


def connected_components(graph: Any, directed: bool) -> tuple[int, np.ndarray]:
    """Their number, and each vertex's, counted in the order of their first vertices."""
    label = np.arange(graph.shape[0])
    while (label[graph.row] != label[graph.col]).any():
        ends = label[graph.row], label[graph.col]
        np.minimum.at(label, np.maximum(*ends), np.minimum(*ends))
        while (label != label[label]).any():
            label = label[label]
    firsts, label = np.unique(label, return_inverse=True)
    return len(firsts), label


def dijkstra(graph: Any, indices: int, return_predecessors: bool) -> tuple[np.ndarray, np.ndarray]:
    """Each vertex's distance from one vertex, and the vertex before it, or -9999."""
    arcs, size = nx.DiGraph(), graph.shape[0]
    arcs.add_nodes_from(range(size))
    arcs.add_weighted_edges_from(
        zip(graph.row.tolist(), graph.col.tolist(), graph.data, strict=True)
    )
    before, lengths = nx.dijkstra_predecessor_and_distance(arcs, int(indices))
    distances = [lengths.get(v, np.inf) for v in range(size)]
    return np.array(distances, float), np.array(
        [[*before.get(v, ()), -9999][0] for v in range(size)]
    )
