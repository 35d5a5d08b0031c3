"""What several problems for credit share: their graphs, their parts, and readers of an answer."""

import random
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.exercises.judging import Wrong, as_number, as_set
from gcmc_teach.exercises.kinds import Construct
from gcmc_teach.exercises.parts import Part
from gcmc_teach.exercises.showing import show

Pair = tuple[Any, Any]
Table = dict[frozenset[str], float]

TOLERANCE = 1e-6

CUT = """
    Weights are given as a dict from pairs of vertices to numbers, and none may be negative. Any
    pair may have a weight, whether or not it is an edge. The *cut* of a set is the total weight of
    the pairs with exactly one end in the set.
"""

LETTERS = """
    A set of vertices is written as the string of its letters, such as `"ad"`, and the empty set as
    `""`. A frozenset will do as well. Entries that are 0 may be left out.
"""

EXACT = """
    Numbers are compared to within 0.000001, so let Python work out any that are not short decimals.
"""


def with_data(data: Iterable[str], *names: str) -> str:
    """A stub that holds the student's data, so that a friend's cell brings the friend's data."""
    note = "# Your data. The check has its own copy, so changing these lines gains nothing."
    return "\n".join([note, *data, "", *(f"{name} = ..." for name in names)])


def planted(problem: Construct, *, id: str, aim: str, plant: Callable[..., Any]) -> Construct:
    """The same question, dealt from a planted answer. The old id keeps its variants."""
    return replace(problem, id=id, variant="", aim=aim, plant=plant)


def in_turn(*steps: tuple[str, int, Callable[..., None]]) -> list[Part]:
    """Parts, from names, weights and judges, of which each needs all those before it."""

    def up_to(count: int, /, *answers: Any, **given: Any) -> None:
        for _, _, judge in steps[:count]:
            judge(*answers, **given)

    return [Part(name, w, judge=partial(up_to, k + 1)) for k, (name, w, _) in enumerate(steps)]


def require(value: float, wanted: float, what: str) -> None:
    """Raise `Wrong` unless a number that follows from the answer is the one that was asked for."""
    if abs(value - wanted) > TOLERANCE:
        raise Wrong(f"{what} is {value:.9g}, and it should be {wanted:.9g}.")


def connected_edges(rng: random.Random, vertices: int, edges: int) -> list[Pair]:
    """The edges of a random connected graph on 0, 1, ..., in which no degree is above 4."""
    while True:
        order = rng.sample(range(vertices), vertices)
        graph = nx.Graph((order[k], rng.choice(order[:k])) for k in range(1, vertices))
        while graph.number_of_edges() < edges:
            graph.add_edge(*rng.sample(order, 2))
        if max(degree for _, degree in graph.degree) <= 4:
            return sorted((min(edge), max(edge)) for edge in graph.edges)


def word(vertices: Iterable[str]) -> str:
    """A set of letters as a string."""
    return "".join(sorted(vertices))


def cut(weights: Mapping[Pair, float], chosen: Set[Any]) -> float:
    """The weight of the pairs with exactly one end in the set."""
    return sum(w for (u, v), w in weights.items() if (u in chosen) != (v in chosen))


def independent(edges: Iterable[Sequence[Any]], chosen: Set[Any]) -> bool:
    """Whether no edge has both ends in the set."""
    return not any(u in chosen and v in chosen for u, v in edges)


def marginal(table: Mapping[frozenset[str], float], window: Iterable[str]) -> Table:
    """The distribution of the part of a random set that lies in the window."""
    found: Table = {}
    for chosen, chance in table.items():
        seen = chosen.intersection(window)
        found[seen] = found.get(seen, 0) + chance
    return found


def difference(one: Table, other: Table) -> frozenset[str] | None:
    """The first set to which two tables give different chances, if there is one."""
    keys = sorted(one.keys() | other.keys(), key=word)
    return next((s for s in keys if abs(one.get(s, 0) - other.get(s, 0)) > TOLERANCE), None)


def as_dict(value: Any, example: str) -> Mapping[Any, Any]:
    """The answer, if it is a dict."""
    if value is ...:
        raise Wrong("This part is not attempted yet.")
    if not isinstance(value, Mapping):
        raise Wrong(f"Expected a dict, such as `{example}`, but got a {type(value).__name__}.")
    return value


