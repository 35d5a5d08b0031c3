"""Max-Cut under Graph Constraints (Lee, Nagarajan and Shen): a course and its implementation."""

from gcmc_teach.certified import solve_certified
from gcmc_teach.checker import check_constraint
from gcmc_teach.constraints import CONSTRAINTS, Constraint, Sized
from gcmc_teach.decomposition import TreeDecomposition, balance, decompose
from gcmc_teach.errors import InputError, SolverError, TooLargeError
from gcmc_teach.exact import brute_force, solve_exact
from gcmc_teach.explorer import results as _results  # noqa: F401 (it says how results are drawn)
from gcmc_teach.explorer.explore import explore
from gcmc_teach.files import (
    read_decomposition,
    read_graph,
    read_weights,
    write_decomposition,
    write_result,
)
from gcmc_teach.instance import cut_value
from gcmc_teach.layered import solve_layered
from gcmc_teach.logic import Formula
from gcmc_teach.pipeline import build_lp, lp_size, solve
from gcmc_teach.result import Result
from gcmc_teach.softened import solve_softened
from gcmc_teach.submodular import solve_submodular
from gcmc_teach.tables.linear import maximise_linear

__all__ = [
    "CONSTRAINTS",
    "Constraint",
    "Formula",
    "InputError",
    "Result",
    "Sized",
    "SolverError",
    "TooLargeError",
    "TreeDecomposition",
    "balance",
    "brute_force",
    "build_lp",
    "check_constraint",
    "cut_value",
    "decompose",
    "explore",
    "lp_size",
    "maximise_linear",
    "read_decomposition",
    "read_graph",
    "read_weights",
    "solve",
    "solve_certified",
    "solve_exact",
    "solve_layered",
    "solve_softened",
    "solve_submodular",
    "write_decomposition",
    "write_result",
]
