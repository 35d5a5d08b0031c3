"""The small instances on which lessons 03 to 05 run their dynamic programs."""

import random
from collections.abc import Mapping
from typing import TypeAlias

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.examples.growing import RUNNING, grown
from gcmc_teach.examples.running import example_decomposition
from gcmc_teach.instance import Vertex

Decomposed: TypeAlias = tuple[nx.Graph, TreeDecomposition]

#: The most vertices that the explorers of the dynamic programs offer.
LARGEST = 11


def decomposed(family: str, size: int, seed: int, root: int = 0) -> Decomposed:
    """A graph with a binary decomposition. The running example's hangs from `root`."""
    graph = grown(family, size, seed, most=LARGEST)
    return graph, example_decomposition(size, root) if family == RUNNING else few_bags(graph)


def few_bags(graph: nx.Graph) -> TreeDecomposition:
    """A binary decomposition with few and small bags, numbered from the root down."""
    narrow = min_degree_decomposition(graph)
    shape = nx.Graph({node: list(kids) for node, kids in narrow.children.items()})
    for node, bag in narrow.bags.items():
        larger = [other for other in shape[node] if bag <= narrow.bags[other]]
        if larger:
            shape = nx.contracted_nodes(shape, larger[0], node, self_loops=False)
    tree = TreeDecomposition.from_edges({n: narrow.bags[n] for n in shape}, shape.edges).binary()
    number = {node: k for k, node in enumerate(tree.nodes)}
    return TreeDecomposition(
        {number[node]: bag for node, bag in tree.bags.items()},
        {number[node]: [number[kid] for kid in kids] for node, kids in tree.children.items()},
    )


def vertex_profits(name: str, graph: nx.Graph, seed: int) -> Mapping[Vertex, int]:
    """Profits that make the named constraint bite. At seed 0 they begin with the lesson's own.

    They are negative where every vertex could be taken, and of both signs for connectivity.
    """
    lessons, drawn = {
        "independent_set": ((4, 6, 3, 5, 2, 4, 1), range(1, 10)),
        "vertex_cover": ((-4, -6, -3, -5, -2, -4, -1), range(-9, 0)),
        "dominating_set": ((-2, -9, -5, -3, -6, -4, -1), range(-9, 0)),
        "connected": ((-4, 3, -9, 5, -6, 4, 3), (*range(-9, 0), *range(1, 10))),
    }[name]
    profits = {v: random.Random(f"profits {seed} {v}").choice(drawn) for v in graph}
    return profits | (dict(zip(graph, lessons, strict=False)) if seed == 0 else {})


def two_sides() -> tuple[nx.Graph, TreeDecomposition]:
    """The graph of the gluing diagrams: the root's bag {a, b, c}, with a subtree on each side."""
    graph = nx.empty_graph("abcdefxyz")
    graph.add_edges_from(["ad", "ae", "bf", "de", "df", "ef", "by", "cx", "cz", "xy", "yz"])
    bags = {0: "abc", 1: "abd", 2: "bcx", 3: "abdef", 4: "bcxyz"}
    return graph, TreeDecomposition(bags, {0: [1, 2], 1: [3], 2: [4]})
