"""The graphs, decompositions and sets on which the project's code is checked."""

import random
from collections.abc import Iterable, Set
from itertools import combinations, cycle, pairwise, permutations

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.lessons.project.judge.rules import TYPES, Adjacency, GroupRule

#: The vertices of the long path, on whose second half no new state may be needed.
LONG = 120


def decomposed(
    rng: random.Random, size: int, width: int, children: int
) -> tuple[nx.Graph, TreeDecomposition]:
    """A graph grown bag by bag. With `children` = 2, some node has two."""
    unused = rng.sample(range(max(15, 3 * size)), size)
    bags = {0: [unused.pop() for _ in range(min(size, rng.randint(1, width + 1)))]}
    below: dict[int, list[int]] = {0: []}
    while unused or len(below[0]) < children and children == 2:
        free = [node for node in bags if len(below[node]) < children]
        parent = 0 if 0 in free else rng.choice(free)
        count = min(len(unused), rng.choice([0, 1, 1, 1, 1, 1, 1, 2]))
        kept = rng.sample(bags[parent], min(len(bags[parent]), width + 1 - count))
        below[parent].append(node := len(bags))
        bags[node], below[node] = kept + [unused.pop() for _ in range(count)], []
    graph = nx.empty_graph(sorted(set().union(*bags.values())))
    pairs = sorted({pair for bag in bags.values() for pair in combinations(sorted(bag), 2)})
    density = 0.9 if width == 1 else rng.choice([0.55, 0.7, 0.85])
    graph.add_edges_from(pair for pair in pairs if rng.random() < density)
    return graph, TreeDecomposition(bags, below)


def along(vertices: Iterable[int]) -> tuple[nx.Graph, TreeDecomposition]:
    """A path, with one bag for each edge. Its first vertex is at the root."""
    graph = nx.path_graph(vertices)
    bags = list(pairwise(graph)) or [tuple(graph)]
    return graph, TreeDecomposition(
        dict(enumerate(bags)), {k: [k + 1] for k in range(len(bags) - 1)}
    )


def long_path(rng: random.Random, rule: GroupRule) -> list[int]:
    """Vertices whose types go to and fro through all five, so that every edge is a link."""
    walks = [w for w in permutations(TYPES) if all(rule.is_link(*edge) for edge in pairwise(w))]
    walk = rng.choice(walks)
    types = cycle(walk + walk[-2:0:-1])
    return [len(TYPES) * k + next(types) for k in range(LONG)]


def with_members(rule: GroupRule, graph: Iterable[int], members: Set[int]) -> frozenset[int]:
    """The set S under which exactly `members` are in groups."""
    return frozenset(v for v in graph if (v in members) == rule.inside)


def random_set(rng: random.Random, rule: GroupRule, graph: Adjacency) -> frozenset[int]:
    share = rng.choice([0.6, 0.8, 0.95])
    return with_members(rule, graph, {v for v in graph if rng.random() < share})


def mended(
    rule: GroupRule, graph: Adjacency, chosen: frozenset[int], spared: Set[int] = frozenset()
) -> frozenset[int]:
    """The set without its faults, except those that touch a spared vertex."""
    return chosen ^ {v for f in rule.faults(graph, chosen) if spared.isdisjoint(f) for v in f}


def ever_longer(rng: random.Random, rule: GroupRule, order: list[int]) -> list[frozenset[int]]:
    """Sets of a path, with a group of 1, 2, 3, ... vertices at its start, and no other fault."""
    path, sets = nx.path_graph(order), []
    for length in range(1, len(order)):
        members = {*order[:length], *(v for v in order[length + 1 :] if rng.random() < 0.6)}
        sets.append(mended(rule, path, with_members(rule, path, members), {order[0]}))
    return sets


def close_calls(
    rng: random.Random, rule: GroupRule, graph: Adjacency, count: int
) -> list[frozenset[int]]:
    """Sets with at most one fault. In a large graph, nearly every other set has many."""
    vertices = list(graph)
    return [
        mended(rule, graph, random_set(rng, rule, graph), set(rng.sample(vertices, k % 2)))
        for k in range(count)
    ]
