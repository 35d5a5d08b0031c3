"""Max-Cut under Graph Constraints (Lee, Nagarajan and Shen): a course and its implementation."""

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import InputError, SolverError, TooLargeError

__all__ = ["InputError", "SolverError", "TooLargeError", "TreeDecomposition"]
