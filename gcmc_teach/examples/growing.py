"""Instances that grow: one more vertex keeps the other edges, weights and positions."""

import math
import random
from functools import cache
from itertools import combinations, pairwise
from string import ascii_lowercase

import networkx as nx

from gcmc_teach.errors import InputError
from gcmc_teach.examples.running import example_graph, example_weights
from gcmc_teach.families import FAMILIES, make_graph
from gcmc_teach.instance import Vertex

#: The size to which an instance can grow, unless another is asked for.
MOST = 12
RUNNING = "running example"
WITH_EXAMPLE = (RUNNING, *FAMILIES)
#: The families whose graph depends on the seed.
RANDOM_FAMILIES = (RUNNING, "tree", "2-tree")

Pair = tuple[Vertex, Vertex]


def grown(family: str, size: int, seed: int = 0, most: int = MOST) -> nx.Graph:
    """A graph of one of `WITH_EXAMPLE` on the first `size` letters.

    Its attribute "whole" is the graph at `most` vertices, which fixes where each vertex is drawn.
    A cycle grows by a vertex in the middle of an edge, and any other graph only gains edges.

    >>> set(grown("tree", 5).edges) < set(grown("tree", 6).edges)
    True
    """
    if not 0 <= size <= most <= len(ascii_lowercase):
        raise InputError(f"the size must be from 0 to {min(most, 26)}, not {size}")
    if family == RUNNING:
        return example_graph(size, seed)
    whole = _whole(family, seed, most)
    graph = nx.empty_graph(ascii_lowercase[:size])
    graph.graph["whole"] = whole
    if family == "cycle":
        ring = [v for v in _ring(most) if v in graph]
        graph.add_edges_from((u, v) for u, v in pairwise([*ring, *ring[:1]]) if u != v)
    else:
        graph.add_edges_from((u, v) for u, v in whole.edges if u in graph and v in graph)
    return graph


def _ring(most: int) -> list[str]:
    """The order of the vertices round a cycle, such that each new one splits a longest side."""
    places = [0]
    while len(places) < most:
        start, end = max(pairwise([*sorted(places), most]), key=lambda side: side[1] - side[0])
        places.append((start + end) // 2)
    return [ascii_lowercase[places.index(place)] for place in range(most)]


@cache
def _whole(family: str, seed: int, most: int) -> nx.Graph:
    names = ascii_lowercase[:most]
    graph = nx.empty_graph(names)
    if family == "tree":
        rng = random.Random(f"grown {seed}")
        for k in range(1, most):
            graph.add_edge(rng.choice([v for v in names[:k] if graph.degree[v] < 4]), names[k])
    elif family == "cycle":
        nx.add_cycle(graph, _ring(most))
        angles = {v: math.tau * k / most for k, v in enumerate(_ring(most))}
        graph.graph["positions"] = {v: (math.sin(a), math.cos(a)) for v, a in angles.items()}
    else:
        graph.add_edges_from((names[u], names[v]) for u, v in make_graph(family, most, seed).edges)
    return nx.freeze(graph)


@cache
def grown_weight(u: Vertex, v: Vertex, seed: int) -> int:
    """A pair's weight from 1 to 9, which does not depend on what other vertices there are."""
    return random.Random(f"weight {seed} {sorted([str(u), str(v)])}").randint(1, 9)


def grown_weights(graph: nx.Graph, seed: int = 0) -> dict[Pair, int]:
    """`grown_weight` for every pair."""
    return {(u, v): grown_weight(u, v, seed) for u, v in combinations(graph, 2)}


def weights_of(family: str, graph: nx.Graph, seed: int) -> dict[Pair, int]:
    """`grown_weights`, except that at seed 0 the running example keeps its own."""
    weights = grown_weights(graph, seed)
    if family == RUNNING and seed == 0:
        own, first = dict[Pair, int](example_weights().items()), set(example_graph())
        weights |= {pair: own.get(pair, 0) for pair in weights if first.issuperset(pair)}
    return {pair: weight for pair, weight in weights.items() if weight}
