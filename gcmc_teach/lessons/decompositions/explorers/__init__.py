"""The explorers of lesson 02."""

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition, balance, decompose
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.examples import example_decomposition
from gcmc_teach.examples.growing import MOST, RANDOM_FAMILIES, RUNNING, WITH_EXAMPLE, grown
from gcmc_teach.explorer import Choice, Explorer, Slider
from gcmc_teach.explorer.controls import PAPER_CONSTRAINTS, Control, Held
from gcmc_teach.families import FAMILIES
from gcmc_teach.lessons.decompositions.explorers.bags import (
    Decomposed,
    Trees,
    axioms_scene,
    balance_scene,
    separator_scene,
)
from gcmc_teach.lessons.decompositions.explorers.elimination import (
    elimination_scene,
    splitting_scene,
)
from gcmc_teach.pipeline import lp_size

#: The most vertices in the explorer that compares two trees.
_MOST_COMPARED = 16


def _controls(family: str, size: int, seed: int = 0, most: int = MOST) -> list[Control]:
    """The seed is greyed out for a family in which nothing is random."""
    return [
        Choice("family", WITH_EXAMPLE if most <= MOST else FAMILIES, family, label="graph family"),
        Slider("size", 4, most, size, label="vertices"),
        Slider("seed", 0, 20, seed, enabled=lambda family: family in RANDOM_FAMILIES),
    ]


def _decomposed(family: str, size: int, seed: int) -> Decomposed:
    """A graph with a narrow binary decomposition, rooted in the middle so that it draws well."""
    graph = grown(family, size, seed)
    if (family, size) == (RUNNING, 7):
        return graph, example_decomposition()
    narrow = min_degree_decomposition(graph)
    links = nx.Graph({node: list(kids) for node, kids in narrow.children.items()})
    for node in narrow.nodes:  # a bag inside its neighbour's adds nothing
        if larger := [i for i in links[node] if narrow.bags[node] <= narrow.bags[i]]:
            nx.contracted_nodes(links, larger[0], node, self_loops=False, copy=False)
    bags = {node: narrow.bags[node] for node in links}
    tree = TreeDecomposition.from_edges(bags, links.edges).binary()
    place = {node: k for k, node in enumerate(tree.nodes)}
    children = {place[node]: [place[kid] for kid in kids] for node, kids in tree.children.items()}
    return graph, TreeDecomposition({place[i]: tree.bags[i] for i in tree.nodes}, children, 0)


def axioms_explorer() -> Explorer:
    """Move vertices into bags and out of them, and see which axiom breaks."""
    controls = [*_controls(RUNNING, 7), Held("vertex", "c"), Held("flipped", frozenset())]
    return Explorer("Break an axiom", controls, axioms_scene, _decomposed)


def separator_explorer() -> Explorer:
    """Click a bag, and see what it separates."""
    controls = [*_controls("2-tree", 11), Held("node")]
    return Explorer("What a bag separates", controls, separator_scene, _decomposed)


def elimination_explorer() -> Explorer:
    """Click vertices to eliminate them, as the bags and the width grow."""

    def compute(family: str, size: int, seed: int) -> tuple[nx.Graph, int]:
        graph = grown(family, size, seed)
        # All these graphs have treewidth at most 2, where the minimum-degree rule is exact.
        return graph, min_degree_decomposition(graph).width

    controls = [*_controls(RUNNING, 7), Held("order", ())]
    return Explorer("Eliminate the vertices", controls, elimination_scene, compute)


def _three_trees(family: str, constraint: str, size: int, seed: int) -> tuple[nx.Graph, Trees]:
    graph = grown(family, size, seed, _MOST_COMPARED)
    narrow = min_degree_decomposition(graph)
    trees = {"narrow": narrow, "balanced": balance(narrow), "gt.decompose": decompose(graph)}
    ones = nx.complete_graph(graph)
    return graph, {
        name: (tree, lp_size(graph, ones, constraint, decomposition=tree).paper)
        for name, tree in trees.items()
    }


def explorer() -> Explorer:
    """A graph beside a narrow decomposition and a shallow one, with the way to a node lit."""
    seconds = {"balanced by Theorem 3": "balanced", "from gt.decompose": "gt.decompose"}
    controls = [
        *_controls("2-tree", 14, 0, _MOST_COMPARED),
        Choice("constraint", PAPER_CONSTRAINTS),
        Choice("second", seconds, label="right tree"),
        Held("vertex", forget=()),
        Held("way", forget=("family", "size", "seed", "second")),
    ]
    return Explorer("Before and after balancing", controls, balance_scene, _three_trees)


def splitting_explorer() -> Explorer:
    """Remove vertices from the top down, and try to do as well as `decompose`."""

    def compute(family: str, size: int, seed: int) -> Decomposed:
        graph = grown(family, size, seed)
        return graph, decompose(graph)

    controls = [*_controls("tree", 12, 12), Held("order", ())]
    return Explorer("Split the graph", controls, splitting_scene, compute)
