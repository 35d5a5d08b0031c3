"""The example of lesson 07: five vertices, on which each family of rows lowers the bound."""

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition

_POSITIONS = {"a": (0, 0.0), "b": (3, 0.6), "c": (3, -0.6), "d": (1, 0.0), "e": (2, 0.0)}


def gap_example() -> tuple[nx.Graph, dict[tuple[str, str], int], TreeDecomposition]:
    """A graph, two triangles of weights, and a decomposition with a, b and c on three branches.

    Under independent set the optimum is 6, and the LP's value is 7.
    """
    graph = nx.Graph(positions=dict(_POSITIONS))
    graph.add_nodes_from(_POSITIONS)
    graph.add_edges_from(["ad", "de", "be", "ce"])
    weights = {"ab": 2, "ac": 2, "bc": 2, "ad": 1, "ae": 1, "de": 1}
    tree = TreeDecomposition(
        {0: "de", 1: "d", 2: "e", 3: "ad", 4: "e", 5: "e", 6: "be", 7: "ce"},
        {0: [1, 2], 1: [3], 2: [4, 5], 4: [6], 5: [7]},
    )
    return graph, {(pair[0], pair[1]): c for pair, c in weights.items()}, tree
