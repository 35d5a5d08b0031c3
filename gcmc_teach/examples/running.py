"""The running example of the lessons: seven vertices, small enough to follow on paper.

Each call gives a fresh object, so a reader may change it freely.
"""

import random
from string import ascii_lowercase

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition

_EDGES = ("ab", "bc", "cd", "de", "ae", "bf", "dg", "eg")
_POSITIONS = {
    "a": (0.0, 1.0),
    "b": (-0.9, 0.5),
    "c": (0.0, 0.0),
    "d": (1.1, 0.0),
    "e": (1.1, 1.0),
    "f": (-1.9, 0.5),
    "g": (2.0, 0.5),
    "h": (-1.4, 1.3),
    "i": (2.0, -0.5),
    "j": (0.55, -0.7),
    "k": (2.0, 1.5),
    "l": (-0.9, -0.5),
}
# Nodes 5 to 9 bring in h to l, for the explorers in which the example grows.
_BAGS = ("ace", "abc", "cde", "bf", "deg", "bfh", "dgi", "cdj", "egk", "bcl")
_PARENTS = {1: 0, 2: 0, 3: 1, 4: 2, 5: 3, 6: 4, 7: 2, 8: 4, 9: 1}


def example_graph(size: int = 7, seed: int = 0) -> nx.Graph:
    """The cycle a, b, c, d, e, with f hanging from b, and g in a triangle with d and e.

    Another `size`, up to 12, takes the first so many letters. Another `seed` draws other edges
    within the same bags.
    """
    names = ascii_lowercase[:size]
    graph = nx.Graph(positions={v: _POSITIONS[v] for v in names})
    graph.add_nodes_from(names)
    if seed == 0:
        graph.add_edges_from(edge for edge in _EDGES if edge[1] in graph)
    for v in names[7 if seed == 0 else 1 :]:
        near = [u for u in names if u < v and any(u in bag and v in bag for bag in _BAGS)]
        rng = random.Random(f"edges {seed} {v}")
        graph.add_edges_from((u, v) for u in rng.sample(near, rng.randint(1, min(2, len(near)))))
    return graph


def example_weights() -> dict[tuple[str, str], int]:
    """Nine weighted pairs. Only three of them are edges of the graph."""
    weights = {"ae": 3, "af": 4, "bd": 5, "bg": 3, "cd": 2, "cf": 5, "cg": 1, "de": 1, "df": 5}
    return {(pair[0], pair[1]): weight for pair, weight in weights.items()}


def example_decomposition(size: int = 7, root: int = 0) -> TreeDecomposition:
    """Five bags: the root 0 has the children 1 and 2, and these have the leaves 3 and 4.

    With another `size` it decomposes `example_graph` of that size, and it hangs from `root`.

    >>> tree = example_decomposition()
    >>> tree.validate(example_graph())
    >>> tree
    TreeDecomposition(5 nodes, width 2, depth 2)
    """
    bags = [frozenset(bag) & frozenset(ascii_lowercase[:size]) for bag in _BAGS]
    links = [(parent, node) for node, parent in _PARENTS.items() if bags[node] - bags[parent]]
    kept = {node: bags[node] for link in links for node in link}
    return TreeDecomposition.from_edges(kept, links, root)
