"""Everything that a file of exercises imports from the framework."""

from gcmc_teach.constraints import subsets
from gcmc_teach.exercises.bank import reference
from gcmc_teach.exercises.cases import small_graphs
from gcmc_teach.exercises.judging import Wrong, as_graph, as_number, as_set, expect
from gcmc_teach.exercises.kinds import (
    Construct,
    FindCounterexample,
    FindTheBug,
    Implement,
    Predict,
    Proof,
)
from gcmc_teach.exercises.parts import Part

#: A lecturer's private exercises may use this shorter name.
Counterexample = FindCounterexample

__all__ = [
    "Construct",
    "Counterexample",
    "FindCounterexample",
    "FindTheBug",
    "Implement",
    "Part",
    "Predict",
    "Proof",
    "Wrong",
    "as_graph",
    "as_number",
    "as_set",
    "expect",
    "reference",
    "small_graphs",
    "subsets",
]
