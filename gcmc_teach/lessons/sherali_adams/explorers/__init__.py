"""The explorers of lesson 06."""

from gcmc_teach.examples.growing import grown, grown_weights
from gcmc_teach.explorer import Choice, Explorer, Slider, instance_controls
from gcmc_teach.explorer.controls import PAPER_CONSTRAINTS, Control, Held
from gcmc_teach.lessons.sherali_adams.explorers.windows import (
    conditioning_scene,
    levels_scene,
    triangle_scene,
)
from gcmc_teach.lp.hierarchy import Hierarchy, solve_levels

#: The most vertices in an explorer.
_MOST = 8


def _compute(family: str, constraint: str, size: int, seed: int, weights: str) -> Hierarchy:
    graph = grown(family, size, seed, _MOST)
    drawn = grown_weights(graph, seed)
    return solve_levels(
        graph, drawn if weights == "random" else dict.fromkeys(drawn, 1), constraint
    )


def _controls(level: int) -> list[Control]:
    return [
        *instance_controls(
            size=7, seed=11, sizes=(3, _MOST), constraints=("none", *PAPER_CONSTRAINTS)
        ),
        Choice("weights", {"random, 1 to 9": "random", "all 1": "unit"}),
        Slider("level", 2, lambda size: size, level),
    ]


def triangle_explorer() -> Explorer:
    """Drag the z of a triangle's pairs, until no random set has such marginals."""
    return Explorer("How often can a triangle be cut?", [Held("twelfths", 6)], triangle_scene)


def levels_explorer() -> Explorer:
    """The bound as the level rises, on a small instance with every pair weighted."""
    return Explorer("The bound as the level rises", _controls(2), levels_scene, _compute)


def explorer() -> Explorer:
    """Condition a solution on a vertex, and see the others respond."""
    controls = [*_controls(3), Slider("softening", 0, 1, 0.5, 0.25), Held("given", ())]
    return Explorer("Condition on a vertex", controls, conditioning_scene, _compute)
