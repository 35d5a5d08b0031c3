"""The problems for credit of lesson 04, Dominating set."""

import random
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations, product
from typing import Any

import networkx as nx

from gcmc_teach.exercises import steps
from gcmc_teach.exercises.authoring import Construct, Implement, Wrong
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import Pair, as_edges, in_turn, with_data, word
from gcmc_teach.exercises.steps import Bag, Subtree

_TEN = "abcdefghij"
_CHILDREN = {0: [1, 2], 1: [3, 4], 2: [5], 3: [6], 5: [7]}
_CAP = 5


def _dominated(edges: Iterable[Pair], chosen: frozenset[str]) -> frozenset[str]:
    return chosen.union(*(edge for edge in edges if not chosen.isdisjoint(edge)))


def _below(bags: dict[int, str], node: int) -> str:
    return bags[node] + "".join(_below(bags, child) for child in _CHILDREN.get(node, ()))


def _debts(edges: set[Pair], bags: dict[int, str], chosen: str) -> dict[int, str]:
    """The debts of each node's most demanding state."""

    def reach(vertices: str) -> frozenset[str]:
        return _dominated(edges, frozenset(chosen).intersection(vertices))

    return {i: word(reach(_below(bags, i)) & set(bag) - reach(bag)) for i, bag in bags.items()}


def _pairs_in(bags: dict[int, str]) -> list[Pair]:
    return sorted({pair for bag in bags.values() for pair in combinations(bag, 2)})


def _debts_instance(rng: random.Random) -> Case:
    """Three vertices that are owed, six times in all."""
    while True:
        letters = rng.sample(_TEN, len(_TEN))
        bags = {0: word(letters.pop() for _ in range(3))}
        for node, children in _CHILDREN.items():
            for child in children:
                bags[child] = word([*rng.sample(bags[node], 2), letters.pop()])
        chosen, pairs = word(rng.sample(_TEN, 4)), _pairs_in(bags)
        across = [(u, v) for u, v in pairs if (u in chosen) != (v in chosen)]
        options = [[pair for pair in across if v in pair] for v in _TEN if v not in chosen]
        for _ in range(8 * all(options)):
            debts = _debts({rng.choice(one) for one in options}, bags, chosen)
            owed = "".join(debts.values())
            if len(owed) == 6 and len(set(owed)) == 3:
                return {"bags": bags, "chosen": chosen, "debts": debts}


def _has_debts(answer: Any, bags: dict[int, str], chosen: str, debts: dict[int, str]) -> None:
    edges = as_edges(answer, _TEN)
    if stray := edges - set(_pairs_in(bags)):
        raise Wrong(f"No bag holds both ends of your edge {'–'.join(min(stray))}.")
    if missed := set(_TEN) - _dominated(edges, frozenset(chosen)):
        raise Wrong(f'In your graph, the set "{chosen}" does not dominate {min(missed)}.')
    for node, owed in _debts(edges, bags, chosen).items():
        if owed != debts[node]:
            raise Wrong(f'In your graph node {node} has the debts "{owed}", not "{debts[node]}".')


def _is_full(answer: Any, bags: dict[int, str], chosen: str, debts: dict[int, str]) -> None:
    edges = as_edges(answer, _TEN)
    if any(_debts(edges | {pair}, bags, chosen) == debts for pair in set(_pairs_in(bags)) - edges):
        raise Wrong("Your graph has room for another edge that changes no debt.")


DEBTS = Construct(
    id="graph-from-its-debts",
    title="The graph behind the debts",
    difficulty=2,
    for_credit=True,
    context="""
        A set *dominates* its own vertices and their neighbours. Take a set $S$ and a node $i$, and
        let $B$ be the part of $S$ in the bag. The *most demanding state* for $S$ chooses $B$. Its
        *debts* are all the vertices of the bag that $B$ does not dominate, but that some vertex of
        $S$ strictly below the bag does.
    """,
    instance=_debts_instance,
    prompt="""
        The cell below gives a tree with the root 0 and its bags, a set $S$ (`debt_set`), and the
        debts of the most demanding state for $S$ at each node. A set is written as the string of
        its vertices. Find the graph. Give edges on the vertices a to j, as a list such as
        `["ab", "bd"]`, with these two properties. The second counts only if the first holds.

        1. Every edge lies in a bag, $S$ dominates the graph, and each node has exactly these debts.
        2. No edge can be added without breaking the first property.
    """,
    stub=with_data(
        [
            "debt_bags = <<bags>>",
            f"debt_children = {_CHILDREN}",
            'debt_set = "<<chosen>>"',
            "debts = <<debts>>",
        ],
        "debt_edges",
    ),
    hints=[
        "Draw the tree, and follow one owed vertex down it. In which bag does it meet the chosen "
        "neighbour that pays for it?",
        "Sort the pairs within bags into three kinds: with no chosen end, with one, and with two. "
        "Which kinds can change a debt?",
    ],
    parts=in_turn(("the debts", 2, _has_debts), ("no edge can be added", 1, _is_full)),
)


