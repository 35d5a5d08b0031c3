"""Eigenvalues and factors of symmetric matrices, from numpy's."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

LinAlgError = np.linalg.LinAlgError


def cholesky(matrix: np.ndarray, lower: bool) -> np.ndarray:
    return np.linalg.cholesky(np.asarray_chkfinite(matrix), upper=not lower)


def solve_triangular(matrix: np.ndarray, rhs: np.ndarray, lower: bool, **_: Any) -> np.ndarray:
    """By substitution, on whose error the certified bound relies."""
    found = np.zeros(rhs.shape)
    for k in range(len(matrix))[:: 1 if lower else -1]:
        found[k] = (rhs[k] - matrix[k] @ found) / matrix[k, k]
    return found


def eigh_tridiagonal(diagonal: Any, beside: Any, **_: Any) -> Any:
    return eigh(np.diag(diagonal) + np.diag(beside, -1))


def eigh(
    matrix: np.ndarray,
    lower: bool = True,
    eigvals_only: bool = False,
    subset_by_index: Sequence[int] | None = None,
    **_: Any,
) -> Any:
    first, last = subset_by_index or (0, len(matrix) - 1)
    values, vectors = np.linalg.eigh(matrix, "L" if lower else "U")
    kept = slice(first, last + 1)
    return values[kept] if eigvals_only else (values[kept], vectors[:, kept])


def _syevd(matrix: np.ndarray, lower: int, **_: Any) -> tuple:
    return *eigh(matrix, bool(lower)), 0


def _syevr(matrix: np.ndarray, vl: float, vu: float, lower: int, **_: Any) -> tuple:
    values, vectors = eigh(matrix, bool(lower))
    kept = (vl < values) & (values <= vu)
    return values[kept], vectors[:, kept], kept.sum(), None, 0


def get_lapack_funcs(names: Sequence[str], _: object) -> list[Callable[..., tuple]]:
    return [{"syevd": _syevd, "syevr": _syevr}[name] for name in names]
