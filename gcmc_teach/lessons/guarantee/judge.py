"""The check of `whole-program`. It supplies the worked solutions as the parts, and watches them."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx

from gcmc_teach.exercises.authoring import Wrong, as_set, expect, reference
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lessons.decompositions import DECOMPOSITION_PARTS
from gcmc_teach.lessons.guarantee import ALL_PARTS
from gcmc_teach.lessons.transitions import TABLE_PARTS, TRANSITION_EXERCISES
from gcmc_teach.runtime.words import set_text


def cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    """A path under each constraint, and then stars, on which the runs differ."""
    instances = [(nx.path_graph(3), name, 2) for name in TRANSITION_EXERCISES]
    instances += [(make_graph("star", size), "independent_set", 12) for size in (6, 7, 8)]
    for graph, constraint, count in instances:
        weights = random_weights(graph, rng.randrange(1000))
        yield {"graph": graph, "weights": weights, "constraint": constraint, "count": count}


def run(answer: Callable[..., Any], graph: Any, weights: Any, constraint: str, count: int) -> Any:
    """What the answer returns, and what each part returned whenever it was called."""
    calls: dict[str, list[Any]] = defaultdict(list)

    def watched(exercise_id: str) -> Callable[..., Any]:
        part = reference(exercise_id)

        def call(*arguments: Any, **named: Any) -> Any:
            calls[exercise_id].append(outcome := part(*arguments, **named))
            return outcome

        return call

    parts = {name: watched(name) for name in ALL_PARTS if name != "whole-program"}
    return answer(parts, graph, weights, constraint, count, random.Random(0)), calls


def judge(got: Any, graph: Any, weights: Any, constraint: str, count: int) -> None:
    """Raise `Wrong` unless every stage ran, and the LP's value came back with the best run."""
    outcome, calls = got
    if not isinstance(outcome, tuple | list) or len(outcome) != 2:
        raise Wrong("Return two things: the LP's value, and the best set.", got=outcome)
    for name in (*DECOMPOSITION_PARTS, TRANSITION_EXERCISES[constraint], *TABLE_PARTS, "lp-build"):
        if name not in calls:
            raise Wrong(f"Your part `{name}` never ran. Is its stage missing?", got=outcome)
    if len(calls["lp-build"]) > 1:
        raise Wrong("The LP was built more than once. All the runs can share it.", got=outcome)
    [(problem, _)], sets = calls["lp-build"], calls["rounding-run"]
    expect(len(sets), count, "That is the number of runs, which should be `count`.")
    advice = "The first result should be the LP's value."
    expect(outcome[0], problem.objective.value(), advice, tolerance=1e-4)

    def cut(chosen: frozenset[Any]) -> float:
        return sum(c for (u, v), c in weights.items() if (u in chosen) != (v in chosen))

    found, best = as_set(outcome[1], within=graph), max(sets, key=cut)
    if found not in sets or cut(found) < cut(best):
        raise Wrong(
            f"{set_text(found)} is not the best of the {count} runs.",
            expected=f"{set_text(best)}, which cuts {cut(best):g}",
            got=f"{set_text(found)}, which cuts {cut(found):g}",
            marked=found,
        )
