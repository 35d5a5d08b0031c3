"""Two operations on vectors."""

import numpy as np

ddot = np.dot


def daxpy(x: np.ndarray, y: np.ndarray, a: float = 1.0) -> np.ndarray:
    y += a * x
    return y
