"""`milp`, on the HiGHS of the page."""

from types import SimpleNamespace
from typing import Any, NamedTuple

import highspy
import numpy as np

from scipy import sparse


class Bounds(NamedTuple):
    lb: Any = -np.inf
    ub: Any = np.inf


class LinearConstraint(NamedTuple):
    A: Any
    lb: Any = -np.inf
    ub: Any = np.inf


def milp(
    cost: np.ndarray,
    constraints: LinearConstraint,
    bounds: tuple[Any, Any] = (0, np.inf),
    integrality: Any = 0,
    options: dict[str, Any] | None = None,
) -> SimpleNamespace:
    matrix, highs = sparse.csr_array(constraints.A), highspy.Highs()
    rows, columns = matrix.shape
    highs.passModel(
        *(columns, rows, matrix.nnz, highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize, 0),
        cost,
        *(np.broadcast_to(ends, columns) for ends in bounds),
        *(np.broadcast_to(ends, rows) for ends in constraints[1:]),
        *(matrix.indptr, matrix.indices, matrix.data, np.broadcast_to(integrality, columns)),
    )
    highs.run()
    verdict = highs.getModelStatus()
    status = {"kOptimal": 0, "kInfeasible": 2, "kUnbounded": 3}.get(verdict.name, 4)
    return SimpleNamespace(
        status=status,
        success=not status,
        message=highs.modelStatusToString(verdict),
        x=None if status else highs.getSolution().col_value,
        fun=None if status else highs.getObjectiveValue(),
    )
