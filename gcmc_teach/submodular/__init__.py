"""Sums of monotone submodular terms, in place of the cut (lesson 13; section 1.1 of the paper).

The dynamic program, the flows and Algorithm 1 are those of `solve`. Only the objective is new.
"""

from gcmc_teach.submodular.pipeline import solve_submodular
from gcmc_teach.submodular.result import SubmodularResult
from gcmc_teach.submodular.terms import coverage

__all__ = ["SubmodularResult", "coverage", "solve_submodular"]
