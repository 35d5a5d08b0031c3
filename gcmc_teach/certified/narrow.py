"""A tree decomposition whose tables are small and quick to fill. Its depth matters little."""

import math
import random
from collections.abc import Iterator

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.elimination import (
    adjacency,
    eliminate,
    eliminate_by_fill,
    from_elimination,
)
from gcmc_teach.errors import TooLargeError
from gcmc_teach.runtime.progress import Progress

#: From this many vertices in a bag, its children's choices are worth keeping apart.
_WIDE = 4
#: The most orders that are tried after the first, and the most pairs in all their bags.
_TRIES = 40
_PAIRS = 150_000
#: A bag's table is taken to grow by this factor with each vertex.
_GROWTH = 3.0


def narrow_decomposition(
    graph: nx.Graph, clock: Progress | None = None, most_pairs: float = math.inf
) -> TreeDecomposition:
    """The best of several elimination orders, made binary and rooted at its centre.

    A combination lists the choices of both children, so their numbers multiply. Under a wide bag
    each child therefore gets a node above it, which holds only the vertices that the two share.
    If the first order's bags hold over `most_pairs` pairs, it raises `TooLargeError`.
    """
    tree = from_elimination(list(graph), _best_order(graph, clock or Progress(False), most_pairs))
    links = [(tree.parent[node], node) for node in tree.nodes[1:]]
    tree = TreeDecomposition.from_edges(tree.bags, links).binary()
    bags, children = dict(tree.bags), {node: list(kids) for node, kids in tree.children.items()}
    for node, bag in tree.bags.items():
        if len(bag) >= _WIDE and len(children[node]) == 2:
            for slot, child in enumerate(tree.children[node]):
                if not bags[child] <= bag:
                    children[node][slot] = between = len(bags)
                    bags[between], children[between] = bags[child] & bag, [child]
    return TreeDecomposition(bags, children)


def _best_order(graph: nx.Graph, clock: Progress, most_pairs: float) -> list[tuple[int, set[int]]]:
    """Minimum degree, which is exact up to width 2, and then minimum fill with random ties.

    The effort is counted in pairs, so that the choice repeats. Only a short time limit cuts it.
    """
    near, best, pairs = adjacency(graph), [], 0
    for v, later in clock.during(eliminate(near), "finding a decomposition"):
        best.append((v, later))
        if (pairs := pairs + len(later) ** 2) > most_pairs:
            raise TooLargeError(f"the decomposition has bags of {len(later) + 1} vertices or more")
    if max((len(later) for _, later in best), default=0) < 3:
        return best
    least, rng = sum(_table_size(later) for _, later in best), random.Random(0)
    reserve = 0.75 * clock.remaining

    def smaller(order: Iterator[tuple[int, set[int]]]) -> Iterator[tuple[int, set[int]]]:
        total = 0.0
        for v, later in order:
            if (total := total + _table_size(later)) >= least or clock.remaining < reserve:
                return
            yield v, later

    for attempt in range(min(_TRIES, len(near) // 3, math.ceil(_PAIRS / pairs))):
        if pairs > 4 * _PAIRS or clock.remaining < reserve:
            break
        order = list(smaller(eliminate_by_fill(near, rng, (0, 0.5, -0.5, 1)[attempt % 4])))
        if len(order) == len(near):
            best, least = order, sum(_table_size(later) for _, later in order)
    return best


def _table_size(later: set[int]) -> float:
    return _GROWTH ** min(len(later), 500)
