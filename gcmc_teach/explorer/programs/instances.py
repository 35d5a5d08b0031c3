"""The controls that choose the graph, the node and the set on show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gcmc_teach.examples.dynamic_programs import LARGEST
from gcmc_teach.examples.growing import RANDOM_FAMILIES, RUNNING, WITH_EXAMPLE
from gcmc_teach.explorer.controls import Control, Held, Slider, instance_controls


@dataclass(frozen=True)
class Clicked(Held):
    """A set that the reader clicks together. Whatever is not among `options` drops out of it."""

    options: Any = ()

    def start(self) -> frozenset[Any]:
        return self.nearest(self.value or ())

    def nearest(self, wanted: Iterable[Any]) -> frozenset[Any]:
        return frozenset(wanted) & frozenset(self.options)

    def extremes(self) -> list[Any]:
        options = list(self.options)
        return list(dict.fromkeys(map(frozenset, [(), options[::2], options])))


def graph_controls(constraints: Sequence[str] = (), *, profits: bool = False) -> list[Control]:
    """`family`, `size` and `seed`, which open on the running example.

    Unless the seed also draws `profits`, it is enabled only for the families that are random.
    """
    *controls, seed = instance_controls(
        family=RUNNING,
        size=7,
        sizes=(4, LARGEST),
        families=WITH_EXAMPLE,
        constraints=constraints,
    )
    return [*controls, replace(seed, enabled=lambda family: profits or family in RANDOM_FAMILIES)]


def node_control() -> Control:
    """The node in focus, for an explorer whose `compute` gives a graph and its decomposition."""
    return Slider("node", 0, lambda computed: len(computed[1].nodes) - 1)
