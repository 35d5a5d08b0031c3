"""Narrow tree decompositions from elimination orders (lesson 02).

networkx has the same heuristic, but its ties follow the hash seed, and its time is quadratic.
"""

import heapq
import random
from collections.abc import Iterator, Mapping, Sequence, Set

import networkx as nx

from gcmc_teach.decomposition.tree import TreeDecomposition
from gcmc_teach.instance import Vertex, simple_graph

#: The edges missing among more neighbours than this are not counted: nearly all are.
_HUB = 64


def min_degree_decomposition(graph: nx.Graph) -> TreeDecomposition:
    """A decomposition of small width and any depth. The width is the treewidth if that is ≤ 2.

    Remove a vertex of least degree, join its neighbours, and repeat. Each bag is one vertex with
    its neighbours at that moment.

    >>> min_degree_decomposition(nx.cycle_graph(9)).width
    2
    """
    return from_elimination(list(simple_graph(graph)), list(eliminate(adjacency(graph))))


def from_elimination(
    vertices: Sequence[Vertex], order: Sequence[tuple[int, set[int]]]
) -> TreeDecomposition:
    """The decomposition with a bag for each position in `order` and its later neighbours."""
    eliminated = order[::-1]
    if not eliminated:
        return TreeDecomposition({0: ()}, {})
    node_of = {v: node for node, (v, _) in enumerate(eliminated)}
    bags = {node_of[v]: [vertices[u] for u in (v, *later)] for v, later in eliminated}
    children: dict[int, list[int]] = {node: [] for node in bags}
    for v, later in eliminated[1:]:
        children[max((node_of[u] for u in later), default=0)].append(node_of[v])
    return TreeDecomposition(bags, children)


def adjacency(graph: nx.Graph) -> dict[int, set[int]]:
    """Neighbour sets by position in the graph's vertex order, without loops or directions."""
    index = {v: k for k, v in enumerate(graph)}
    neighbours: dict[int, set[int]] = {k: set() for k in index.values()}
    for u, v in graph.edges():
        if u != v:
            neighbours[index[u]].add(index[v])
            neighbours[index[v]].add(index[u])
    return neighbours


def eliminate(graph: Mapping[int, Set[int]]) -> Iterator[tuple[int, set[int]]]:
    """Each vertex in minimum-degree order, with the neighbours that it has when its turn comes."""
    neighbours = {v: set(around) for v, around in graph.items()}
    heap = sorted((len(around), v) for v, around in neighbours.items())
    while heap:
        degree, v = heapq.heappop(heap)
        if v not in neighbours or degree != len(neighbours[v]):
            continue
        if degree == len(neighbours) - 1:
            clique = sorted(neighbours)
            yield from ((u, set(clique[k + 1 :])) for k, u in enumerate(clique))
            return
        later = neighbours.pop(v)
        yield v, later
        for u in later:
            neighbours[u] |= later
            neighbours[u] -= {u, v}
            heapq.heappush(heap, (len(neighbours[u]), u))


def eliminate_by_fill(
    graph: Mapping[int, Set[int]], rng: random.Random, degree_share: float = 0.0
) -> Iterator[tuple[int, set[int]]]:
    """As `eliminate`, but next is a vertex whose removal adds the fewest edges. Ties are random.

    Each neighbour counts as `degree_share` of an added edge.
    """
    neighbours = {v: set(around) for v, around in graph.items()}

    def score(v: int) -> float:
        around = neighbours[v]
        if len(around) > _HUB:
            return len(around) ** 2
        missing = sum(len(around - neighbours[u]) - 1 for u in around) / 2
        return missing + degree_share * len(around)

    scores = {v: score(v) for v in neighbours}
    heap = sorted((value, rng.random(), v) for v, value in scores.items())
    while heap:
        value, _, v = heapq.heappop(heap)
        if v not in neighbours or value != scores[v]:
            continue
        later = neighbours.pop(v)
        yield v, later
        changed = set(later)
        for u in later:
            neighbours[u].remove(v)
            for w in later - neighbours[u] - {u}:
                changed |= neighbours[u] & neighbours[w]
                neighbours[u].add(w)
        for u in sorted(changed - {v}):
            if (value := score(u)) != scores[u]:
                scores[u] = value
                heapq.heappush(heap, (value, rng.random(), u))
