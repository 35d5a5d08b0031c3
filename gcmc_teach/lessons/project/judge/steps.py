"""The checks of `feasible` and of `step`, both against the definition."""

import random
from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import TooLargeError
from gcmc_teach.exercises.authoring import Part, Wrong, expect, subsets
from gcmc_teach.exercises.judging import failing_on
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.lessons.project.judge.instances import (
    LONG,
    along,
    close_calls,
    decomposed,
    ever_longer,
    long_path,
)
from gcmc_teach.lessons.project.judge.programs import TOP, Bag, Steps, reachable
from gcmc_teach.lessons.project.judge.rules import TYPES, GroupRule
from gcmc_teach.runtime.words import set_text

#: Up to this many vertices, every set is tried.
_SMALL = 9
#: At a bag of two vertices of a path. A design with nothing to spare has about 20.
_MOST_STATES = 400


def _short_paths(rng: random.Random) -> list[list[int]]:
    """Each type alone, each two types on an edge, and some longer paths."""
    pairs = combinations_with_replacement(TYPES, 2)
    paths = [[v] for v in TYPES] + [[u, v + len(TYPES) * (u == v)] for u, v in pairs]
    return paths + [rng.sample(range(15), size) for size in (3, 3, 3, 4, 5) * 4]


def definition_cases(rng: random.Random, rule: GroupRule, **_: Any) -> Iterator[Case]:
    """Every set of some short paths, and sets that are nearly feasible in other graphs."""
    trials = [(g, s) for g in map(nx.path_graph, _short_paths(rng)) for s in subsets(g)]
    for size in (4, 5, 6, 8, 10, 14):
        graph, _tree = decomposed(rng, size, 2, 2)
        trials += [(graph, chosen) for chosen in close_calls(rng, rule, graph, 16)]
    for graph, chosen in sorted(trials, key=lambda trial: len(trial[0])):
        yield {"graph": graph, "chosen": chosen, "_rule": rule}


def judge_definition(got: Any, graph: nx.Graph, chosen: Bag, _rule: GroupRule) -> None:
    expect(got, _rule.allows(graph, chosen), f"The set {_rule.verdict(graph, chosen)}.")


def cases(rng: random.Random, rule: GroupRule, **_: Any) -> Iterator[Case]:
    """Graphs with their decompositions, smallest first, and the sets to try in each."""
    instances = [along(path) for path in (*_short_paths(rng), long_path(rng, rule))]
    for children in (1, 2):
        sizes = [*[3, 4, 4, 5, 5, 6] * 4, 7, 7, 8, 8, _SMALL, 24, 30]
        instances += [decomposed(rng, n, 1 + (k % 4 > 0), children) for k, n in enumerate(sizes)]
    for graph, tree in sorted(instances, key=lambda pair: (len(pair[0]), len(pair[1].nodes))):
        sets = list(subsets(graph)) if len(graph) <= _SMALL else close_calls(rng, rule, graph, 40)
        if len(graph) == LONG:
            sets += ever_longer(rng, rule, list(graph)[::-1])
        yield {"graph": graph, "tree": tree, "sets": sets, "_rule": rule}


def run(
    step: Callable[..., Any], graph: nx.Graph, tree: TreeDecomposition, sets: list[Bag]
) -> tuple[Steps, list[Any]]:
    """The steps, which remember each call, and the state that each set has at the top."""
    steps = Steps(step, graph, tree)
    if len(graph) == LONG:
        _require_few_states(steps)
    return steps, [states.get(TOP) for states in steps.states(sets)]


def _require_few_states(steps: Steps) -> None:
    try:
        counts = [len(table) for table in reachable(steps, _MOST_STATES).values()]
    except TooLargeError:
        found = f"more than {_MOST_STATES} states at one node"
    else:
        early, late = max(counts[: LONG // 2]), max(counts[LONG // 2 :])
        if late <= early:
            return
        found = f"up to {early} states at a node in the lower half, and {late} in the upper"
    with failing_on(graph=f"a path of {LONG} vertices, with one bag for each edge"):
        message = "The number of states must not grow with the graph. What can a state forget?"
        raise Wrong(message, got=found)


def judge(
    got: tuple[Steps, list[Any]],
    graph: nx.Graph,
    tree: TreeDecomposition,
    sets: list[Bag],
    _rule: GroupRule,
) -> None:
    """Raise `Wrong` unless the steps reach the top for exactly the feasible sets."""
    steps, tops = got
    for chosen, top in zip(sets, tops, strict=True):
        if (top is not None) != _rule.allows(graph, chosen):
            verb = "refuse" if top is None else "accept"
            with failing_on(graph=graph, tree=tree, S=chosen):
                raise Wrong(
                    f"Your steps {verb} the set {set_text(chosen)}, which "
                    f"{_rule.verdict(graph, chosen)}.",
                    got="\n".join(repr(steps.trace(chosen)).splitlines()[-12:]),
                    marked=chosen,
                )


def _shape(tree: TreeDecomposition) -> str:
    if any(len(children) == 2 for children in tree.children.values()):
        return "forks"
    return "chains" if tree.width > 1 else "paths"


def _part(name: str, weight: int, shape: str) -> Part:
    """The long path counts for every part, so that a state which never forgets earns none."""
    return Part(
        name, weight, when=lambda graph, tree, **_: _shape(tree) == shape or len(graph) == LONG
    )


PARTS = (
    _part("few states, and the right sets on paths", 3, "paths"),
    _part("and with bags of three vertices", 2, "chains"),
    _part("and at nodes with two children", 5, "forks"),
)
