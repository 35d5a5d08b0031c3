"""The checks of the reader's LP and rounding, first as in their lessons and then on the project.

The tables come from the stand-in, so a mistake in `step` costs nothing here.
"""

import random
from typing import Any

from gcmc_teach.exercises.authoring import Wrong, as_set, expect, reference
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lessons.building_the_lp import LP_PARTS, solve_with
from gcmc_teach.lessons.conditional_rounding import ROUNDING_PARTS
from gcmc_teach.lessons.project.judge.programs import SteppedConstraint
from gcmc_teach.lessons.project.judge.rules import GroupRule
from gcmc_teach.tables import Tables, build_tables


def _with(exercise_id: str, answer: Any) -> dict[str, Any]:
    """The package's parts with this one in its place, if it passes its lesson's check."""
    if answer is ...:
        raise Wrong("This part is not attempted yet.")
    if not (report := run_check(find(exercise_id), [answer])).passed:
        raise Wrong(f"It fails the check of its lesson. {report.message}")
    return _usual() | {exercise_id: answer}


def _usual() -> dict[str, Any]:
    return {name: reference(name) for name in (*LP_PARTS, *ROUNDING_PARTS)}


def _instance(rule: GroupRule) -> tuple[Tables, Any]:
    graph = make_graph("tree", 9)
    return build_tables(graph, SteppedConstraint(rule.allows)), random_weights(graph)


def judge_lp(build_lp: Any, _: Any, rule: GroupRule, **__: Any) -> None:
    mine, wanted = (
        solve_with(p, *_instance(rule)) for p in (_with("lp-build", build_lp), _usual())
    )
    expect(mine.value, wanted.value, "That is the LP's value under your constraint.")


def judge_rounding(_: Any, draw_set: Any, rule: GroupRule, **__: Any) -> None:
    parts, (tables, weights) = _with("rounding-run", draw_set), _instance(rule)
    lp = solve_with(parts, tables, weights)
    for seed in range(20):
        chosen = as_set(draw_set(parts, tables, lp.y, random.Random(seed)), tables.graph)
        if not rule.allows(tables.graph, chosen):
            raise Wrong(f"A set that it drew {rule.verdict(tables.graph, chosen)}.")
