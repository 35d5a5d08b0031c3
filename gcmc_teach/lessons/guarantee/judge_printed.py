"""The check of `end-to-end`, which joins the earlier lessons' parts round the printed LP.

The check always supplies the worked solutions as the parts, so it judges the joining alone.
"""

import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.constraints import get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.authoring import Part, Wrong, as_set, expect, reference
from gcmc_teach.figures import set_text
from gcmc_teach.lessons.transitions import TRANSITION_EXERCISES
from gcmc_teach.pipeline import solve

#: With this many runs, a frequency is within the tolerance but for one chance in millions.
_RUNS, _TOLERANCE = 200, 0.19


def cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    """Paths under each constraint, two broken decompositions, and a fractional optimum."""

    def case(graph: nx.Graph, tree: TreeDecomposition, name: str, low: int = 1) -> dict[str, Any]:
        weights = {pair: rng.randint(low, 9) for pair in combinations(graph, 2)}
        return {"graph": graph, "tree": tree, "weights": weights, "name": name}

    chain = TreeDecomposition({0: "ab", 1: "bc"}, {0: [1]})
    fork = TreeDecomposition({0: "b", 1: "ab", 2: "bc", 3: "cd"}, {0: [1, 2], 2: [3]})
    for name in TRANSITION_EXERCISES:
        yield case(nx.path_graph("abc"), chain, name)
    yield case(nx.cycle_graph("abc"), chain, "independent_set")
    yield case(nx.path_graph("abcd"), chain, "connected")
    for name in rng.sample(list(TRANSITION_EXERCISES), 2):
        yield case(nx.path_graph("abcd"), fork, name)
    bags = dict.fromkeys(range(5), "") | {5: "a", 6: "b", 7: "c"}
    apart = TreeDecomposition(bags, {0: [1, 2], 1: [5], 2: [3, 4], 3: [6], 4: [7]})
    yield case(nx.empty_graph("abc"), apart, "independent_set", low=5)


def run(answer: Callable[..., Any], graph: Any, tree: Any, weights: Any, name: str) -> Any:
    """Call the answer. Return its outcome, the ids of the parts that ran, and any faulty draw.

    A draw with the wrong history does not stop the answer, whose LP value may still be right.
    """
    used: set[str] = set()
    fault: Wrong | None = None

    def watched(exercise_id: str) -> Callable[..., Any]:
        part = reference(exercise_id)

        def call(*arguments: Any, **named: Any) -> Any:
            nonlocal fault
            used.add(exercise_id)
            if exercise_id == "rounding-step":
                fault = fault or _history_fault(tree, *arguments, **named)
                if fault:
                    return _any_draw(*arguments, **named)
            return part(*arguments, **named)

        return call

    ids = ["validate-decomposition", *TRANSITION_EXERCISES.values()]
    parts = {one: watched(one) for one in [*ids, "lp-constraints", "rounding-step"]}
    try:
        outcome = answer(parts, graph, tree, weights, name, _RUNS, random.Random(0))
    except Exception as error:
        if fault:
            raise fault from None
        if not isinstance(error, ValueError) or tree.violation(graph) is None:
            raise
        outcome = error
    return outcome, used, fault


def _history_fault(
    tree: Any, y: Any, history: Any, children: Any, *_: Any, **__: Any
) -> Wrong | None:
    if children:
        wanted = set(tree.history_nodes(children[0])) - set(children)
        if set(history) != wanted:
            return Wrong(
                f"The draw of the nodes {set_text(children)} was given the wrong history.",
                expected=f"states for the nodes {set_text(wanted)}",
                got=f"states for the nodes {set_text(history)}",
            )
    return None


def _any_draw(y: Any, history: Any, children: Any, combinations: Any, spin: Any) -> Any:
    return next(iter(combinations))


def judge(got: Any, graph: Any, tree: Any, weights: Any, name: str, runs: bool = True) -> None:
    """Raise `Wrong` unless the answer used each part, and agrees with `solve`."""
    outcome, used, fault = got
    if fault and runs:
        raise fault
    needed = ["validate-decomposition"]
    if not (broken := tree.violation(graph)):
        needed += [TRANSITION_EXERCISES[name], "lp-constraints", *["rounding-step"] * runs]
    for exercise_id in needed:
        if exercise_id not in used:
            raise Wrong(f"`parts[{exercise_id!r}]` was never used.", got=outcome)
    if broken:
        if not isinstance(outcome, ValueError) or str(outcome) != broken.axiom:
            wanted = f"ValueError({broken.axiom!r})"
            raise Wrong("This tree breaks an axiom.", expected=wanted, got=outcome)
        return
    if not isinstance(outcome, tuple | list) or len(outcome) != 2:
        raise Wrong("Return two things: the LP's value, and the list of sets.", got=outcome)
    result = solve(graph, weights, name, relaxation="paper", decomposition=tree)
    expect(outcome[0], result.upper_bound, "That should be the LP's value.")
    if not runs:
        return
    sets = [as_set(chosen, within=graph) for chosen in outcome[1]]
    expect(len(sets), _RUNS, "That is the number of sets, which should be `count`.")
    for chosen in dict.fromkeys(sets):
        if not get_constraint(name).is_feasible(graph, chosen):
            raise Wrong(f"{set_text(chosen)} is not feasible.", got=chosen, marked=chosen)
    _judge_cuts(sets, weights, result)


def _judge_cuts(sets: list[frozenset[Any]], weights: Any, result: Any) -> None:
    tree = result.decomposition
    if tree.history_nodes(tree.nodes[-1]) == tree.nodes:  # Then every run is optimal.
        for chosen in dict.fromkeys(sets):
            cut = sum(c for (u, v), c in weights.items() if (u in chosen) != (v in chosen))
            message = f"That is the cut of {set_text(chosen)}. Is every node's choice in it?"
            expect(cut, result.upper_bound, message, marked=chosen)
        return
    for u, v in weights:
        share = sum((u in chosen) != (v in chosen) for chosen in sets) / len(sets)
        message = f"That is the share of runs that cut {u}, {v}. Each draw needs a fresh spin."
        expect(share, result.cut_probability(u, v), message, tolerance=_TOLERANCE)


def _is_sound(graph: Any, tree: Any, **_: Any) -> bool:
    return tree.violation(graph) is None


PARTS = (
    Part("a broken decomposition is refused", when=lambda **case: not _is_sound(**case)),
    Part("the LP's value", 2, judge=partial(judge, runs=False), when=_is_sound),
    Part("the runs of Algorithm 1", 3, when=_is_sound),
)
