"""The reader's whole program: each part that passes its check, and the package's for the rest."""

import html
import random
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.constraints import subsets
from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find, reference
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.report import panel
from gcmc_teach.instance import Weights
from gcmc_teach.lessons.building_the_lp import LP_PARTS, SolvedLP, solve_with
from gcmc_teach.lessons.conditional_rounding import ROUNDING_PARTS
from gcmc_teach.lessons.decompositions import DECOMPOSITION_PARTS, decompose_with
from gcmc_teach.lessons.project.judge.programs import MOST_LISTED, Bag, SteppedConstraint
from gcmc_teach.lessons.project.judge.rules import GroupRule
from gcmc_teach.lessons.transitions import TABLE_PARTS, tables_with

#: The exercises of the lessons whose answers the project runs.
EARLIER_PARTS = (
    *DECOMPOSITION_PARTS,
    *TABLE_PARTS,
    *LP_PARTS,
    *ROUNDING_PARTS,
    "pair-joint-table",
    "together-and-apart",
)
#: The exercise that checks each part. Those of the lessons also name its place among `parts`.
_CHECKED_BY = {
    "feasible": "project-definition",
    "step": "project-steps",
    "build_lp": "lp-build",
    "draw_set": "rounding-run",
    "pair_numbers": "project-observation-1",
    "ratios": "project-ratios",
}
_RUNS = 200


def rule_for(name: object) -> GroupRule:
    """The constraint that this name is dealt."""
    return find("project-steps").given(name)["rule"]


def instance(seed: int, size: int = 12) -> tuple[nx.Graph, dict[tuple[Any, Any], int]]:
    """A random tree that hangs from a few hubs, and a weight from 5 to 9 for every pair.

    Many branches and nearly equal weights make it likely that the rounding has something to lose.
    """
    rng, graph = random.Random(f"project {seed}"), nx.empty_graph(size)
    order, hubs = rng.sample(range(size), size), max(1, size // 4)
    graph.add_edges_from((order[k], rng.choice(order[: min(k, hubs)])) for k in range(1, size))
    return graph, {pair: rng.randint(5, 9) for pair in combinations(graph, 2)}


@dataclass(frozen=True, repr=False)
class Taken:
    """For each part that was offered, why the package's stands in, or "" if it does not."""

    reasons: dict[str, str]

    def __repr__(self) -> str:
        return "\n".join(
            f"○ {name}: the package's, since {why}" if why else f"✓ {name}: yours"
            for name, why in self.reasons.items()
        )

    def _repr_html_(self) -> str:
        colour = "#999999" if any(self.reasons.values()) else "#009E73"
        return panel("<br>".join(map(html.escape, repr(self).splitlines())), colour)


@dataclass(frozen=True)
class Measurement:
    """One instance. `pairs` holds each pair's z, its chance of being cut, and its least A / D."""

    seed: int
    feasible_sets: int
    bound: float
    optimum: float
    over_bound: float
    over_optimum: float
    pairs: list[tuple[float, float, float]]


class Program:
    """The algorithm under the constraint that `name` is dealt.

    `parts` holds the answers to `EARLIER_PARTS`, as `exercises.my_answers` gives them. By default
    they are the package's. So is every other part, until `take` accepts yours.
    """

    def __init__(self, name: object, parts: Mapping[str, Any] | None = None) -> None:
        self._name, self._rule = name, rule_for(name)
        worked = (*EARLIER_PARTS, "project-observation-1", "project-ratios")
        self._usual = {one: reference(one) for one in worked} | dict(parts or {})
        self._usual |= {"project-definition": self._rule.allows, "project-steps": None}
        self._parts = dict(self._usual)

    def take(self, **answers: Any) -> Taken:
        """Check these functions, and use those that pass. Each is given under its stub's name."""
        if unknown := answers.keys() - _CHECKED_BY.keys():
            raise InputError(f"{min(unknown)} is not one of the parts {', '.join(_CHECKED_BY)}")
        reasons = {}
        for name, answer in answers.items():
            exercise = find(_CHECKED_BY[name])
            report = run_check(exercise, [answer], self._name)
            self._parts[exercise.id] = answer if report.passed else self._usual[exercise.id]
            state = "is not attempted" if report.status == "not attempted" else "fails its check"
            reasons[name] = "" if report.passed else f"yours {state}"
        return Taken(reasons)

    @property
    def has_steps(self) -> bool:
        """Whether your `step` is in use. The stand-in for it works only on small graphs."""
        return self._parts["project-steps"] is not None

    @property
    def constraint(self) -> SteppedConstraint:
        """Your constraint, in the form that `gt.solve` and `gt.explore` take."""
        return SteppedConstraint(self._parts["project-definition"], self._parts["project-steps"])

    def solve(self, graph: nx.Graph, weights: Weights) -> SolvedLP:
        """Decompose the graph, fill the tables, build the LP and solve it."""
        tree = decompose_with(self._parts, graph)
        tables = tables_with(self._parts, graph, self.constraint.on(graph, tree), tree)
        return solve_with(self._parts, tables, weights)

    def draw(self, lp: SolvedLP, count: int, seed: int = 0) -> list[Bag]:
        """The sets of so many runs of Algorithm 1."""
        draw_set, rng = self._parts["rounding-run"], random.Random(seed)
        return [Bag(draw_set(self._parts, lp.tables, lp.y, rng)) for _ in range(count)]

    def measure(self, seed: int, size: int = 12) -> Measurement:
        """Solve `instance(seed, size)`, round it 200 times, and compare with brute force."""
        if not 2 <= size <= MOST_LISTED:
            raise InputError(f"measuring tries every set, so size is from 2 to {MOST_LISTED}")
        graph, weights = instance(seed, size)
        lp, is_feasible = self.solve(graph, weights), self._parts["project-definition"]
        sets = [chosen for chosen in subsets(graph) if is_feasible(graph, chosen)]
        optimum = max(sum(c for (u, v), c in weights.items() if (u in s) != (v in s)) for s in sets)
        runs = self.draw(lp, _RUNS, seed)
        ratios = self._parts["project-ratios"](weights, lp.value, runs, sets) if optimum else (1, 1)
        numbers = self._parts["project-observation-1"]
        pairs = [tuple(numbers(lp.coins(u, v))) for u, v in combinations(graph, 2)]
        return Measurement(seed, len(sets), lp.value, optimum, ratios[0], ratios[1], pairs)
