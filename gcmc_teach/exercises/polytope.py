"""Judge a student's PuLP rows by the points that they allow, and never by how they are written."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pulp
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from gcmc_teach.exercises.judging import Wrong
from gcmc_teach.instance import Floats
from gcmc_teach.runtime.milp import milp

SLACK = 1e-6

#: Variables, and the variable or the number that they must add up to.
Sum = tuple[Iterable[pulp.LpVariable], Any]


def add_rows(problem: pulp.LpProblem, rows: Any) -> None:
    """Add what an answer returned to the problem. Raises `Wrong` unless it is a list of rows."""
    advice = "Return a list of rows, each written `left == right`."
    if not isinstance(rows, Iterable) or isinstance(rows, str | Mapping):
        raise Wrong(advice, got="None" if rows is None else f"a {type(rows).__name__}")
    for row in rows:
        if isinstance(row, bool):
            raise Wrong(
                f"One of your rows is just {row}. From PuLP 4 on, `x == w` between two single "
                "variables asks whether they are the same variable. Write `x - w == 0`.",
                got="a list that holds a bool",
            )
        if getattr(row, "sense", None) is None:
            raise Wrong(advice, got=f"a list that holds a {type(row).__name__}")
        problem += row


class Polytope:
    """The rows as arrays. The columns are the `named` variables, then any of the student's own."""

    def __init__(self, problem: pulp.LpProblem, named: Mapping[str, pulp.LpVariable]) -> None:
        self.rows = list(problem.constraints())
        if not self.rows:
            raise Wrong("No row was added. A row is written `left == right`.", got="no rows")
        if problem.isMIP():
            raise Wrong("An LP has no integer variables.", got="an integer program")
        variables = {v.name: v for v in [*named.values(), *problem.variables()]}
        self.column = {name: k for k, name in enumerate(variables)}
        self.known = len(named)
        self.names = [*named, *list(variables)[self.known :]]
        self.low = np.array([_or(v.lowBound, -np.inf) for v in variables.values()])
        self.high = np.array([_or(v.upBound, np.inf) for v in variables.values()])
        matrix = sparse.lil_array((len(self.rows), len(variables)))
        for k, row in enumerate(self.rows):
            for variable, factor in row.items():
                matrix[k, self.column[variable.name]] = factor
        self.matrix = matrix.tocsr()
        rhs = -np.array([row.constant for row in self.rows], dtype=float)
        sense = np.array([row.sense for row in self.rows])
        self.floor = np.where(sense == pulp.LpConstraintLE, -np.inf, rhs)
        self.ceiling = np.where(sense == pulp.LpConstraintGE, np.inf, rhs)

    def best(self, gain: Floats, least: Any = -1.0, most: Any = 2.0) -> Floats | None:
        """The named variables at a point that maximises gain·x within these limits, if any."""
        low, high, cost = self.low.copy(), self.high.copy(), np.zeros(len(self.low))
        low[: self.known] = np.maximum(low[: self.known], least)
        high[: self.known] = np.minimum(high[: self.known], most)
        cost[: self.known] = -gain
        if (low > high).any():
            return None
        rows = LinearConstraint(self.matrix, self.floor, self.ceiling)
        found = milp(cost, constraints=rows, bounds=Bounds(low, high)).x
        return None if found is None else found[: self.known]

    def require_allowed(self, points: Mapping[str, Sequence[float]], play: Any = 1e-9) -> None:
        """Raise `Wrong` unless the rows allow each point, which its key puts into words."""
        for name, values in points.items():
            point = np.array(values, dtype=float)
            if self.best(0 * point, point - play, point + play) is None:
                raise Wrong(
                    f"Your rows rule out {name}.{self._row_broken_by(point)}",
                    expected="rows that allow it",
                    got="rows that are too strong",
                )

    def find_fault(self, sums: Sequence[Sum], reach: Any = 1.0) -> tuple[int | None, Floats] | None:
        """A point that the rows allow, with the place of the first of `sums` that it breaks.

        The place is None for a point that only has a negative value, in a variable whose `reach`
        is 1. The search goes that far below 0 and above 1.
        """
        matrix, totals = sparse.lil_array((len(sums), self.known)), np.zeros(len(sums))
        for k, (parts, total) in enumerate(sums):
            for part in parts:
                matrix[k, self.column[part.name]] = 1
            if isinstance(total, int):
                totals[k] = total
            else:
                matrix[k, self.column[total.name]] = -1
        matrix, rng = matrix.tocsr(), np.random.default_rng(0)
        # If any equation can fail, a random blend of them all can be pushed up or down from zero.
        blend, anywhere = rng.normal(size=len(sums)) @ matrix, rng.normal(size=self.known)
        negative = None
        for gain in (blend, -blend, anywhere, -anywhere):
            found = self.best(gain, -reach, 1 + reach)
            assert found is not None  # Call `require_allowed` first.
            if (failed := np.abs(matrix @ found - totals) > SLACK).any():
                return int(failed.argmax()), found
            if ((found < -SLACK) & (reach == 1)).any():
                negative = None, found
        return negative

    def sum_text(self, equation: Sum, point: Floats) -> str:
        """What the two sides of an equation come to at a point."""
        parts, total = [self.column[part.name] for part in equation[0]], equation[1]
        left = " + ".join(self.names[k] for k in parts[:4]) + " + …" * (len(parts) > 4)
        found = f"{left or 'the empty sum'} is {round(point[parts].sum(), 6) + 0:.3g}"
        if isinstance(total, int):
            return f"{found}, and not {total}"
        k = self.column[total.name]
        return f"{self.names[k]} is {round(point[k], 6) + 0:.3g}, but {found}"

    def _row_broken_by(self, point: Floats) -> str:
        """A sentence that quotes a row which the point breaks, if one can be singled out."""
        values = self.matrix[:, : self.known] @ point
        broken = (values < self.floor - SLACK) | (values > self.ceiling + SLACK)
        broken &= abs(self.matrix[:, self.known :]).sum(axis=1) == 0
        if not broken.any():
            return ""
        row = self.rows[broken.argmax()]
        terms = sorted((self.column[v.name], factor) for v, factor in row.items())
        left = " ".join(f"{factor:+g} {self.names[k]}" for k, factor in terms[:6]) or "0"
        sign = {pulp.LpConstraintLE: "≤", pulp.LpConstraintGE: "≥"}.get(row.sense, "=")
        return f" It breaks your row `{left}{' …' * (len(terms) > 6)} {sign} {0 - row.constant:g}`."


def _or(bound: float | None, default: float) -> float:
    return default if bound is None else float(bound)
