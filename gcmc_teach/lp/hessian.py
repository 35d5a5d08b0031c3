"""The matrix A·diag(x)·Aᵀ of Newton's method in `softening.py`, and its sparse factors.

Only this module needs SuperLU. On the site, one with the same three names takes its place.
"""

from typing import TypeAlias

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from gcmc_teach.instance import Floats, Ints
from gcmc_teach.tables.arrays import expand

#: Its `solve(b)` is the y with Hessian·y = b.
Factors: TypeAlias = SuperLU


class Hessian:
    """A·diag(x)·Aᵀ. Its pattern never changes, and its entries are a linear map of x."""

    def __init__(self, transpose: sparse.csr_array) -> None:
        columns, rows = transpose.shape
        counts = np.diff(transpose.indptr)
        owner = np.repeat(np.arange(columns), counts)
        first, place = expand(counts[owner])
        second = transpose.indptr[owner[first]] + place
        row = transpose.indices.astype(np.int64)
        keys, entry = np.unique(row[first] * rows + row[second], return_inverse=True)
        products = transpose.data[first] * transpose.data[second]
        self._entries = sparse.csr_array((products, (entry, owner[first])), (len(keys), columns))
        self._diagonal = np.searchsorted(keys, np.arange(rows) * (rows + 1))
        self._matrix = sparse.csc_array((np.ones(len(keys)), np.divmod(keys, rows)), (rows, rows))

    def factor(self, x: Floats) -> Factors:
        """The factors of the Hessian at x, nudged so that dependent or tiny rows do no harm."""
        self._matrix.data = data = self._entries @ x
        data[self._diagonal] += 1e-14 + 1e-13 * data[self._diagonal]
        return _factor(self._matrix, "NATURAL")


def elimination_order(matrix: sparse.csr_array) -> Ints:
    """An order of the rows in which the Hessian's factors stay sparse."""
    pattern = abs(matrix) @ abs(matrix).T + sparse.eye_array(matrix.shape[0])
    return np.argsort(_factor(pattern.tocsc(), "MMD_AT_PLUS_A").perm_c)


def _factor(matrix: sparse.csc_array, ordering: str) -> Factors:
    # A positive definite matrix needs no pivoting. The factors are too sparse to gain from panels.
    options = {"SymmetricMode": True, "Equil": False}
    return splu(matrix, ordering, diag_pivot_thresh=0, relax=1, panel_size=1, options=options)
