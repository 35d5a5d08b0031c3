"""Brute force for the tests. Nothing here calls the package."""

import random
from itertools import combinations

import networkx as nx

FOUR = ("independent_set", "vertex_cover", "dominating_set", "connected")


def all_subsets(vertices):
    pool = list(vertices)
    return [frozenset(c) for size in range(len(pool) + 1) for c in combinations(pool, size)]


def _splits_into_triangles(graph, chosen):
    if not chosen:
        return True
    a, *rest = chosen
    return any(
        graph.subgraph([a, b, c]).number_of_edges() == 3
        and _splits_into_triangles(graph, set(rest) - {b, c})
        for b, c in combinations(rest, 2)
    )


def feasible(graph, name, chosen):
    """Whether a set meets the named constraint, in a graph without loops or parallel edges."""
    match name:
        case "independent_set":
            return graph.subgraph(chosen).number_of_edges() == 0
        case "vertex_cover":
            return graph.subgraph(set(graph) - set(chosen)).number_of_edges() == 0
        case "dominating_set":
            return nx.is_dominating_set(graph, chosen)
        case "connected":
            return not chosen or nx.is_connected(graph.subgraph(chosen))
        case "connected_dominating_set":
            return all(feasible(graph, part, chosen) for part in ("connected", "dominating_set"))
        case "triangle_matching":
            return _splits_into_triangles(graph, set(chosen))
        case "precedence":
            return all(nx.ancestors(graph, v) <= set(chosen) for v in chosen)
    raise AssertionError(name)


def feasible_sets(graph, name):
    return {chosen for chosen in all_subsets(graph) if feasible(graph, name, chosen)}


def cut(weights, chosen):
    return sum(w for (u, v), w in weights.items() if (u in chosen) != (v in chosen))


def optimum(graph, weights, name):
    return max(cut(weights, chosen) for chosen in feasible_sets(graph, name))


LABELS = {
    "int": lambda k: k,
    "str": lambda k: f"v{k}",
    "tuple": lambda k: (k % 2, k // 2),
    "mixed": lambda k: [k, f"v{k}", (k, "x"), frozenset([k - 1])][k % 4],
}


def random_instance(seed, most=7, directed=False):
    """A small graph, often disconnected, with some of its pairs weighted. Seeds 0 to 2 have that
    many vertices."""
    rng = random.Random(seed)
    size = seed if seed < 3 else rng.randint(3, most)
    label = list(LABELS.values())[seed % 4]
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(label(k) for k in rng.sample(range(size), size))
    density, weighted = rng.choice([0.15, 0.3, 0.45, 0.7]), rng.choice([0.3, 1, 1])
    pairs = list(combinations(graph, 2))
    graph.add_edges_from(pair[:: rng.choice([1, -1])] for pair in pairs if rng.random() < density)
    return graph, {pair: rng.randint(1, 9) for pair in pairs if rng.random() < weighted}
