"""Lesson 00: the whole algorithm, seen from outside.

This file holds the tour's graph, the marriages of fifteen Florentine families. Beside it,
`figures.py` draws the pictures, and `explorers.py` runs the algorithm on other graphs.
"""

import networkx as nx

from gcmc_teach.lessons.tour.explorers import explorer
from gcmc_teach.lessons.tour.figures import (
    answer_figure,
    chances_figure,
    cut_probabilities_figure,
    decomposition_figure,
    group_figure,
    samples_figure,
)

__all__ = [
    "answer_figure",
    "chances_figure",
    "cut_probabilities_figure",
    "decomposition_figure",
    "explorer",
    "florentine_families",
    "group_figure",
    "samples_figure",
]

# In the order of the rows of every matrix, which keeps relatives together.
_POSITIONS = {
    "Pazzi": (0.0, 4.0),
    "Salviati": (0.0, 3.0),
    "Acciaiuoli": (0.0, 2.0),
    "Ginori": (0.0, 0.0),
    "Albizzi": (1.0, 0.7),
    "Medici": (1.1, 2.4),
    "Barbadori": (1.4, 4.0),
    "Ridolfi": (2.2, 2.4),
    "Tornabuoni": (2.0, 1.45),
    "Castellani": (2.8, 4.0),
    "Strozzi": (3.1, 2.75),
    "Peruzzi": (4.0, 3.3),
    "Bischeri": (3.8, 1.6),
    "Guadagni": (2.7, 0.55),
    "Lamberteschi": (3.9, 0.0),
}


def florentine_families() -> nx.Graph:
    """The marriage network of `networkx.florentine_families_graph`, with a place for each name."""
    graph = nx.Graph(positions=dict(_POSITIONS))
    graph.add_nodes_from(_POSITIONS)
    graph.add_edges_from(nx.florentine_families_graph().edges)
    return graph
