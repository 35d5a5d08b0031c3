"""Lesson 07, Building the LP: `solve_with` builds the LP from your parts, and solves it.

In this folder:

- `example.py`: the five vertices on which the lesson builds the LP;
- `variables.py`: an `Assignment`, `new_variables` for one window, and `solve_lp`;
- `figures.py` and `explorers/`: the pictures;
- `exercises.py` and `credit.py`: the exercises, with their checks in `judge*.py`.

The LP exactly as the paper prints it is in `gcmc_teach.lessons.literal`.
"""

from collections.abc import Mapping
from typing import Any

from gcmc_teach.errors import TooLargeError
from gcmc_teach.instance import Weights, weight_matrix
from gcmc_teach.lessons.building_the_lp.example import gap_example
from gcmc_teach.lessons.building_the_lp.explorers import (
    agreement_explorer,
    explorer,
    size_explorer,
    solution_explorer,
)
from gcmc_teach.lessons.building_the_lp.figures import (
    bounds_figure,
    history_figure,
    instance_figure,
)
from gcmc_teach.lessons.building_the_lp.variables import (
    SolvedLP,
    all_windows,
    count_valid,
    new_variables,
    solve_lp,
)
from gcmc_teach.tables import Tables

__all__ = [
    "LP_PARTS",
    "agreement_explorer",
    "bounds_figure",
    "explorer",
    "gap_example",
    "history_figure",
    "instance_figure",
    "new_variables",
    "size_explorer",
    "solution_explorer",
    "solve_lp",
    "solve_with",
]

#: The exercises of lessons 06 and 07 whose answers make the LP.
LP_PARTS = ("sa-agreement-rows", "lp-windows", "lp-valid-assignments", "lp-cut-chance", "lp-build")
#: PuLP writes and solves this many variables in about ten seconds.
MOST_VARIABLES = 100_000


def solve_with(parts: Mapping[str, Any], tables: Tables, weights: Weights) -> SolvedLP:
    """Build the LP with these answers to `LP_PARTS`, and solve it.

    Raises `TooLargeError`, before anything is built, past `MOST_VARIABLES`.

    >>> from gcmc_teach.exercises.bank import reference
    >>> from gcmc_teach.tables import build_tables
    >>> graph, weights, tree = gap_example()
    >>> parts = {name: reference(name) for name in LP_PARTS}
    >>> solve_with(parts, build_tables(graph, "independent_set", tree), weights)
    SolvedLP(value 7, 10 windows, 54 variables)
    """
    size = sum(count_valid(tables, window) for window in all_windows(tables.decomposition))
    if size > MOST_VARIABLES:
        raise TooLargeError(
            f"this LP would have {size:,} variables, and the limit is {MOST_VARIABLES:,}. Try "
            "fewer vertices, a shallower decomposition, or a constraint with fewer states"
        )
    matrix, vertices = weight_matrix(tables.graph, weights), list(tables.graph)
    pairs = {
        (u, v): float(matrix[i, j])
        for j, v in enumerate(vertices)
        for i, u in enumerate(vertices[:j])
        if matrix[i, j]
    }
    return solve_lp(tables, *parts["lp-build"](parts, tables, pairs))
