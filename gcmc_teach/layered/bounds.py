"""What the pieces prove about the original graph (lesson 11).

Give up one class in an optimal set. A cut pair can stop being cut only through one particular end:
the end in S for independent set, and the end outside S for the other constraints. That end is
in at most `overlap` classes, so the h sets obtained cut at least (h − overlap) · OPT in all.
"""

from collections.abc import Sequence

import numpy as np

from gcmc_teach.instance import Bools, Floats


def guarantee(h: int, overlap: int) -> float:
    """The fraction of the optimum that the best piece is proven to reach.

    >>> guarantee(4, 1), guarantee(4, 2), guarantee(2, 2)
    (0.375, 0.25, 0.0)
    """
    return max(h - overlap, 0) / (2 * h)


def bound_from_pieces(
    weights: Floats, bounds: Sequence[float], merged: Sequence[Bools], overlap: int
) -> float:
    """A bound on the optimum, from each piece's bound and the vertices that its class merges.

    One piece gives a bound at any h: it can have lost only pairs with a merged end.
    """
    found: list[float] = [
        bound + (weights[touched] @ np.where(touched, 1.0, 2.0)).sum() / 2
        for bound, touched in zip(bounds, merged, strict=True)
    ]
    if len(bounds) > overlap:
        found.append(sum(bounds) / (len(bounds) - overlap))
    return float(min(found))


def bound_from_weights(weights: Floats) -> float:
    """A bound on every cut, feasible or not: the total weight, or nλ/4 if that is less.

    With x = ±1 for the two sides and L the Laplacian of the weights, the cut is xᵀLx/4, and
    xᵀLx ≤ nλ for the largest eigenvalue λ of L.

    >>> round(bound_from_weights(1 - np.eye(4)), 6)
    4.0
    """
    largest = np.linalg.eigvalsh(np.diag(weights.sum(axis=1)) - weights).max(initial=0)
    return float(
        min(weights.sum() / 2, len(weights) * np.nextafter(largest, np.inf) / 4 * (1 + 1e-10))
    )
