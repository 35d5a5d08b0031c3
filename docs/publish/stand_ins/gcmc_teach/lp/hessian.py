"""The Hessian's factors, from the board's own `hessian.js` in place of scipy's SuperLU."""

import heapq
from typing import Any, NamedTuple

import numpy as np
import page_solvers
from pyodide.ffi import to_js
from scipy import sparse


class Factors(NamedTuple):
    hessian: Any
    entries: Any

    def solve(self, rhs: np.ndarray) -> np.ndarray:
        return np.asarray(self.hessian.solve(self.entries, to_js(rhs)).to_py())


class Hessian:
    def __init__(self, transpose: sparse.csr_array) -> None:
        columns = transpose.sorted_indices()
        arrays = {"starts": columns.indptr, "rows": columns.indices, "values": columns.data}
        self._hessian = page_solvers.Hessian.new(to_js(arrays), transpose.shape[1])

    def factor(self, x: np.ndarray) -> Factors:
        return Factors(self._hessian, self._hessian.factor(to_js(x)))


def elimination_order(matrix: sparse.csr_array) -> np.ndarray:
    """Each time, a row that shares columns with the fewest others."""
    near: dict[int, set[int]] = {row: {row} for row in range(matrix.shape[0])}
    columns = matrix.T
    rows, starts = columns.indices.tolist(), columns.indptr.tolist()
    for start, end in zip(starts, starts[1:], strict=False):
        for row in (sharing := rows[start:end]):
            near[row].update(sharing)
    order, waiting = [], sorted((len(others), row) for row, others in near.items())
    while near:
        degree, row = heapq.heappop(waiting)
        if len(near.get(row, ())) == degree:
            order.append(row)
            others = near.pop(row) - {row}
            for other in others:
                near[other] |= others
                near[other].remove(row)
                heapq.heappush(waiting, (len(near[other]), other))
    return np.array(order)
