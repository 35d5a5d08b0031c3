"""Section 5 of the paper: planar and bounded-genus graphs, one thin piece at a time (lesson 11)."""

from gcmc_teach.layered.breadth_first import breadth_first_layers
from gcmc_teach.layered.embedding import faces, planar_rotation
from gcmc_teach.layered.radial import radial_levels
from gcmc_teach.layered.result import LayeredResult
from gcmc_teach.layered.solving import solve_layered

__all__ = [
    "LayeredResult",
    "breadth_first_layers",
    "faces",
    "planar_rotation",
    "radial_levels",
    "solve_layered",
]
