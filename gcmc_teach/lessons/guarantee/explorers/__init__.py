"""The explorers of lesson 10."""

from gcmc_teach.explorer import Explorer
from gcmc_teach.explorer.rounding_steps import draw_by_draw
from gcmc_teach.lessons.guarantee.explorers.lemmas import pair_by_pair


def explorer() -> Explorer:
    """Lemmas 4 and 5 for any pair of an optimal solution, with the sum over its histories."""
    return pair_by_pair("The proof, pair by pair")


def descent_explorer() -> Explorer:
    """Algorithm 1 with the reader choosing each draw, to keep the expected cut from falling."""
    return draw_by_draw("Choose the draws", family="star", size=7, seed=0)
