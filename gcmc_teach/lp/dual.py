"""The dual of an LP, which is how a large lean LP fits in memory.

Nearly all of such an LP is its variables q, each alone in a row of its own. In the dual such a
row and column are one variable with an upper bound, so only the few other columns become rows.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from gcmc_teach.instance import Floats, Ints
from gcmc_teach.lp.program import LinearProgram


@dataclass(frozen=True, eq=False)
class DualProgram:
    """Minimise rhs·prices, where matrix·prices ≥ floor and lower ≤ prices ≤ upper."""

    program: LinearProgram
    #: The LP's columns that are rows here, and those that are bounds, with the row of each.
    kept: Ints
    slacks: Ints
    slack_rows: Ints

    @classmethod
    def of(cls, program: LinearProgram) -> "DualProgram":
        """A slack is a column of no profit whose one entry is a −1 in an inequality."""
        matrix = program.matrix.tocsc()
        lone = np.flatnonzero((np.diff(matrix.indptr) == 1) & (program.cost <= 0))
        rows = matrix.indices[matrix.indptr[lone]]
        slack = (matrix.data[matrix.indptr[lone]] == -1) & ~program.is_equation[rows]
        rows, first = np.unique(rows[slack], return_index=True)
        slacks = lone[slack][first]
        return cls(program, np.setdiff1d(np.arange(program.columns), slacks), slacks, rows)

    @property
    def matrix(self) -> sparse.csr_array:
        return self.program.matrix[:, self.kept].T.tocsr()

    @property
    def floor(self) -> Floats:
        return self.program.cost[self.kept]

    @property
    def lower(self) -> Floats:
        return np.where(self.program.is_equation, -np.inf, 0.0)

    @property
    def upper(self) -> Floats:
        upper = np.full(self.program.rows, np.inf)
        upper[self.slack_rows] = -self.program.cost[self.slacks]
        return upper

    def primal(self, values: Floats) -> Floats:
        """The LP's solution, from the `values` of the kept columns. Each slack is the least."""
        x = np.zeros(self.program.columns)
        x[self.kept] = values
        excess = self.program.matrix @ x - self.program.rhs
        x[self.slacks] = np.maximum(excess[self.slack_rows], 0)
        return x
