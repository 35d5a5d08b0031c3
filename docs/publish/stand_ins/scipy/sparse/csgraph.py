"""The components of a graph that is given as a sparse matrix."""

from typing import Any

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
