"""The explorers of lesson 01."""

from collections.abc import Sequence

import networkx as nx

from gcmc_teach.exact import brute_force
from gcmc_teach.examples.growing import RUNNING, WITH_EXAMPLE, grown, weights_of
from gcmc_teach.explorer import Explorer, instance_controls
from gcmc_teach.explorer.controls import PAPER_CONSTRAINTS, Control, Held
from gcmc_teach.lessons.problem.explorers.by_hand import (
    InstanceOptimum,
    Pairs,
    cut_scene,
    greedy_scene,
    plain_scene,
    set_scene,
)


def _instance(family: str, size: int, seed: int) -> tuple[nx.Graph, Pairs]:
    graph = grown(family, size, seed)
    return graph, weights_of(family, graph, seed)


def _solved(
    family: str, size: int, seed: int, constraint: str = "independent_set"
) -> InstanceOptimum:
    graph, weights = _instance(family, size, seed)
    best = brute_force(graph, weights, constraint)
    return InstanceOptimum(graph, weights, best.value, best.vertices)


def _controls(constraints: Sequence[str] = (), constraint: str = "connected") -> list[Control]:
    return instance_controls(
        family=RUNNING,
        families=WITH_EXAMPLE,
        size=7,
        sizes=(4, 12),
        constraint=constraint,
        constraints=constraints,
    )


def cut_explorer() -> Explorer:
    """Click a set together and see its cut, with no constraint."""
    chosen = Held("chosen", frozenset("cd"), forget=())
    return Explorer("A set and its cut", [*_controls(), chosen], cut_scene, _instance)


def explorer() -> Explorer:
    """Click a set together, see its cut and what it violates, and try to beat the optimum."""
    chosen = Held("chosen", frozenset("acdg"), forget=())
    return Explorer("Pick a set", [*_controls(PAPER_CONSTRAINTS), chosen], set_scene, _solved)


def greedy_explorer() -> Explorer:
    """Move one vertex at a time without breaking the constraint, as greedy search does."""
    controls = [*_controls(PAPER_CONSTRAINTS, "independent_set"), Held("moves", ())]
    return Explorer("One move at a time", controls, greedy_scene, _solved)


def plain_explorer() -> Explorer:
    """Drag the plain LP's variables x, under the independent set constraint."""
    return Explorer("Play the plain LP", [*_controls(), Held("values", ())], plain_scene, _solved)
