"""The bound at one node of the search, as a function of its multipliers (lesson 15).

With s_0 = 1, the cut is ΣW/4 + sᵀCs, where C = −W/4. Take multipliers u for the diagonal, m for
the pairs that the dynamic program can price, t ≥ 0 for triangles, each written as 1 + sᵀTs ≥ 0,
and r ≥ 0 for products, each written as sᵀPs ≥ 0. Let Q = C − Diag(u) − M + Σ t·T + Σ r·P. Then
for every feasible set and any multipliers,

    cut ≤ ΣW/4 + (n + 1)·λmax(Q) + Σu + Σt + max over feasible sets of sᵀMs.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.linalg import eigh

from gcmc_teach.certified.network import Network
from gcmc_teach.certified.point import DualPoint, rows_and_sides
from gcmc_teach.certified.products import ProductInequalities
from gcmc_teach.certified.settings import SearchSettings
from gcmc_teach.certified.spectrum import positive_part
from gcmc_teach.certified.triangles import ONE, OTHER
from gcmc_teach.instance import Floats, Ints
from gcmc_teach.lp.precision import EPSILON


class LagrangianDual:
    """The bound at a node, exact and smoothed, for one choice of inequalities at a time."""

    def __init__(
        self,
        weights: Floats,
        network: Network,
        rows: sparse.csr_array,
        signs: Ints,
        settings: SearchSettings,
    ) -> None:
        self.network, self.settings = network, settings
        row, side = rows_and_sides(signs)
        self.products = ProductInequalities(rows, row, side)
        self.size = size = int(row.max()) + 1
        free, fixed = signs[1:] == 0, signs[1:].astype(float)
        loose = weights[free]
        self.cost = np.zeros((size, size))
        self.cost[1:, 1:] = loose[:, free] / -4
        self.cost[0, 1:] = self.cost[1:, 0] = loose @ fixed / -4
        # A heavy pair that is fixed on one side is in no sum, and so leaves no error. Weights of
        # both signs may cancel, so the error is judged by the same sum of their sizes.
        self.constant, self._magnitude = (
            (fixed > 0) @ part @ (fixed < 0) + (part[free] @ (2.0 - free)).sum() / 4
            for part in (weights, np.abs(weights))
        )
        # A pair with a fixed end says no more than the other end's pair with position 0.
        a, b = network.pairs
        self.priced = np.flatnonzero((row[b] > 0) & ((row[a] > 0) | (a == 0)) & settings.priced)
        self._pair_cells = row[a[self.priced]], row[b[self.priced]]
        #: How many multipliers, the first ones, may be negative.
        self.free = size + len(self.priced)
        self.evaluations = 0

    def start(self, point: DualPoint, alpha: float) -> Floats:
        """Smooth the bound around `point`, and return that point's multipliers as one vector.

        The eigenvalue becomes ‖(Q + αX)₊‖²/2α and the maximum a log-sum-exp at temperature τ.
        X is the point's own, and the sum starts from a share of its mixture. So repeated
        smoothing closes in on the bound itself: this is the proximal method of multipliers.
        """
        size, settings = self.size, self.settings
        corners, sides = np.abs(point.triangles) - 1, np.sign(point.triangles)
        left, right, coefficients, counts = self.products.terms(point.products)
        a = np.concatenate([np.arange(size), self._pair_cells[0], corners[:, ONE].ravel(), left])
        b = np.concatenate([np.arange(size), self._pair_cells[1], corners[:, OTHER].ravel(), right])
        of_triangles = (sides[:, ONE] * sides[:, OTHER]).ravel()
        terms = np.concatenate([np.full(self.free, -1.0), of_triangles, coefficients])
        kinds = [size, len(self.priced), len(point.slopes), len(point.factors)]
        counts = np.concatenate([np.repeat([1, 1, 3], kinds[:3]), counts])
        # The descent sees each multiplier in a unit that makes all kinds about equally steep.
        self._units = np.repeat(settings.units, kinds)
        self._linear = self._units * np.repeat([1, 0, 1, 0], kinds)
        self._first_product = sum(kinds[:3])
        self._units[self._first_product :] /= self.products.lengths[point.products].prod(axis=1)
        terms *= np.repeat(self._units, counts)
        # Only the upper triangle of a matrix is read or written.
        cells, ends = np.minimum(a, b) * size + np.maximum(a, b), np.append(0, np.cumsum(counts))
        shape = len(counts), size * size
        self._read = sparse.csr_array((terms, cells, ends), shape=shape)
        self._write = sparse.csc_array((terms / (1 + (a != b)), cells, ends), shape=shape[::-1])
        self._sizes = np.add.reduceat(np.abs(terms), ends[:-1])
        self._point, self._vectors = point, point.vectors
        self._alpha, self._tau = alpha, alpha * settings.heat
        self._centre = (self.cost + (alpha * point.vectors) @ point.vectors.T).ravel()
        self._prior = settings.memory * point.mixture
        parts = point.diagonal, point.pairs[self.priced], point.slopes, point.factors
        return np.concatenate(parts) / self._units

    def smoothed(self, multipliers: Floats) -> tuple[float, Floats]:
        """The smoothed bound, up to a constant, and its gradient."""
        self.evaluations += 1
        matrix = (self._write @ multipliers + self._centre).reshape(self.size, self.size)
        values, vectors = positive_part(matrix, self._vectors.shape[1], self.settings.single)
        self._vectors = vectors = vectors * np.sqrt(values / self._alpha)
        self._mixture = mixture = self._prior.copy()
        mixture[self.priced] += multipliers[self.size : self.free] / self._tau
        soft, means = self.network.soft_maximum(mixture)
        gradient = self._read @ (vectors @ vectors.T.copy()).ravel()
        gradient += self._linear
        gradient[self.size : self.free] += means[self.priced]
        value = values @ values / (2 * self._alpha) + self._linear @ multipliers + self._tau * soft
        return float(value), gradient

    def snapshot(self) -> tuple[Floats, Floats]:
        """The vectors and the mixture of the last call of `smoothed`."""
        return self._vectors, self._mixture

    def imbalance(self, multipliers: Floats, gradient: Floats, vectors: Floats) -> float:
        """How far X = VVᵀ is from meeting its rows, over how far it has moved in this stage."""
        binding = (multipliers > 0) | (gradient < 0)
        binding[: self.free] = True
        old, new = self._point.vectors, vectors
        moved = ((old.T @ old) ** 2).sum() + ((new.T @ new) ** 2).sum()
        moved -= 2 * ((old.T @ new) ** 2).sum()
        return float(np.linalg.norm(gradient[binding]) / np.sqrt(max(moved, 1e-12)))

    def point(self, multipliers: Floats, vectors: Floats, mixture: Floats) -> DualPoint:
        """Unpack a vector of multipliers."""
        pairs, multipliers = np.zeros_like(mixture), multipliers * self._units
        pairs[self.priced] = multipliers[self.size : self.free]
        return replace(
            self._point,
            diagonal=multipliers[: self.size],
            pairs=pairs,
            slopes=multipliers[self.free : self._first_product],
            factors=multipliers[self._first_product :],
            vectors=vectors,
            mixture=mixture,
        )

    def bound(self, multipliers: Floats) -> float:
        """The bound itself, with more added than rounding error can have taken away.

        It is computed afresh in double precision, so nothing depends on how the multipliers
        were found.
        """
        size, pairs = self.size, np.zeros(self.network.pairs.shape[1])
        pairs[self.priced] = multipliers[size : self.free]
        matrix = (self._write @ multipliers).reshape(size, size) + self.cost
        top = eigh(matrix.T, eigvals_only=True, subset_by_index=[size - 1] * 2, check_finite=False)
        bound = self.constant + size * top[0] + self._linear @ multipliers
        # A sum of k terms is off by at most k·ε times the sum of their sizes, and an eigenvalue
        # from LAPACK by a modest multiple of ε‖Q‖, here taken as 4·size. The last term is for
        # weights so far under the largest that scaling or squaring them lost digits.
        sums = 2 * len(self._point.signs) * self._magnitude
        sums += (len(multipliers) + len(self.network.levels)) * (self._sizes @ np.abs(multipliers))
        error = 8 * EPSILON * (sums + size**2 * np.linalg.norm(matrix)) + 1e-150
        return float(bound + self.network.maximum(pairs) + error)
