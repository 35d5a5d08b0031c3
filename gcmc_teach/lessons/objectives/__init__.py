"""Figures, instances and the explorers of lesson 13, on sums of submodular terms."""

import random

import networkx as nx

from gcmc_teach.lessons.objectives.explorers import (
    coupling_explorer,
    explorer,
    gates_explorer,
    towns_explorer,
)
from gcmc_teach.lessons.objectives.figures import (
    gap_figure,
    gates_figure,
    levels_figure,
    twins_figure,
)
from gcmc_teach.lessons.objectives.instances import balanced_gates, gates
from gcmc_teach.submodular import coverage
from gcmc_teach.submodular.terms import Term

__all__ = [
    "balanced_gates",
    "coupling_explorer",
    "explorer",
    "gap_figure",
    "gates",
    "gates_explorer",
    "gates_figure",
    "levels_figure",
    "random_terms",
    "towns_explorer",
    "twins_figure",
]


def random_terms(graph: nx.Graph, term_size: int, seed: int = 0) -> list[Term]:
    """Five coverage terms for each vertex, on random vertices and with weights from 1 to 9."""
    rng, vertices = random.Random(f"terms {seed}"), list(graph)
    size = min(term_size, len(vertices))
    return [coverage(rng.sample(vertices, size), rng.randint(1, 9)) for _ in 5 * vertices]
