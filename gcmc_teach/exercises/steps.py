"""The check behind the problems for credit that ask for one step of a dynamic program.

A case is a set in the whole graph below a node. The states of the node and of its children are read
from that set by their definition. The answer sees only the bags, and has to find the node's state.
"""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.exercises.authoring import Part, Wrong, expect
from gcmc_teach.exercises.kinds import Case

Bag = frozenset[int]

VERTICES = range(13)

ARGUMENTS = """
    Every partial solution has exactly one state here, so the children's states and the node's own
    choice settle the node's state. Your function finds it, from these arguments.

    | argument | what it is |
    |---|---|
    | `graph` | the graph on the vertices of the node's bag and its children's bags, and no others |
    | `bag` | the node's bag $X_i$, as a frozenset of whole numbers |
    | `chosen` | the vertices of `bag` that are in $S$, as a frozenset |
    | `child_bags` | a tuple with the bags of the children: none, one or two |
    | `child_states` | a tuple with their states, which agree with `chosen` on shared vertices |
"""


@dataclass
class Subtree:
    """The graph on V_i, the bags, the vertices at or below each child, and a set."""

    graph: nx.Graph
    bag: Bag
    child_bags: list[Bag]
    below: list[set[int]]
    chosen: set[int]

    @property
    def leaving(self) -> list[int]:
        """The vertices that are in a child's bag and not in the node's."""
        return sorted(frozenset().union(*self.child_bags) - self.bag)


def random_scene(rng: random.Random, children: int, leaving: int | None = None) -> Subtree:
    """A small scene. If `leaving` is given, that vertex alone leaves, from a random child."""
    unused = [v for v in rng.sample(VERTICES, len(VERTICES)) if v != leaving]
    bag = [unused.pop() for _ in range(rng.randint(1, 3))]
    graph = nx.empty_graph(bag)
    graph.add_edges_from(pair for pair in combinations(bag, 2) if rng.random() < 0.3)
    scene, holder = Subtree(graph, frozenset(bag), [], [], set()), rng.randrange(children or 1)
    for child in range(children):
        own = [v for v in bag if rng.random() < 0.75]
        new = [leaving] * (child == holder) if leaving is not None else []
        new += [unused.pop() for _ in range(rng.randint(0, 2) if leaving is None else 0)]
        scene.child_bags.append(frozenset(own + new))
        for v in new + [unused.pop() for _ in range(rng.randint(0, 3))]:
            graph.add_node(v)
            graph.add_edges_from((u, v) for u in own if rng.random() < 0.45)
            own.append(v)
        scene.below.append(set(own))
    share = rng.choice([0.4, 0.6, 0.85])
    scene.chosen = {v for v in graph if rng.random() < share}
    return scene


def cases_from(
    scenes: Iterable[Subtree],
    state_of: Callable[[nx.Graph, Bag, Bag], Any],
    fault_of: Callable[[Subtree], str],
) -> Iterator[Case]:
    """The cases, smallest first. `fault_of` says why the set is refused at this node, if it is."""
    for scene in sorted(scenes, key=lambda s: (len(s.child_bags), len(s.graph))):
        whole, chosen = scene.graph, frozenset(scene.chosen)
        yield {
            "graph": _induced(whole, scene.bag.union(*scene.child_bags)),
            "bag": scene.bag,
            "chosen": chosen & scene.bag,
            "child_bags": tuple(scene.child_bags),
            "child_states": tuple(
                state_of(_induced(whole, below), bag, chosen & below)
                for bag, below in zip(scene.child_bags, scene.below, strict=True)
            ),
            "_state": state_of(whole, scene.bag, chosen),
            "_fault": fault_of(scene),
        }


def _induced(graph: nx.Graph, vertices: Iterable[int]) -> nx.Graph:
    part = nx.empty_graph(sorted(vertices))
    part.add_edges_from((u, v) for u, v in graph.edges if u in part and v in part)
    return part


def judge_refusal(got: Any, chosen: Bag, _fault: str, **_: Any) -> None:
    """Raise `Wrong` unless the answer is None exactly when it should be."""
    if _fault and got is not None:
        raise Wrong(f"This should be refused, because {_fault}.", expected="None", marked=chosen)
    if got is None and not _fault:
        message = "Your function returned None, but nothing here breaks your constraint."
        raise Wrong(message, expected="a state", marked=chosen)


def judge_state(names: tuple[str, str], got: Any, _state: tuple[Any, Any], **case: Any) -> None:
    """Raise `Wrong` unless the answer is the node's state, whose two items have these names."""
    judge_refusal(got, **case)
    if got is None:
        return
    if not isinstance(got, tuple | list) or len(got) != 2:
        raise Wrong(f"Return None or a pair `({', '.join(names)})`.", marked=case["chosen"])
    for name, item, wanted in zip(names, got, _state, strict=True):
        try:
            expect(item, wanted)
        except Wrong as wrong:
            message = f"`{name}` is not right. {wrong}"
            raise Wrong(message, expected=_state, marked=case["chosen"]) from None


def with_children(name: str, weight: int, *counts: int) -> Part:
    """The part for the nodes with these numbers of children."""
    return Part(name, weight, when=lambda child_bags, **_: len(child_bags) in counts)


def _none_leaves(bag: Bag, child_bags: tuple[Bag, ...], **_: Any) -> bool:
    return all(child_bag <= bag for child_bag in child_bags)


#: The parts of a problem in which the drawn rule decides what is refused. The first is small,
#: since it may not depend on the rule, and then a friend's function earns it.
PARTS = (
    Part("nodes whose bag holds all of their children's bags", 1, when=_none_leaves),
    Part("None is returned exactly when it should be", 5, judge=judge_refusal),
    with_children("the state, at a node with at most one child", 3, 0, 1),
    with_children("the state, at a node with two children", 3, 2),
)
