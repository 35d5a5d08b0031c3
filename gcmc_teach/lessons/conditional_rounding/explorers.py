"""The explorers of lesson 08."""

from gcmc_teach.explorer import Explorer
from gcmc_teach.explorer.rounding_steps import draw_by_draw


def explorer() -> Explorer:
    """One run of Algorithm 1 on an optimal solution, in which the reader may make the draws."""
    return draw_by_draw("Algorithm 1, draw by draw")
