"""Sparse matrices on numpy alone. All are stored by rows, but for `csc_array`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

_ENTRY = ("data", "row", "col")


def _spans(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The ranges of these starts and lengths, one after another."""
    return np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())


class csr_array:
    """From (values, (rows, columns)), (values, columns, starts), a matrix, an array or a shape."""

    __array_ufunc__ = None  # so that `vector @ matrix` comes here
    ndim = 2

    def __init__(self, source: Any, shape: Sequence[int] | None = None) -> None:
        if issparse(source):
            source, shape = (source.data, source.indices, source.indptr), source.shape
        elif not isinstance(source, tuple):
            dense = np.asarray(source)
            source, shape = (dense[dense != 0], np.nonzero(dense)), dense.shape
        elif isinstance(source[0], int):
            source, shape = (np.zeros(0), ([], [])), source
        if len(source) == 3:
            self.data = np.asarray(source[0])
            self.indices, self.indptr = (np.asarray(part, np.intp) for part in source[1:])
            self.shape = tuple(map(int, shape))
            return
        values, rows, columns = np.asarray(source[0]), *np.asarray(source[1], np.int64)
        self.shape = height, width = tuple(map(int, shape or (rows.max() + 1, columns.max() + 1)))
        cells, cell = np.unique(rows * width + columns, return_inverse=True)
        self.data = np.bincount(cell, values, len(cells)).astype(values.dtype)
        self.indices = (cells % max(width, 1)).astype(np.intp)
        self.indptr = np.searchsorted(cells, np.arange(height + 1, dtype=np.int64) * width)

    @cached_property
    def row(self) -> np.ndarray:
        return np.repeat(np.arange(self.shape[0]), np.diff(self.indptr))

    @property
    def col(self) -> np.ndarray:
        return self.indices

    @property
    def coords(self) -> tuple[np.ndarray, np.ndarray]:
        return self.row, self.col

    @property
    def nnz(self) -> int:
        return len(self.data)

    size = nnz

    @property
    def T(self) -> csr_array:
        return csr_array((self.data, (self.col, self.row)), self.shape[::-1])

    def tocsr(self) -> csr_array:
        return self

    tocoo = tocsr

    def toarray(self) -> np.ndarray:
        dense = np.zeros(self.shape, self.data.dtype)
        np.add.at(dense, (self.row, self.col), self.data)
        return dense

    def _with(self, values: np.ndarray) -> csr_array:
        return csr_array((values, self.indices, self.indptr), self.shape)

    def astype(self, kind: type) -> csr_array:
        return self._with(self.data.astype(kind))

    def copy(self) -> csr_array:
        return self._with(self.data.copy())

    def diagonal(self) -> np.ndarray:
        return self._only(self.row == self.col).sum(axis=1)

    def max(self) -> float:
        return self.data.max(initial=-np.inf if self.nnz == math.prod(self.shape) else 0)

    def min(self) -> float:
        return -(-self).max()

    def _only(self, kept: Any) -> csr_array:
        return csr_array((self.data[kept], (self.row[kept], self.col[kept])), self.shape)

    def sorted_indices(self) -> csr_array:
        return self._only(slice(None))

    def sum_duplicates(self) -> None:
        self.__dict__ = self.sorted_indices().__dict__

    def eliminate_zeros(self) -> None:
        self.__dict__ = self._only(self.data != 0).__dict__

    def sum(self, axis: int | None = None) -> Any:
        if axis is None:
            return self.data.sum()
        return self @ np.ones(self.shape[1]) if axis else np.ones(self.shape[0]) @ self

    def __abs__(self) -> csr_array:
        return self._with(np.abs(self.data))

    def __neg__(self) -> csr_array:
        return self._with(-self.data)

    def __mul__(self, number: float) -> csr_array:
        return self._with(self.data * float(number))

    __rmul__ = __mul__

    def __truediv__(self, number: float) -> csr_array:
        return self._with(self.data / float(number))

    def __gt__(self, zero: float) -> csr_array:
        return self._only(self.data > zero).astype(bool)

    def __lt__(self, zero: float) -> csr_array:
        return -self > zero

    def __add__(self, other: Any) -> Any:
        if not issparse(other):
            return self.toarray() + other
        values, rows, columns = (np.append(getattr(self, k), getattr(other, k)) for k in _ENTRY)
        total = csr_array((values, (rows, columns)), self.shape)
        total.eliminate_zeros()
        return total

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __getitem__(self, wanted: Any) -> csr_array:
        """Some rows, as in `matrix[rows]`, or some columns, as in `matrix[:, columns]`."""
        if isinstance(wanted, tuple):
            return self[wanted[0]].T[wanted[1]].T
        rows = np.arange(self.shape[0])[wanted]
        counts = np.diff(self.indptr)[rows]
        entries, starts = _spans(self.indptr[rows], counts), np.append(0, np.cumsum(counts))
        shape = len(rows), self.shape[1]
        return csr_array((self.data[entries], self.indices[entries], starts), shape)

    def __matmul__(self, dense: Any) -> Any:
        if issparse(dense):
            met = dense[self.indices]  # for each entry, the row that it multiplies
            entries = self.data[met.row] * met.data, (self.row[met.row], met.col)
            return csr_array(entries, (self.shape[0], dense.shape[1]))
        if dense.ndim == 1:
            sums = np.bincount(self.row, self.data * dense[self.indices], self.shape[0])
            return sums.astype(float, copy=False)
        product = np.zeros((self.shape[0], dense.shape[1]))
        np.add.at(product, self.row, self.data[:, None] * dense[self.indices])
        return product

    def __rmatmul__(self, vector: np.ndarray) -> np.ndarray:
        if vector.ndim == 2:
            return (self.T @ vector.T).T
        sums = np.bincount(self.indices, self.data * vector[self.row], self.shape[1])
        return sums.astype(float, copy=False)


coo_array = csr_array


class csc_array:
    """From a matrix, or from (values, rows, starts). It can only be read and multiplied."""

    def __init__(self, source: Any, shape: Sequence[int] = ()) -> None:
        self.T = source.T if issparse(source) else csr_array(source, shape[::-1])
        self.data, self.indices, self.indptr = self.T.data, self.T.indices, self.T.indptr

    def toarray(self) -> np.ndarray:
        return self.T.toarray().T

    def __matmul__(self, vector: np.ndarray) -> np.ndarray:
        return vector @ self.T


def issparse(thing: object) -> bool:
    return isinstance(thing, csr_array)


def eye_array(size: int, format: str = "csr") -> csr_array:
    return diags_array(np.ones(size))


def diags_array(values: np.ndarray) -> csr_array:
    size = len(values)
    return csr_array((values, np.arange(size), np.arange(size + 1)), (size, size))


def block_diag(blocks: Sequence[csr_array], format: str = "csr") -> csr_array:
    return block_array(
        [[a if a is b else csr_array((a.shape[0], b.shape[1])) for b in blocks] for a in blocks]
    )


def vstack(blocks: Sequence[Any], format: str = "csr") -> csr_array:
    parts = list(map(csr_array, blocks))
    each = [(part.data, part.indices, np.diff(part.indptr)) for part in parts]
    values, columns, counts = map(np.concatenate, zip(*each, strict=True))
    shape = len(counts), parts[0].shape[1]
    return csr_array((values, columns, np.append(0, np.cumsum(counts))), shape)


def hstack(blocks: Sequence[Any], format: str = "csr") -> csr_array:
    return vstack([csr_array(block).T for block in blocks]).T


def block_array(blocks: Sequence[Sequence[Any]], format: str = "csr") -> csr_array:
    return vstack(list(map(hstack, blocks)))
