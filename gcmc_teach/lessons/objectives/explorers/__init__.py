"""The explorers of lesson 13."""

from gcmc_teach.explorer import Explorer
from gcmc_teach.lessons.objectives.explorers.couplings import coupling, gate_by_gate
from gcmc_teach.lessons.objectives.explorers.coverage import coverage_explorer
from gcmc_teach.lessons.objectives.explorers.shares import kept_shares


def explorer() -> Explorer:
    """Random coverage terms: what Algorithm 1 keeps of each, beside what is proved."""
    return kept_shares("What each term keeps")


def towns_explorer(start: str = "bd") -> Explorer:
    """Put up masts, and see which towns they reach."""
    return coverage_explorer("Masts and towns", start)


def coupling_explorer() -> Explorer:
    """Drag a coupling of two vertices, and compare it with independent draws."""
    return coupling("The correlation gap")


def gates_explorer() -> Explorer:
    """Decide the gates by hand, in the LP's solution and in Algorithm 1."""
    return gate_by_gate("The gates")
