"""The problems for credit of lesson 02, Tree decompositions."""

import random
from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from string import ascii_lowercase
from typing import Any

import networkx as nx

from gcmc_teach.exercises.authoring import Construct, Wrong
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import (
    Pair,
    as_edges,
    as_tree,
    connected_edges,
    in_turn,
    require_binary,
    require_depth,
    with_data,
    word,
)

_NODES = range(13)
_NINE = "abcdefghi"


def _loose_bags(rng: random.Random) -> tuple[Case, dict[int, list[int]]]:
    """Bags that grow from one another. Two pairs of vertices lie in five or six bags each."""
    while True:
        letters = rng.sample(ascii_lowercase[: len(_NODES) + 2], len(_NODES) + 2)
        bags = [[letters.pop() for _ in range(3)]]
        for node in _NODES[1:]:
            above = bags[(node - 1) // 2]
            kept = above[:2] if rng.random() < 0.5 else rng.sample(above, 2)
            bags.append([*kept, letters.pop()])
        pairs = [pair for bag in bags for pair in combinations(sorted(bag), 2)]
        first, second, third = (count for _, count in Counter(pairs).most_common(3))
        if 6 >= first >= second >= 5 > third:
            shown = sorted(map(word, bags))
            names = [shown.index(word(bag)) for bag in bags]
            children = {names[node]: names[2 * node + 1 : 2 * node + 3] for node in range(6)}
            return {"bags": dict(enumerate(shown))}, children


def _connectedness(answer: Any, bags: dict[int, str]) -> None:
    tree = as_tree(answer, _NODES).to_undirected()
    for v in sorted(set("".join(bags.values()))):
        if not nx.is_connected(tree.subgraph(holders := [i for i in bags if v in bags[i]])):
            raise Wrong(f"The nodes {holders} hold {v}, and they are not connected in your tree.")


LOOSE_BAGS = Construct(
    id="hang-the-bags",
    aim="check the axioms, and make a tree binary and shallow",
    title="Bags that lost their tree",
    difficulty=2,
    for_credit=True,
    context="""
        The axiom of *connectedness* says that, for every vertex, the nodes whose bags hold it are
        connected in the tree. A tree is *binary* if no node has more than two children. Its *depth*
        is the number of links on its longest path from the root down to a leaf.
    """,
    plant=_loose_bags,
    prompt="""
        The cell below gives the bags of the nodes 0 to 12, each as a string of vertices. They
        cover the vertices and the edges of a graph, but the links between them have been lost.
        Arrange all thirteen nodes as a tree, with any root. Give it as a dict from each node to
        the list of its children, such as `{4: [0, 7], 7: [2]}`, in which leaves may be left out.
        Each of these three properties counts only if those before it hold.

        1. The tree is a tree decomposition: it meets the axiom of connectedness.
        2. It is binary.
        3. Its depth is at most 3.
    """,
    stub=with_data(["loose_bags = <<bags>>"], "bag_children"),
    hints=[
        "List the nodes that hold each vertex. A vertex that is in just two bags forces a link.",
        "Bags that all share the same two vertices can be linked among themselves in many ways. "
        "Use that freedom, and the choice of the root, for the last two properties.",
    ],
    parts=in_turn(
        ("connectedness", 3, _connectedness),
        ("the tree is binary", 1, lambda answer, **_: require_binary(as_tree(answer, _NODES))),
        ("the depth", 2, lambda answer, **_: require_depth(as_tree(answer, _NODES), 3)),
    ),
)


def _eliminate(edges: Iterable[Pair], order: Iterable[str]) -> dict[str, str]:
    """Each vertex's neighbours at its turn."""
    graph, turns = nx.empty_graph(_NINE), {}
    graph.add_edges_from(edges)
    for v in order:
        turns[v] = word(graph[v])
        graph.add_edges_from(combinations(turns[v], 2))
        graph.remove_node(v)
    return turns


def _has_spare_edge(edges: set[Pair], turns: dict[str, str]) -> bool:
    return any(_eliminate(edges - {edge}, turns) == turns for edge in edges)


def _turns(rng: random.Random) -> Case:
    """The turns of a graph that is not itself an answer, since it has an edge to spare."""
    while True:
        edges = {(_NINE[u], _NINE[v]) for u, v in connected_edges(rng, len(_NINE), 12)}
        turns = _eliminate(edges, rng.sample(_NINE, len(_NINE)))
        sizes = list(map(len, turns.values()))
        if max(sizes) == 3 and sum(sizes) == 18 and _has_spare_edge(edges, turns):
            return {"turns": turns}


def _gives_turns(answer: Any, turns: dict[str, str]) -> None:
    for v, found in _eliminate(as_edges(answer, _NINE), turns).items():
        if found != turns[v]:
            has = f'the neighbours "{found}"' if found else "no neighbours"
            raise Wrong(f'At its turn, {v} has {has} in your graph, and not "{turns[v]}".')


def _no_spare_edge(answer: Any, turns: dict[str, str]) -> None:
    if _has_spare_edge(as_edges(answer, _NINE), turns):
        raise Wrong("A graph with fewer edges gives the same turns. What does elimination add?")


BACKWARDS = Construct(
    id="elimination-backwards",
    title="Elimination, backwards",
    difficulty=2,
    for_credit=True,
    context="""
        To *eliminate* a vertex, join its neighbours to one another and then remove it.
    """,
    instance=_turns,
    prompt="""
        The vertices a to i of a graph were eliminated, one at each turn. The dict `turns` in the
        cell below lists them in that order, each with the neighbours that it had at its turn. The
        graph itself has been lost. Give the edges of a graph, as a list such as `["ab", "bd"]`,
        with these two properties. The second counts only if the first holds.

        1. Eliminating its vertices in this order gives exactly these neighbours.
        2. No graph with fewer edges does so.
    """,
    stub=with_data(["turns = <<turns>>"], "lost_edges"),
    hints=[
        "A neighbour at some turn was either a neighbour from the start, or became one at an "
        "earlier turn.",
        "Go through the turns in order, and keep a list of the pairs that have been joined so far.",
    ],
    parts=in_turn(("the turns", 1, _gives_turns), ("the fewest edges", 3, _no_spare_edge)),
)
