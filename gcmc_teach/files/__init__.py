"""Graphs, weights and decompositions from files, and results to files (lesson 14).

The formats and their limits are in docs/files.md.
"""

from gcmc_teach.files.readers import read_decomposition, read_graph, read_weights
from gcmc_teach.files.writers import write_decomposition, write_result

__all__ = [
    "read_decomposition",
    "read_graph",
    "read_weights",
    "write_decomposition",
    "write_result",
]
