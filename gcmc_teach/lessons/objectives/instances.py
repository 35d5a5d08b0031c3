"""The instances of lesson 13 on which Algorithm 1 falls below 1 − 1/e.

Picture a complete binary tree with its root removed. Its leaves are the vertices u1, u2, ..., and
the rest are the *gates* p1, p2, ..., numbered from the top. A gate is adjacent to everything below
it, so an independent set that holds a gate holds nothing below it.
"""

from itertools import product
from numbers import Integral
from typing import NamedTuple

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import InputError
from gcmc_teach.submodular.terms import Term, coverage

_DEEPEST = 8


class Gates(NamedTuple):
    """A graph, its decomposition, its leaves, and for each leaf an independent set that has it."""

    graph: nx.Graph
    tree: TreeDecomposition
    leaves: list[str]
    sets: list[frozenset[str]]


def _names(levels: int) -> dict[int, str]:
    """The vertex at each place of the binary tree, where place k has the children 2k and 2k + 1."""
    if not (isinstance(levels, Integral) and 1 <= levels <= _DEEPEST):
        raise InputError(f"levels must be a whole number from 1 to {_DEEPEST}, not {levels!r}")
    width = 2**levels
    return {k: f"p{k - 1}" if k < width else f"u{k - width + 1}" for k in range(2, 2 * width)}


def _above(place: int) -> list[int]:
    """The places of the gates above a place."""
    return [place >> shift for shift in range(1, place.bit_length() - 1)]


def _build(levels: int, marks: list[str]) -> tuple[nx.Graph, TreeDecomposition]:
    """The graph with one vertex at each place for each mark, and its decomposition.

    The vertices of a place are decided one node below the branching that leads to it, so that
    Algorithm 1 draws the two places under a gate independently.
    """
    names, graph = _names(levels), nx.Graph(positions={})
    bags: dict[int, list[str]] = {0: []}
    children: dict[int, list[int]] = {}
    last = {1: 0}
    for place, name in names.items():
        gates, own = [names[k] for k in _above(place)], [name + mark for mark in marks]
        graph.add_nodes_from(own)
        graph.add_edges_from([*product(gates, own), *nx.utils.pairwise(own)])
        span = 2 ** (levels - len(gates) - 1)
        for k, v in enumerate(own):
            graph.graph["positions"][v] = ((place + 0.5) * span + 0.45 * k, -0.9 * len(gates))
        top, last[place] = len(bags), len(bags) + 1
        bags[top], bags[top + 1] = gates, gates + own
        children.setdefault(last[place // 2], []).append(top)
        children[top] = [top + 1]
    return graph, TreeDecomposition(bags, children)


def gates(levels: int) -> Gates:
    """The instance with 2**levels leaves. A leaf's set shuts every gate beside the way down to it.

    >>> [sorted(chosen) for chosen in gates(2).sets]
    [['p2', 'u1'], ['p2', 'u2'], ['p1', 'u3'], ['p1', 'u4']]
    """
    names = _names(levels)
    leaves = range(2**levels, 2 ** (levels + 1))
    sets = [frozenset([names[k], *(names[gate ^ 1] for gate in _above(k))]) for k in leaves]
    return Gates(*_build(levels, [""]), [names[k] for k in leaves], sets)


def balanced_gates(levels: int) -> tuple[nx.Graph, list[Term]]:
    """The gates with a twin v' beside each vertex v, and terms that make the LP take both by half.

    For two places v and w under one gate, the four terms ask for v or w, v or w', v' or w, and
    v' or w'. A gate above them that is in S meets all four.

    >>> graph, terms = balanced_gates(2)
    >>> len(graph), [vertices for vertices, _ in terms[4:6]]
    (12, [['p1', 'u1', 'u2'], ['p1', 'u1', "u2'"]])
    """
    names, marks = _names(levels), ["", "'"]
    terms = [
        coverage([*(names[k] for k in _above(place)), names[place] + one, names[place + 1] + other])
        for place in list(names)[::2]
        for one, other in product(marks, marks)
    ]
    return _build(levels, marks)[0], terms