def _rule(rng: random.Random) -> Case:
    sigma, rho = (set(rng.sample(range(_CAP + 1), rng.randint(2, 4))) for _ in range(2))
    return {"sigma": sigma, "rho": rho}


def _counts(graph: nx.Graph, bag: Bag, chosen: Bag) -> tuple[Bag, dict[int, int]]:
    counts = {v: min(len((chosen - bag).intersection(graph[v])), _CAP) for v in sorted(bag)}
    return chosen & bag, counts


def _hang(scene: Subtree, child: int, v: int, count: int) -> None:
    """Give a vertex of a child's bag more chosen neighbours, strictly below that bag."""
    for _ in range(count):
        scene.graph.add_edge(v, new := len(steps.VERTICES) + len(scene.graph))
        scene.below[child].add(new)
        scene.chosen.add(new)


def _counting_scenes(rng: random.Random) -> Iterator[Subtree]:
    """Random scenes, and one for each verdict that a rule gives on a vertex that leaves."""
    for children, inside, total in product((1, 2), (False, True), range(_CAP + 3)):
        scene = steps.random_scene(rng, children, leaving=0)
        scene.chosen = scene.chosen | {0} if inside else scene.chosen - {0}
        neighbours = sorted(scene.chosen.intersection(scene.graph[0]))
        scene.chosen -= set(neighbours[total:])
        holder = next(k for k, bag in enumerate(scene.child_bags) if 0 in bag)
        _hang(scene, holder, 0, total - len(neighbours))
        yield scene
    for children in (0,) * 4 + (1, 2, 2) * 25:
        scene = steps.random_scene(rng, children)
        for child, bag in enumerate(scene.child_bags):
            for v in sorted(bag):
                _hang(scene, child, v, rng.choice([0, 0, 0, 1, 3, 4]))
        yield scene


def _counting_cases(rng: random.Random, sigma: set[int], rho: set[int]) -> Iterator[Case]:
    def fault_of(scene: Subtree) -> str:
        for v in scene.leaving:
            count = min(len(scene.chosen.intersection(scene.graph[v])), _CAP)
            if count not in (sigma if v in scene.chosen else rho):
                side = "chosen" if v in scene.chosen else "not chosen"
                return (
                    f"the vertex {v} leaves the bags here. It is {side}, and its number of chosen "
                    f"neighbours in all is {count}{' or more' * (count == _CAP)}"
                )
        return ""

    return steps.cases_from(_counting_scenes(rng), _counts, fault_of)


COUNTING = Implement(
    id="sigma-rho-domination",
    aim="write transitions for states that carry an obligation",
    title="Domination with counting",
    difficulty=3,
    for_credit=True,
    context="""
        $V_i$ is the set of vertices in the bags at or below node $i$. Those that are not in the
        bag of $i$ are *strictly below* it. All the neighbours of such a vertex are in $V_i$.
    """,
    instance=_rule,
    prompt="""
    A dominating set asks that each vertex outside it has at least one chosen neighbour. Your
    constraint is more particular. Count the neighbours of a vertex that are in $S$, and let 5 stand
    for "five or more".

    - For a vertex in $S$, the count must be in σ = `<<sigma>>`.
    - For a vertex outside $S$, the count must be in ρ = `<<rho>>`.

    A partial solution is a set $S$ within $V_i$ that meets this rule at every vertex strictly below
    the bag. Its state is the pair `(chosen, counts)`. Here `chosen` is the part of $S$ in the bag.
    `counts` is a dict that gives, for each vertex of the bag, how many of its neighbours in $S$ are
    *strictly below the bag*. Again 5 stands for "five or more".
    """
    + steps.ARGUMENTS
    + """
    Write `counting_state`. It returns the node's state, or `None` if the union of `chosen` and the
    children's partial solutions is not a partial solution for the node.
    """,
    stub='''
        def counting_state(graph, bag, chosen, child_bags, child_states):
            """The node's (chosen, counts), or None."""
            raise NotImplementedError
    ''',
    hints=[
        "A vertex that is in a child's bag and not in the node's will get no more neighbours, so "
        "its rule is tested now. Which of its chosen neighbours does the child's count leave out?",
        "If such a vertex is chosen, it is strictly below the node's bag, although it was not "
        "strictly below the child's.",
    ],
    cases=_counting_cases,
    judge=partial(steps.judge_state, ("chosen", "counts")),
    parts=steps.PARTS,
)
