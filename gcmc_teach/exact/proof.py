"""The search of `solve_exact`, which turns a solver's answers into a proved optimum.

A solver calls a solution optimal when it is within a gap, and cannot see a weight of 1 beside one
of 10¹⁰. So the weights are written as integers, and a solver is shown only their leading digits.
Every best set comes near the maximum of those. The next round searches the sets that do, with the
next digits. Small whole weights need one round, and most others two.

A negative weight is a reward for leaving its pair uncut, less a constant. So a pair is *met* if it
is cut and its weight is positive, or uncut and negative, and the search sees only rewards.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pulp

from gcmc_teach.errors import SolverError
from gcmc_teach.instance import Bools, Floats
from gcmc_teach.instance.pairs import WeightedPairs
from gcmc_teach.lp.pulp_runs import pulp_verdict
from gcmc_teach.lp.solvers import Solver
from gcmc_teach.runtime.progress import Progress

#: No coefficient is larger. A solver's tolerance of 10⁻⁶ then stays far under one unit.
_LARGEST = 4096


def whole_numbers(weights: Floats) -> list[int]:
    """The smallest integers in the proportions of the weights, read as they print."""
    exact = [Fraction(int(w) if w % 1 == 0 and w < 2**53 else repr(w)) for w in weights.tolist()]
    scale = math.lcm(*(w.denominator for w in exact))
    whole = [int(w * scale) for w in exact]
    unit = math.gcd(*whole)
    return [w // unit for w in whole]


@dataclass(frozen=True)
class _Term:
    """A variable from 0 to `most`, and its exact value for a given set."""

    variable: pulp.LpVariable
    most: int
    value: Callable[[Bools], int]


class ExactSearch:
    """A best set is always one of those `seen`, or one of the sets that `problem` still allows."""

    def __init__(
        self,
        problem: pulp.LpProblem,
        x: Sequence[pulp.LpVariable],
        z: Sequence[pulp.LpVariable],
        pairs: WeightedPairs,
        solver: Solver,
        clock: Progress,
    ) -> None:
        self.problem, self.x, self.solver, self.clock = problem, x, solver, clock
        self.met = [_Term(met, 1, _meets(*pair)) for met, *pair in zip(z, *pairs, strict=True)]
        self.seen: list[Bools] = []

    def best(self, weights: list[int]) -> Bools | None:
        """The membership vector of a best feasible set, or None if no set is feasible."""
        terms, factors = self.met, weights
        while True:
            unit = max(1, -(-max(factors, default=1) // _LARGEST))
            leading = _Sum(terms, [factor // unit for factor in factors])
            factors = [factor % unit for factor in factors]
            top = self._maximum(leading)
            if top is None or unit == 1:
                return max(self.seen, key=_Sum(self.met, weights).value, default=None)
            # The digits that were left out are worth at most this many units.
            slack = sum(f * term.most for f, term in zip(factors, terms, strict=True)) // unit
            excess = self.problem.add_variable(f"excess_{len(self.seen)}", 0, slack, pulp.LpInteger)
            self.problem += leading.expression() - excess >= top - slack
            if slack:
                terms = [*terms, _Term(excess, slack, leading.above(top - slack))]
                factors.append(unit)

    def _maximum(self, total: "_Sum") -> int | None:
        """The largest value of `total` over the sets still allowed, or None if there are none."""
        floor = self.problem.add_variable(f"floor_{len(self.seen)}", 0)
        self.problem.setObjective(total.expression() + 0 * floor)
        top = None
        while (found := self._solve()) is not None:
            inside, claimed = found
            first, top = top is None, max(top or 0, total.value(inside))
            # The default solver runs with no gap. Any other must fail to find a better set.
            if isinstance(self.solver, str) and claimed < top + 0.5:
                break
            if first:
                self.problem += total.expression() >= floor
            floor.lowBound = top + 1
        floor.lowBound = 0
        return top

    def _solve(self) -> tuple[Bools, float] | None:
        """A set, with the objective that the solver claims for it. It will not be found again."""
        if self.seen:
            # A better set must meet some pair that the last one did not.
            unmet = [met.variable for met in self.met if not met.value(self.seen[-1])]
            if not unmet:
                return None
            self.problem += pulp.lpSum(unmet) >= 1
        self.clock.tick("solving the integer program")
        verdict = pulp_verdict(self.problem, self.solver, self.clock)
        if verdict == "infeasible":
            return None
        x = np.array([variable.varValue or 0 for variable in self.x])
        if verdict == "optimal" and np.abs(x - np.rint(x)).max() > 1e-3:
            verdict = "its solution is fractional"
        if verdict != "optimal":
            raise SolverError(
                f"the solver stopped without proving an optimum of the integer program ({verdict})."
                " Lift its limits, or try solve_certified, which returns its best set and a bound"
            )
        self.seen.append(x > 0.5)
        objective = self.problem.objective.items()
        return self.seen[-1], sum(f * (variable.varValue or 0) for variable, f in objective)


@dataclass(frozen=True)
class _Sum:
    terms: list[_Term]
    factors: list[int]

    def expression(self) -> pulp.LpAffineExpression:
        both = zip(self.factors, self.terms, strict=True)
        return pulp.lpSum(factor * term.variable for factor, term in both if factor)

    def value(self, inside: Bools) -> int:
        return sum(f * term.value(inside) for f, term in zip(self.factors, self.terms, strict=True))

    def above(self, level: int) -> Callable[[Bools], int]:
        return lambda inside: self.value(inside) - level


def _meets(u: int, v: int, weight: float) -> Callable[[Bools], int]:
    return lambda inside: int((inside[u] != inside[v]) == (weight > 0))
