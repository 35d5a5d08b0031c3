"""Everything that a file of the exercise bank imports from the framework."""

from gcmc_teach.exercises.bank import reference
from gcmc_teach.exercises.cases import small_graphs, subsets
from gcmc_teach.exercises.judging import Wrong, as_graph, as_number, as_set, expect
from gcmc_teach.exercises.kinds import Counterexample, FindTheBug, Implement, Predict, Proof

__all__ = [
    "Counterexample",
    "FindTheBug",
    "Implement",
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
