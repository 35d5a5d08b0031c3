"""The constraint graph, and sets of its vertices."""

from collections.abc import Hashable, Iterable
from typing import TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gcmc_teach.errors import InputError

Vertex: TypeAlias = Hashable
Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Bools: TypeAlias = NDArray[np.bool_]


def simple_graph(graph: nx.Graph, directed: bool = False) -> nx.Graph:
    """A copy with the same vertex order and attributes, without loops or parallel edges."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"the graph must be a networkx graph, not a {type(graph).__name__}")
    simple = nx.DiGraph() if directed else nx.Graph()
    simple.graph.update(graph.graph)
    simple.add_nodes_from(graph.nodes(data=True))
    simple.add_edges_from(edge for edge in graph.edges(data=True) if edge[0] != edge[1])
    return simple


def vertex_set(graph: nx.Graph, vertices: Iterable[Vertex], role: str) -> frozenset[Vertex]:
    """Check that `vertices` is a collection of the graph's vertices. `role` names it in errors."""
    one_name = vertices in graph and (
        len(vertices) > 1
        if isinstance(vertices, str)
        else isinstance(vertices, tuple) and not all(v in graph for v in vertices)
    )
    if one_name or not isinstance(vertices, Iterable):
        raise InputError(f"{role} must be a collection of vertices, such as [{vertices!r}]")
    listed = list(vertices)
    for v in listed:
        require_vertex(graph, v, role)
    return frozenset(listed)


def require_vertex(graph: nx.Graph, vertex: Vertex, role: str) -> None:
    """Raise `InputError` unless `vertex` is in the graph."""
    if vertex not in graph:
        alike = [v for v in graph if str(v).strip().lower() == str(vertex).strip().lower()]
        hint = f"; the graph has {alike[0]!r}" if alike else ""
        raise InputError(f"unknown vertex {vertex!r} in {role}{hint}")


def membership(vertices: Iterable[Vertex], chosen: frozenset[Vertex]) -> Bools:
    """The membership vector of a set."""
    return np.array([v in chosen for v in vertices], dtype=bool)


def labels(vertices: tuple[Vertex, ...], inside: Bools) -> frozenset[Vertex]:
    """The set that a membership vector stands for."""
    return frozenset(vertices[k] for k in np.flatnonzero(inside).tolist())
