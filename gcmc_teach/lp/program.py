"""One description of an LP, as sparse arrays, for HiGHS and PuLP alike (lesson 07)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from gcmc_teach.instance import Bools, Floats, Ints
from gcmc_teach.runtime.progress import Progress

if TYPE_CHECKING:
    import pulp


@dataclass(frozen=True, eq=False, repr=False)
class LinearProgram:
    """Maximise cost·x over x ≥ 0, where each row of matrix·x equals rhs or is at most rhs.

    Every variable is a probability, so some optimum has x ≤ 1.
    """

    cost: Floats
    matrix: sparse.csr_array
    rhs: Floats
    is_equation: Bools
    #: One letter for each column: y (a history), p (a pair of histories), m or q (lean's own).
    kinds: str

    @property
    def columns(self) -> int:
        """The number of variables."""
        return len(self.cost)

    @property
    def rows(self) -> int:
        """The number of constraints."""
        return len(self.rhs)

    def scaled(self, factor: float) -> LinearProgram:
        """The same LP with its objective multiplied by `factor`."""
        return replace(self, cost=self.cost * factor)

    def to_pulp(self) -> pulp.LpProblem:
        """The same LP as a PuLP problem, to print, solve, or write with `writeLP` or `writeMPS`.

        A variable is named by its kind and column, as in y_3.
        """
        return as_pulp(self, Progress(False))

    def __repr__(self) -> str:
        return f"LinearProgram({self.columns:,} columns, {self.rows:,} rows)"


def as_pulp(program: LinearProgram, progress: Progress) -> pulp.LpProblem:
    """`LinearProgram.to_pulp`, within a time limit."""
    import pulp

    problem = pulp.LpProblem("graph_constrained_max_cut", pulp.LpMaximize)
    kinds = progress.during(enumerate(program.kinds), "writing the LP in PuLP")
    x = [problem.add_variable(f"{kind}_{k}", 0, 1) for k, kind in kinds]

    def total(columns: Ints, factors: Floats) -> pulp.LpAffineExpression:
        terms = zip(columns.tolist(), factors.tolist(), strict=True)
        return pulp.lpSum(factor * x[k] for k, factor in terms)

    paying = np.union1d(np.flatnonzero(program.cost), [0])
    problem += total(paying, program.cost[paying]), "cut"
    for row, rhs in progress.during(enumerate(program.rhs.tolist())):
        span = slice(*program.matrix.indptr[row : row + 2])
        left = total(program.matrix.indices[span], program.matrix.data[span])
        problem += (left == rhs if program.is_equation[row] else left <= rhs), f"row_{row}"
    return problem


class ProgramBuilder:
    """Collects columns and rows in blocks. Column 0 is the certain event, fixed at 1."""

    def __init__(self) -> None:
        self._kinds: list[str] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._is_equation: list[Bools] = []
        self.columns = 0
        self.rows = 0
        self.add_entries(self.add_rows(1), self.add_columns(1, "y"), 1)

    def add_columns(self, count: int, kind: str) -> Ints:
        """The indices of `count` new variables."""
        self._kinds.append(kind * count)
        self.columns += count
        return np.arange(self.columns - count, self.columns)

    def add_rows(self, count: int, is_equation: bool = True) -> Ints:
        """The indices of `count` new rows, each of which says "= 0", or else "≤ 0"."""
        self._is_equation.append(np.full(count, is_equation))
        self.rows += count
        return np.arange(self.rows - count, self.rows)

    def add_entries(self, rows: Ints, columns: Ints, values: ArrayLike) -> None:
        """Add coefficients. Those that land in the same place are summed."""
        self._entries.append((rows, columns, np.zeros(len(rows)) + np.asarray(values)))

    def finish(self, cost: Floats) -> LinearProgram:
        """The LP with this objective."""
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csr_array((values, (rows, columns)), shape=(self.rows, self.columns))
        matrix.eliminate_zeros()
        rhs = np.zeros(self.rows)
        rhs[0] = 1
        return LinearProgram(
            cost, matrix, rhs, np.concatenate(self._is_equation), "".join(self._kinds)
        )
