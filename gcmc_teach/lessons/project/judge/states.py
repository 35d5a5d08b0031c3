"""The check of `state_of`. It knows no right design, and asks only what any design must do.

Two partial solutions with one state must be completed by the same things, and on a long path the
states must stop being new.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import networkx as nx

from gcmc_teach.exercises.authoring import Part, Wrong
from gcmc_teach.exercises.judging import failing_on
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.showing import show
from gcmc_teach.lessons.project.judge.instances import (
    LONG,
    ever_longer,
    long_path,
    mended,
    random_set,
    with_members,
)
from gcmc_teach.lessons.project.judge.programs import Bag, checked_state
from gcmc_teach.lessons.project.judge.rules import TYPES, GroupRule

Edges = tuple[tuple[int, int], ...]

#: The vertices below the bag come from the first range, and those above it from the second.
_BELOW, _ABOVE, _FAR_ABOVE = range(10, 50), range(50, 70), range(1000, 1020)


class Half(NamedTuple):
    """What lies on one side of a bag: vertices, edges, and the part of S among those vertices."""

    vertices: tuple[int, ...]
    edges: Edges
    chosen: Bag


def _grown(rng: random.Random, bag: Sequence[int], names: range, count: int) -> nx.Graph:
    graph = nx.empty_graph(bag)
    for v in rng.sample(names, count):
        ends = rng.sample(list(graph), min(len(graph), rng.choice([1, 1, 2])))
        graph.add_edges_from((u, v) for u in ends)
    return graph


def _half(graph: nx.Graph, chosen: Bag) -> Half:
    return Half(tuple(graph), tuple(graph.edges), chosen)


def _above(rng: random.Random, rule: GroupRule, bag: Sequence[int], names: range) -> list[Half]:
    """Rests of a graph, smallest first. Each new vertex is on the side that has the groups."""
    sizes = [0, *(rng.randint(1, len(bag) + 1) for _ in range(20 * len(bag)))]
    graphs = (_grown(rng, bag, names, size) for size in sorted(sizes))
    return [_half(g, with_members(rule, g, set(g)).difference(bag)) for g in graphs]


def _below(rng: random.Random, rule: GroupRule, bag: Sequence[int]) -> Iterator[Half]:
    edges = [pair for pair in combinations(bag, 2) if rng.random() < 0.3]
    for size in sorted([0, 0, *[1, 1, 2, 2, 3, 3, 4, 6] * (6 + 2 * len(bag)), *[25] * 6]):
        graph = _grown(rng, bag, _BELOW, size)
        graph.add_edges_from(edges)
        chosen = random_set(rng, rule, graph)
        yield _half(graph, mended(rule, graph, chosen, set(bag)) if size > 3 else chosen)


def cases(rng: random.Random, rule: GroupRule, **_: Any) -> Iterator[Case]:
    """For each of some bags, many partial solutions below it. Then a long path."""
    bags = [[v] for v in TYPES] + [sorted(rng.sample(range(10), k)) for k in (2, 2, 2, 2, 3, 3)]
    for bag in bags:
        below, above = list(_below(rng, rule, bag)), _above(rng, rule, bag, _ABOVE)
        yield {"bag": frozenset(bag), "below": below, "_above": above, "_rule": rule}
    path = nx.path_graph(order := long_path(rng, rule))
    below = [_half(path, chosen) for chosen in ever_longer(rng, rule, order)]
    above = _above(rng, rule, order[:1], _FAR_ABOVE)
    yield {"bag": frozenset(order[:1]), "below": below, "_above": above, "_rule": rule}


def _graph(*halves: Half) -> nx.Graph:
    graph = nx.empty_graph(sorted({v for half in halves for v in half.vertices}))
    graph.add_edges_from(edge for half in halves for edge in half.edges)
    return graph


def run(state_of: Callable[..., Any], bag: Bag, below: list[Half]) -> list[Any]:
    """The state of each partial solution."""
    states = []
    for vertices, edges, chosen in below:
        graph = _graph(Half(vertices, edges, chosen))
        with failing_on(graph=graph, bag=bag, chosen=chosen):
            states.append(checked_state(state_of(graph.copy(), bag, chosen), chosen & bag))
    return states


def _completions(rule: GroupRule, below: Half, above: list[Half]) -> list[bool]:
    lower = nx.to_dict_of_lists(_graph(below))
    found = []
    for rest in above:
        whole = dict(lower)
        for u, v in rest.edges:
            whole[u], whole[v] = [*whole.get(u, ()), v], [*whole.get(v, ()), u]
        found.append(rule.allows(whole, below.chosen | rest.chosen))
    return found


def _going_on(rest: Half) -> str:
    if not rest.edges:
        return "Suppose that the graph has nothing more."
    joins = f"{show(rest.chosen)} in S" if rest.chosen else "no new vertex in S"
    return f"Suppose that the graph goes on with the edges {show(list(rest.edges))}, and {joins}."


def _then(rule: GroupRule, below: Half, rest: Half) -> str:
    return rule.verdict(_graph(below, rest), below.chosen | rest.chosen)


def judge(
    got: list[Any], bag: Bag, below: list[Half], _above: list[Half], _rule: GroupRule
) -> None:
    """Raise `Wrong` if a state forgets something that matters, or if the states never end."""
    first: dict[Any, tuple[Half, list[bool]]] = {}
    for half, state in zip(below, got, strict=True):
        works = _completions(_rule, half, _above)
        if state is None and any(works):
            rest = _above[works.index(True)]
            with failing_on(graph=_graph(half), bag=bag, chosen=half.chosen):
                message = f"This set is refused too soon. {_going_on(rest)} Then S"
                raise Wrong(f"{message} {_then(_rule, half, rest)}.", got="None")
        other, theirs = first.setdefault(state, (half, works))
        if theirs != works:
            rest = next(r for r, a, b in zip(_above, works, theirs, strict=True) if a != b)
            pair = {"first graph": _graph(other), "first set": other.chosen, "bag": bag}
            with failing_on(**pair, **{"second graph": _graph(half), "second set": half.chosen}):
                raise Wrong(
                    f"These two sets get the same state, and yet they are not alike. "
                    f"{_going_on(rest)} Then the first {_then(_rule, other, rest)}. The second "
                    f"{_then(_rule, half, rest)}.",
                    got=f"{show(state)}, for both",
                    marked=other.chosen,
                )
    if _is_long(below) and (new := [s for s in got[LONG // 2 :] if s not in got[: LONG // 2]]):
        with failing_on(graph=f"a path of {LONG} vertices, with one end in the bag"):
            raise Wrong(
                f"The number of states must not grow with the graph. Here {LONG - 1} sets, in "
                f"which the bag's group gets ever longer, have {len(set(got))} states, and new "
                "ones keep coming. What can the state forget?",
                got=f"a late new state: {show(new[0], 200)}",
            )


def _is_long(below: list[Half], **_: Any) -> bool:
    return len(below[0].vertices) == LONG


def _part(name: str, weight: int, *sizes: int) -> Part:
    """The long path counts for every part, so that a state which never forgets earns none."""
    return Part(name, weight, when=lambda bag, below, **_: len(bag) in sizes or _is_long(below))


PARTS = (
    _part("few states, which know enough at a bag of one vertex", 1, 1),
    _part("and at a bag of two or three", 1, 2, 3),
)
