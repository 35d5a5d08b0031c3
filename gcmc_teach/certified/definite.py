"""A proof that a large symmetric matrix has no eigenvalue much under 0, by factoring it.

An iterative eigensolver can miss an eigenvalue, so its answer is only a guess. If Cholesky's method
runs to its end in floating point, in any order, then A + E is positive definite for some E with
‖E‖ ≤ about n·ε·trace(A) (Higham, Accuracy and Stability of Numerical Algorithms, chapter 10).

Rows with few entries are eliminated first, many at a time. Only what is left is held densely.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, cholesky, solve_triangular

from gcmc_teach.instance import Floats
from gcmc_teach.lp.precision import EPSILON

#: The most rows of the dense part. Its lower half then takes about 420 MB.
MOST_ROWS = 10_000
#: The columns of one panel of the dense part.
_PANEL = 384
#: The sparse elimination ends at this many entries, or at this share of all the cells.
_ENTRIES, _DENSITY = 3_000_000, 0.03


def shortfall(matrix: Any, pause: Callable[[], bool]) -> float | None:
    """A small number δ such that no eigenvalue is under −δ, or None if that was not shown."""
    size = matrix.shape[0]
    error = 8 * (size + 2) * EPSILON * float(np.abs(matrix.diagonal()).sum()) + 1e-150
    if sparse.issparse(matrix):
        matrix = sparse_core(sparse.csr_array(matrix), pause)
    if matrix is None or matrix.shape[0] > MOST_ROWS or not _factors(matrix, pause):
        return None
    return error


def sparse_core(matrix: sparse.csr_array, pause: Callable[[], bool]) -> sparse.csr_array | None:
    """The Schur complement of the rows that are cheap to eliminate. None if a pivot fails."""
    rng = np.random.default_rng(0)
    while (size := matrix.shape[0]) > _PANEL and matrix.nnz < min(_ENTRIES, _DENSITY * size**2):
        pivots, counts = matrix.diagonal(), np.diff(matrix.indptr)
        if not (pivots > 0).all() or pause():
            return None
        # No two rows that come before all their neighbours touch, so they can go together.
        rank = np.argsort(np.argsort(counts + rng.random(size)))
        first = np.minimum.reduceat(rank[matrix.indices], matrix.indptr[:-1]) == rank
        first &= counts <= 2 * np.median(counts)
        if first.sum() < size / 200 or (counts[first] ** 2.0).sum() > 2 * _ENTRIES:
            break
        rest = matrix[~first]
        factor = rest[:, first] @ sparse.diags_array(1 / np.sqrt(pivots[first]))
        matrix = sparse.csr_array(rest[:, ~first] - factor @ factor.T)
    return matrix


def _factors(matrix: Any, pause: Callable[[], bool]) -> bool:
    """Whether Cholesky's method succeeds. Each panel holds its columns from the diagonal down."""
    panels: list[Floats] = []
    for start in range(0, matrix.shape[0], _PANEL):
        rows = matrix[start : start + _PANEL, start:]
        panel = np.array((rows.toarray() if sparse.issparse(rows) else rows).T, order="C")
        width = panel.shape[1]
        for earlier in panels:
            if pause():
                return False
            below = earlier[-len(panel) :]
            panel -= below @ below[:width].T
        try:
            corner = cholesky(panel[:width], lower=True)
        except (LinAlgError, ValueError):
            return False
        panels.append(solve_triangular(corner, panel[width:].T, lower=True, check_finite=False).T)
    return True
