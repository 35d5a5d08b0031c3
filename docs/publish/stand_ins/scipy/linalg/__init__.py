"""Eigenvalues of symmetric matrices, from numpy's."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np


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
