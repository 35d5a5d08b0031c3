"""The check of `sa-agreement-rows`: do the rows allow just the distributions that agree?"""

import random
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import pulp

from gcmc_teach.exercises.authoring import Wrong, subsets
from gcmc_teach.exercises.polytope import Polytope, add_rows
from gcmc_teach.exercises.showing import show
from gcmc_teach.lessons.building_the_lp.variables import Assignment

#: How often an answer may look through the window at each outcome of `large`.
_LOOKS = 8


def cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    """The outcomes of two windows: all subsets, some subsets, and the assignments of lesson 07."""
    for window, larger in [("", "a"), ("a", "ab"), ("b", "abc"), ("ac", "abc")]:
        outcomes = {"small": list(subsets(window)), "large": list(subsets(larger))}
        yield outcomes | {"window": frozenset(window)}
    # Where a constraint rules out {a, b}, the row for {a} has a single variable on each side.
    large = [one for one in subsets("ab") if len(one) < 2]
    yield {"small": list(subsets("a")), "large": large, "window": frozenset("a")}
    for gone in ("a", "b"):  # Nothing in `large` shows one outcome of `small`.
        large = [one for one in subsets("abc") if one & {"a", "b"} != {gone}]
        large = rng.sample(large, len(large))
        yield {"small": list(subsets("ab")), "large": large, "window": frozenset("ab")}
    for size in (1, 5):
        longer = [Assignment(enumerate(states)) for states in product("xy", repeat=size + 1)]
        nodes = frozenset(range(size))
        yield {"small": [s & nodes for s in longer[::2]], "large": longer, "window": nodes}


def run(answer: Callable[..., Any], small: list[Any], large: list[Any], window: Any) -> Any:
    """The problem with the answer's rows, its variables, and how often `&` was taken."""
    looks = 0

    class Counted(Assignment):
        def __and__(self, other: Any) -> Assignment:
            nonlocal looks
            looks += 1
            return super().__and__(other)

    problem = pulp.LpProblem("agree")
    large = [Counted(outcome) if isinstance(outcome, dict) else outcome for outcome in large]
    ours = {outcome: problem.add_variable(f"small_{k}", 0) for k, outcome in enumerate(small)}
    theirs = {outcome: problem.add_variable(f"large_{k}", 0) for k, outcome in enumerate(large)}
    add_rows(problem, answer(dict(ours), dict(theirs), window))
    return problem, [*ours.values(), *theirs.values()], looks


def judge(got: Any, small: list[Any], large: list[Any], window: Any) -> None:
    """Raise `Wrong` if the rows allow too little or too much, or take too long to write."""
    problem, x, looks = got
    names = [*(f"small[{show(s)}]" for s in small), *(f"large[{show(s)}]" for s in large)]
    polytope = Polytope(problem, dict(zip(names, x, strict=True)))
    polytope.require_allowed(
        {
            f"the distributions that are certain of {show(sure)}": [
                *(outcome == sure & window for outcome in small),
                *(outcome == sure for outcome in large),
            ]
            for sure in large[:8]
        }
    )
    theirs = list(zip(large, x[len(small) :], strict=True))
    sums = [([v for s, v in theirs if s & window == seen], x[k]) for k, seen in enumerate(small)]
    if fault := polytope.find_fault(sums):
        place, point = fault
        assert place is not None  # The variables have the lower bound 0.
        raise Wrong(
            f"Your rows allow a solution in which {polytope.sum_text(sums[place], point)}.",
            expected="distributions that agree",
            got="rows that are too weak",
        )
    if looks > _LOOKS * len(large):
        raise Wrong(
            "The rows are right, but `large` is gone through again for every row. In lesson 07 "
            "it has thousands of outcomes, so go through it once.",
            expected=f"about {len(large)} uses of `&`",
            got=f"{looks} uses",
        )
