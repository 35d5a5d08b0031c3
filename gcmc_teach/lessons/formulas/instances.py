"""The formulas that lesson 16 opens with, and the graph on which their classes multiply."""

from itertools import pairwise

import networkx as nx

from gcmc_teach.constraints.base import Bag, subsets
from gcmc_teach.decomposition import TreeDecomposition

BOTH_CONNECTED = "connected(S) and connected(V - S)"
DOMINATING = "all(v in S or any(edge(u, v) for u in S) for v in V)"


def hub_graph(hubs: int) -> tuple[nx.Graph, TreeDecomposition, dict[str, Bag]]:
    """Hubs H, and for each set of them a vertex in L and one in R with just those neighbours.

    Parameters
    ----------
    hubs : int
        The number of hubs, which is also the decomposition's width.

    Returns
    -------
    graph : networkx.Graph
    tree : TreeDecomposition
        The root holds the hubs. So does its child "left", below which lies all of L.
    sets : dict
        H, L and R, to pass to `Formula`.

    Examples
    --------
    >>> graph, tree, sets = hub_graph(2)
    >>> sorted(sets["L"]), sorted(graph["L12"])
    (['L', 'L1', 'L12', 'L2'], ['1', '2'])
    """
    centre = [str(k + 1) for k in range(hubs)]
    graph = nx.empty_graph(centre)
    sets: dict[str, Bag] = {"H": frozenset(centre)}
    bags = dict.fromkeys(["root", "left", "right"], sets["H"])
    children = {"root": ["left", "right"]}
    for side, top in (("L", "left"), ("R", "right")):
        near = {side + "".join(sorted(part)): sorted(part) for part in subsets(centre)}
        graph.add_nodes_from(near)
        graph.add_edges_from((v, hub) for v in near for hub in near[v])
        sets[side] = frozenset(near)
        bags |= {v: sets["H"] | {v} for v in near}
        children |= {above: [below] for above, below in pairwise([top, *near])}
    return graph, TreeDecomposition(bags, children), sets
