"""The cases and judges of the three steps that build a decomposition (lesson 02)."""

import random
from collections.abc import Callable, Iterator, Sequence, Set
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.authoring import Wrong, expect, small_graphs
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import set_text

Turns = list[tuple[Vertex, set[Vertex]]]


def _turns(graph: nx.Graph, order: Sequence[Vertex]) -> Turns:
    """A vertex's neighbours at its turn are those that it reaches through eliminated vertices."""
    turns = []
    for k, v in enumerate(order):
        reached = nx.node_connected_component(graph.subgraph(order[: k + 1]), v)
        turns.append((v, nx.node_boundary(graph, reached)))
    return turns


def orders(rng: random.Random) -> Iterator[Case]:
    """Graphs on letters, so that a vertex cannot be taken for the number of its turn."""
    graphs = [nx.path_graph(3), nx.path_graph(4), nx.star_graph(3), *small_graphs(rng, each=4)]
    for numbered in sorted(graphs, key=lambda graph: (len(graph), len(graph.edges))):
        graph = nx.relabel_nodes(numbered, dict(enumerate("abcdefg")))
        shuffled = (tuple(rng.sample(list(graph), len(graph))) for _ in range(2))
        for order in dict.fromkeys([tuple(graph), *shuffled]):
            yield {"graph": graph, "order": list(order)}


def run_eliminate(answer: Callable[..., Any], graph: nx.Graph, order: list[Vertex]) -> Any:
    before = graph.copy()
    got = answer(graph, order)
    if not nx.utils.graphs_equal(graph, before):
        raise Wrong("The graph has changed, and later steps need it. Work on a copy.")
    if isinstance(got, Iterator):
        raise Wrong("Return a list. The next step reads the turns more than once.")
    return got


def judge_turns(got: Any, graph: nx.Graph, order: list[Vertex]) -> None:
    wanted = _turns(graph, order)
    pairs = isinstance(got, list) and all(isinstance(t, tuple) and len(t) == 2 for t in got)
    if not pairs or [v for v, _ in got] != order:
        raise Wrong("Return a list with one pair for each vertex, in order.", expected=wanted)
    for (v, around), (_, right) in zip(got, wanted, strict=True):
        if not isinstance(around, Set):
            raise Wrong(f"Give the neighbours of {v} as a set.", expected=wanted)
        if around != right:
            advice = ""
            if set(around) - right:
                advice = " A vertex is not its own neighbour, and one that has gone is nobody's."
            elif right - set(around) - set(graph[v]):
                advice = " Edges that earlier turns added count too."
            raise Wrong(
                f"At its turn {v} has the neighbours {set_text(right)}, "
                f"and not {set_text(around)}.{advice}",
                expected=wanted,
                marked=right,
            )


def turns_of_graphs(rng: random.Random) -> Iterator[Case]:
    for case in orders(rng):
        yield {"graph": case["graph"], "turns": _turns(**case)}


def _as_tree(got: Any) -> TreeDecomposition:
    if not isinstance(got, TreeDecomposition):
        raise Wrong("Return a `gt.TreeDecomposition(bags, children, root)`.")
    return got


def judge_tree(got: Any, graph: nx.Graph, turns: Turns) -> None:
    tree, last = _as_tree(got), len(turns) - 1
    bags = {k: {v} | around for k, (v, around) in enumerate(turns)}
    expect(dict(tree.bags), bags, "Node k has the vertex of turn k, with its neighbours.")
    if tree.root != last:
        raise Wrong(f"The root is the last turn, node {last}.")
    for k, (v, around) in enumerate(turns[:-1]):
        parent = next((i for i, (u, _) in enumerate(turns) if u in around), last)
        if tree.parent[k] != parent:
            why = f"{turns[parent][0]} is the first of the neighbours of {v} to go"
            fault = f" Your tree breaks {broken}." if (broken := tree.violation(graph)) else ""
            raise Wrong(
                f"Node {k} should hang from node {parent}, and not from node {tree.parent[k]}: "
                f"{why if around else f'{v} has no neighbour left'}.{fault}",
                marked=around,
            )


def bushy_trees(rng: random.Random) -> Iterator[Case]:
    """Trees with crowded nodes at several levels, each with the graph whose bags are cliques."""
    shapes = [[], [0], [0, 0], [0] * 3, [0] * 4, [0, 1, 1, 1], [0] * 5, [0, 0, 0, 1, 1, 1], [0] * 8]
    for size in range(9, 15):
        shapes += [[rng.randrange(min(k, 3)) for k in range(1, size)] for _ in range(3)]
    for parents in shapes:
        letters = iter("abcdefghijklmnopq")
        bags = [[next(letters), next(letters)]]
        for parent in parents:
            bags.append([*rng.sample(bags[parent], rng.randint(1, 2)), next(letters)])
        last = len(parents)  # As in a tree from turns, the root has the largest number.
        children = {
            last - i: [last - k for k, parent in enumerate(parents, 1) if parent == i]
            for i in range(len(bags))
        }
        tree = TreeDecomposition({last - i: bag for i, bag in enumerate(bags)}, children, last)
        yield {"tree": tree, "_graph": nx.compose_all(map(nx.complete_graph, bags))}


def judge_binary(got: Any, tree: TreeDecomposition, _graph: nx.Graph) -> None:
    new = _as_tree(got)
    if not all(isinstance(node, int) for node in new.nodes):
        raise Wrong("Give each new node a whole number as its name.")
    if new.root != tree.root or any(new.bags.get(i) != bag for i, bag in tree.bags.items()):
        raise Wrong("Keep the root, and keep every old node with its name and its bag.")
    for node, kids in new.children.items():
        if len(kids) > 2:
            raise Wrong(f"Node {node} still has {len(kids)} children.")
    if broken := new.violation(_graph):
        raise Wrong(f"The new tree breaks {broken}.")
    if new.width > tree.width:
        raise Wrong(f"The width has grown from {tree.width} to {new.width}.")


def judge_shallow_binary(got: Any, tree: TreeDecomposition, _graph: nx.Graph) -> None:
    judge_binary(got, tree, _graph)
    for node, kids in tree.children.items():
        most = max(1, (len(kids) - 1).bit_length())
        for kid in kids:
            if node not in got.path(kid)[-most - 1 :]:
                raise Wrong(
                    f"Node {node} had {len(kids)} children, so each should be at most {most} "
                    f"links below it. Node {kid} is not."
                )
