"""The LP with a reward for entropy: maximise c·x − Σ x log x over the LP's rows (lesson 08).

With a price for each row, the maximiser is log x = c − Aᵀ·prices − 1, and Newton's method finds the
prices at which it meets the rows. Only log x is kept. After a small change of c the method starts
from the last solution. After a large one it anneals: it solves for growing multiples of c, from 0.

The rows force no column to 0, since every history is live and the two sides of a branching step can
be drawn independently. So finite prices exist.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from gcmc_teach.errors import SolverError
from gcmc_teach.instance import Floats
from gcmc_teach.lp.hessian import Factors, Hessian, elimination_order
from gcmc_teach.lp.program import LinearProgram

#: How closely the rows are met at the end, and at the earlier stages of annealing.
_TOLERANCE = 1e-10
_ROUGH = 1e-2
#: The most by which one stage multiplies c.
_GROWTH = 3.0
_MOST_STAGES = 200
_MOST_STEPS = 200
_UNSETTLED = "the softened LP could not be solved precisely; try a higher temperature, or 0"


@dataclass(frozen=True, eq=False)
class _Point:
    """The solution for one objective, and the factors of the Hessian at or near it."""

    cost: Floats
    log_x: Floats
    factors: Factors


class SoftProgram:
    """One LP's rows, to be solved with the reward for entropy under many objectives."""

    def __init__(self, program: LinearProgram) -> None:
        identity = sparse.eye_array(program.rows, format="csc")
        slacks = identity[:, np.flatnonzero(~program.is_equation)]
        matrix = sparse.hstack([program.matrix, slacks], format="csr")
        order = elimination_order(matrix)
        self._matrix, self._rhs = matrix[order], program.rhs[order]
        self._transpose = self._matrix.T.tocsr()
        self._hessian = Hessian(self._transpose)
        self._slacks = slacks.shape[1]
        zero = np.zeros(matrix.shape[1])
        self._hottest = self._last = self._newton(zero, zero - 1, _TOLERANCE)
        #: The largest −Σ x log x of any solution.
        self.entropy = float(-np.exp(self._hottest.log_x) @ self._hottest.log_x)

    def solve(self, cost: Floats) -> Floats:
        """The x that maximises cost·x − Σ x log x."""
        padded = np.concatenate([cost, np.zeros(self._slacks)])
        self._last = self._from_last(padded) or self._anneal(padded)
        return np.exp(self._last.log_x[: len(cost)])

    def data(self) -> dict[str, Any]:
        """The rows as plain data, for `explorer/js/soft_program.js`."""
        columns = self._transpose.sorted_indices()
        return {
            "counts": np.diff(columns.indptr).tolist(),
            "rows": columns.indices.tolist(),
            "values": columns.data.tolist(),
            "rhs": self._rhs.tolist(),
        }

    def _from_last(self, cost: Floats) -> _Point | None:
        """The solution, if it lies within one stage of the last."""
        last = self._last
        ratio = float(cost @ last.cost / (last.cost @ last.cost or np.inf))
        if 1 / _GROWTH < ratio < _GROWTH:
            tangent = self._tangent(last, cost, ratio)
            if _safe_length(last.log_x, tangent) == 1:
                with suppress(SolverError):
                    return self._newton(cost, last.log_x + tangent, _TOLERANCE, last.factors)
        return None

    def _anneal(self, cost: Floats) -> _Point:
        point, done = self._hottest, 0.0
        for _ in range(_MOST_STAGES):
            goal = min(1.0, _GROWTH * done or 1.0)
            tangent = self._tangent(point, goal * cost, goal / done if done else 1.0)
            length = _safe_length(point.log_x, tangent)
            done = goal if length == 1 else done + length * (goal - done)
            tolerance = _TOLERANCE if done == 1 else _ROUGH
            point = self._newton(done * cost, point.log_x + length * tangent, tolerance)
            if done == 1:
                return point
        raise SolverError(_UNSETTLED)

    def _tangent(self, point: _Point, cost: Floats, ratio: float) -> Floats:
        """The first-order change in log x, when the new cost is about `ratio` times the old."""
        # Scaling the prices along with the cost keeps the tiny columns, which no row sees, tiny.
        change = (ratio - 1) * (point.log_x + 1) + cost - ratio * point.cost
        prices = point.factors.solve(self._matrix @ (np.exp(point.log_x) * change))
        return change - self._transpose @ prices

    def _newton(
        self, cost: Floats, log_x: Floats, tolerance: float, factors: Factors | None = None
    ) -> _Point:
        """Change the prices until the rows are met. Factors are reused while they work well."""
        before = np.inf
        for _ in range(_MOST_STEPS):
            x = np.exp(log_x)
            excess = self._matrix @ x - self._rhs
            error = np.abs(excess).max()
            if factors is not None and error <= tolerance:
                return _Point(cost, log_x, factors)
            if factors is None or error > before / 10:
                factors = self._hessian.factor(x)
            prices, before = factors.solve(excess), error
            step = -(self._transpose @ prices)
            # The right prices minimise Σ x + rhs·prices. Shorten the step until that falls.
            length, noise = _safe_length(log_x, step), 1e-13 * x.sum()
            allowed = -1e-4 * excess @ prices - self._rhs @ prices
            while (np.exp(log_x + length * step) - x).sum() > length * allowed + noise:
                length /= 2
            log_x = log_x + length * step
        raise SolverError(_UNSETTLED)


def _safe_length(log_x: Floats, step: Floats) -> float:
    """The share of a step, at most all, that takes no column far above 1."""
    return 1 / max(1.0, float((step / np.maximum(1 - log_x, 1)).max()))