def is_collection(value: Any) -> bool:
    """Whether the value can stand for a list."""
    return isinstance(value, Iterable) and not isinstance(value, str | Mapping)


def as_letters(value: Any, within: Iterable[str]) -> frozenset[str]:
    """A set of vertices, from a string of letters or any collection."""
    return as_set(list(value) if isinstance(value, str) else value, within)


def as_pair(key: Any, vertices: Collection[Any]) -> Pair:
    """Two different vertices, in order."""
    ends = list(key) if isinstance(key, Iterable) else []
    if len(ends) != 2 or len(known := sorted(v for v in vertices if v in ends)) != 2:
        raise Wrong(f"{show(key)} is not a pair of two different vertices.")
    return known[0], known[1]


def as_edges(value: Any, vertices: Collection[Any]) -> set[Pair]:
    """The edges of an answer, which is a list of pairs or a graph."""
    pairs = value.edges() if isinstance(value, nx.Graph) else value
    if not isinstance(value, nx.Graph) and not is_collection(value):
        raise Wrong('Give the edges as a list of pairs, such as `["ab", "bd"]`.')
    return {as_pair(pair, vertices) for pair in sorted(as_set(list(pairs)), key=show)}


def as_weights(value: Any, vertices: Collection[Any], whole: bool = True) -> dict[Pair, float]:
    """The positive weights of an answer, each under a sorted pair."""
    weights: dict[Pair, float] = {}
    for key, weight in as_dict(value, show({next(combinations(vertices, 2)): 2})).items():
        if (pair := as_pair(key, vertices)) in weights:
            raise Wrong(f"The pair {pair} is listed twice. List it in one order only.")
        number = as_number(weight)
        if not 0 <= number <= 10**6 or (whole and not number.is_integer()):
            kind = "whole number" if whole else "number"
            raise Wrong(f"The weight of {pair} must be a {kind} from 0 to a million.")
        weights[pair] = int(number) if whole else number
    return {pair: weight for pair, weight in weights.items() if weight}


def as_chances(value: Any, read: Callable[[Any], Any], example: str, name: str) -> dict[Any, float]:
    """The positive entries of a distribution, under the keys that `read` makes of the answer's."""
    chances: dict[Any, float] = {}
    for key, entry in as_dict(value, example).items():
        if (chance := as_number(entry)) < -1e-9:
            raise Wrong(f"In {name}, the chance of {show(key)} is negative.")
        if (outcome := read(key)) in chances:
            raise Wrong(f"In {name}, {show(key)} is listed twice.")
        chances[outcome] = chance
    require(sum(chances.values()), 1, f"The sum of the chances in {name}")
    return {outcome: chance for outcome, chance in chances.items() if chance > 1e-9}


def as_table(value: Any, window: Iterable[str], name: str = "your answer") -> Table:
    """A distribution on the subsets of a window."""
    return as_chances(value, partial(as_letters, within=window), '{"": 0.5, "a": 0.5}', name)


def as_tree(value: Any, nodes: range) -> nx.DiGraph:
    """A rooted tree on exactly these nodes, from a dict of each node's children."""
    tree = nx.empty_graph(nodes, nx.DiGraph)
    for node, children in as_dict(value, "{0: [1, 2], 1: [3]}").items():
        if not is_collection(children):
            raise Wrong(f"Give the children of node {show(node)} as a list.")
        as_set([node, *(children := list(children))], nodes)
        tree.add_edges_from((node, child) for child in children)
    if shared := [node for node, parents in tree.in_degree if parents > 1]:
        raise Wrong(f"Node {shared[0]} has more than one parent.")
    if len(roots := [node for node, parents in tree.in_degree if not parents]) > 1:
        raise Wrong(f"The nodes {roots} have no parent. A tree has just one such node, its root.")
    if not nx.is_arborescence(tree):
        raise Wrong("Some node is below itself, so this is not a tree.")
    return tree


def require_binary(tree: nx.DiGraph) -> None:
    """Raise `Wrong` if a node has more than two children."""
    for node, count in tree.out_degree:
        if count > 2:
            raise Wrong(f"Node {node} has {count} children, and a binary tree allows two.")


def require_depth(tree: nx.DiGraph, most: int) -> None:
    """Raise `Wrong` if the tree is deeper than this."""
    if (depth := nx.dag_longest_path_length(tree)) > most:
        raise Wrong(f"Your tree has depth {depth}, and it should have at most {most}.")
