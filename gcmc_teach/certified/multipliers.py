"""The multipliers of the first node, in a form from which its bound is easy to recheck."""

from dataclasses import dataclass

import numpy as np

from gcmc_teach.certified.point import DualPoint
from gcmc_teach.certified.tightening import SemidefiniteRelaxation
from gcmc_teach.instance import Floats

#: The price of moving a fixed vertex, as a multiple of the largest weight.
_PENALTY = 2.0**26


@dataclass(frozen=True, eq=False, repr=False)
class Multipliers:
    """Numbers that prove a bound with one eigenvalue and one run of the dynamic program.

    A set is a vector s of n + 1 signs. s[0] is 1, and s[k + 1] is 1 if the graph's vertex k is in
    the set and -1 if not. The example computes the bound, which is valid for any multipliers with
    t ≥ 0 and r ≥ 0. It is the bound before any branching, so `upper_bound` may be lower.

    Attributes
    ----------
    diagonal : ndarray of shape (n + 1,)
        u, the multipliers of s[a]² = 1.
    pairs : ndarray of shape (n + 1, n + 1)
        M, which is symmetric, and zero except on the pairs that the dynamic program can price.
    triangles : ndarray of shape (k, n + 1)
        F. Each row f has three entries of 1 or -1, so that (f·s)² ≥ 1.
    prices : ndarray of shape (k,)
        t, the multipliers of those inequalities.
    products : ndarray of shape (2, j, n + 1)
        A and B. Each of their rows a has whole numbers, and a·s ≥ 0 on every feasible set, which
        one more run of the dynamic program can confirm if there are tables. So (a·s)(b·s) ≥ 0.
    factors : ndarray of shape (j,)
        r, the multipliers of those products.

    Examples
    --------
    >>> import networkx as nx
    >>> import gcmc_teach as gt
    >>> result = gt.solve_certified(nx.path_graph(7), nx.complete_graph(7), "connected")
    >>> m = result.multipliers
    >>> u, M, F, t = m.diagonal, m.pairs, m.triangles, m.prices
    >>> W = np.pad(result.weights, (1, 0))
    >>> Q = -W / 4 - np.diag(u) - M + F.T @ (t[:, None] * F)
    >>> (A, B), r = m.products, m.factors
    >>> Q += (A.T @ (r[:, None] * B) + B.T @ (r[:, None] * A)) / 2
    >>> top = np.linalg.eigvalsh(Q)[-1]
    >>> bound = W.sum() / 4 + len(Q) * top + u.sum() - t.sum() + result.maximise_pairs(M)
    >>> result.value, int(bound)
    (12.0, 12)
    """

    diagonal: Floats
    pairs: Floats
    triangles: Floats
    prices: Floats
    products: Floats
    factors: Floats

    def __repr__(self) -> str:
        return f"Multipliers({len(self.diagonal) - 1} vertices)"


def written_out(
    point: DualPoint, relaxation: SemidefiniteRelaxation, weights: Floats
) -> Multipliers:
    """A point's multipliers with a row for every vertex, for the weights before their scaling."""
    scale, pairs, used = relaxation.scale, relaxation.network.pairs, point.factors > 0
    products = np.stack([relaxation.rows[rows].toarray() for rows in point.products[used].T])
    factors = point.factors[used] * scale
    size, kept, busy = len(point.signs), point.kept, point.slopes > 0
    prices, corners = point.slopes[busy] * scale / 2, point.triangles[busy]
    triangles = np.zeros((len(prices), size))
    np.put_along_axis(triangles, kept[np.abs(corners) - 1], np.sign(corners), axis=1)
    diagonal = prices @ np.abs(triangles)
    diagonal[kept] += point.diagonal * scale
    matrix = np.zeros((size, size))
    matrix[tuple(pairs)] = point.pairs * scale / 2
    matrix += matrix.T
    if len(kept) < size:
        # A fixed vertex had no row. Here it has one, and pays heavily for (s_v ∓ s_0)² instead.
        # That gives the same bound if the rows that were there have a largest eigenvalue of 0.
        signs, cost = point.signs, np.pad(weights, (1, 0)) / -4
        diagonal[0] += signs @ cost @ signs
        form = cost - np.diag(diagonal) - matrix + (triangles.T * prices) @ triangles
        half = (products[0].T * factors) @ products[1] / 2
        form += half + half.T
        merge = np.eye(size)[kept]
        merge[0] = signs
        diagonal[kept] += np.linalg.eigvalsh(merge @ form @ merge.T)[-1]
        penalty = _PENALTY * scale * signs[1:]
        diagonal += np.concatenate([[np.abs(penalty).sum()], np.abs(penalty)])
        matrix[0, 1:] -= penalty
        matrix[1:, 0] -= penalty
    return Multipliers(diagonal, matrix, triangles, prices, products, factors)
