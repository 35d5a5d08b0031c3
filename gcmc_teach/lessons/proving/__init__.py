"""Lesson 15: vectors and hyperplanes, multipliers that carry the constraint, and branching."""

import networkx as nx

from gcmc_teach.examples.growing import grown, grown_weights
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.proving.explorers import (
    OPENING,
    angle_explorer,
    branching_explorer,
    explorer,
    multiplier_explorer,
)
from gcmc_teach.lessons.proving.figures import bounds_figure, closing_figure, instance_figure

__all__ = [
    "angle_explorer",
    "bounds_figure",
    "branching_explorer",
    "closing_figure",
    "example",
    "explorer",
    "instance_figure",
    "multiplier_explorer",
]


def example() -> tuple[nx.Graph, dict[tuple[Vertex, Vertex], int]]:
    """The lesson's tree, and a weight from 1 to 9 for each pair.

    Returns
    -------
    graph : networkx.Graph
    weights : dict

    Examples
    --------
    >>> graph, weights = example()
    >>> len(graph), len(weights)
    (10, 45)
    """
    graph = grown(OPENING["family"], OPENING["size"], OPENING["seed"])
    return graph, grown_weights(graph, OPENING["seed"])
