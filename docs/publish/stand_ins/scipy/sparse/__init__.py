"""Sparse matrices on numpy alone. One class, stored by rows, serves for every format."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np


def _spans(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The ranges of these starts and lengths, one after another."""
    return np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())


class csr_array:
    """From (values, (rows, columns)), (values, columns, starts), a matrix or a dense array."""

    __array_ufunc__ = None  # so that `vector @ matrix` comes here
    ndim = 2

    def __init__(self, source: Any, shape: Sequence[int] | None = None) -> None:
        if issparse(source):
            source, shape = (source.data, source.indices, source.indptr), source.shape
        elif not isinstance(source, tuple):
            dense = np.asarray(source)
            source, shape = (dense[dense != 0], np.nonzero(dense)), dense.shape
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
    def nnz(self) -> int:
        return len(self.data)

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

    def astype(self, kind: type) -> csr_array:
        return csr_array((self.data.astype(kind), self.indices, self.indptr), self.shape)

    def _only(self, kept: Any) -> csr_array:
        return csr_array((self.data[kept], (self.row[kept], self.col[kept])), self.shape)

    def sorted_indices(self) -> csr_array:
        return self._only(slice(None))

    def sum_duplicates(self) -> None:
        self.__dict__ = self.sorted_indices().__dict__

    def eliminate_zeros(self) -> None:
        self.__dict__ = self._only(self.data != 0).__dict__

    def sum(self, axis: int) -> np.ndarray:
        return self @ np.ones(self.shape[1]) if axis else np.ones(self.shape[0]) @ self

    def __abs__(self) -> csr_array:
        return csr_array((np.abs(self.data), self.indices, self.indptr), self.shape)

    def __neg__(self) -> csr_array:
        return csr_array((-self.data, self.indices, self.indptr), self.shape)

    def __getitem__(self, wanted: Any) -> csr_array:
        """Some rows, as in `matrix[rows]`, or some columns, as in `matrix[:, columns]`."""
        if isinstance(wanted, tuple):
            return self[wanted[0]].T[wanted[1]].T
        rows = np.arange(self.shape[0])[wanted]
        counts = np.diff(self.indptr)[rows]
        entries, starts = _spans(self.indptr[rows], counts), np.append(0, np.cumsum(counts))
        shape = len(rows), self.shape[1]
        return csr_array((self.data[entries], self.indices[entries], starts), shape)

    def __matmul__(self, dense: np.ndarray) -> np.ndarray:
        if dense.ndim == 1:
            sums = np.bincount(self.row, self.data * dense[self.indices], self.shape[0])
            return sums.astype(float, copy=False)
        product = np.zeros((self.shape[0], dense.shape[1]))
        np.add.at(product, self.row, self.data[:, None] * dense[self.indices])
        return product

    def __rmatmul__(self, vector: np.ndarray) -> np.ndarray:
        sums = np.bincount(self.indices, self.data * vector[self.row], self.shape[1])
        return sums.astype(float, copy=False)


coo_array = csr_array


def csc_array(source: tuple, shape: Sequence[int]) -> csr_array:
    return csr_array(source, shape[::-1]).T if len(source) == 3 else csr_array(source, shape)


def issparse(thing: object) -> bool:
    return isinstance(thing, csr_array)


def eye_array(size: int, format: str = "csr") -> csr_array:
    return csr_array((np.ones(size), np.arange(size), np.arange(size + 1)), (size, size))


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
