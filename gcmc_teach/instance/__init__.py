"""An instance: the constraint graph, and the weights, which are a separate thing (lesson 01).

Weights go one way: `forms` lists the pairs in whatever the caller gave, `pairs` leaves one weight
for each, and `weights` makes the matrix that the solvers use. A self-loop means nothing, in the
graph or in the weights: no vertex is its own neighbour, and no cut separates a vertex from itself.
"""

from gcmc_teach.instance.forms import Weights
from gcmc_teach.instance.graphs import (
    Bools,
    Floats,
    Ints,
    Vertex,
    labels,
    membership,
    require_vertex,
    simple_graph,
    vertex_set,
)
from gcmc_teach.instance.weights import cut_value, cuts, weight_matrix, weighted_pairs

__all__ = [
    "Bools",
    "Floats",
    "Ints",
    "Vertex",
    "Weights",
    "cut_value",
    "cuts",
    "labels",
    "membership",
    "require_vertex",
    "simple_graph",
    "vertex_set",
    "weight_matrix",
    "weighted_pairs",
]
