"""The explorers of lesson 05."""

from collections.abc import Iterator
from functools import partial

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.constraints.connected import NOTHING, Connected, ConnectionState
from gcmc_teach.examples.dynamic_programs import decomposed
from gcmc_teach.examples.growing import RUNNING
from gcmc_teach.explorer import Explorer, Toggle
from gcmc_teach.explorer.programs.filled_tables import Filled, fill
from gcmc_teach.explorer.programs.gluing import Gluing, gluing_diagram
from gcmc_teach.explorer.programs.instances import Clicked, graph_controls, node_control
from gcmc_teach.explorer.programs.states import (
    read_connected,
    set_to_states,
)
from gcmc_teach.explorer.programs.table_steps import step_through
from gcmc_teach.lessons.connectivity.figures import NAME, draw_merge


def _one_part(vertices: str) -> ConnectionState:
    return ConnectionState(frozenset(vertices), frozenset([frozenset(vertices)]))


GLUING = Gluing(
    NAME,
    _one_part("abc"),
    (_one_part("abd"), _one_part("bcx")),
    outsiders=("abde", "bcxz"),
    captions=(
        "Cut a path from a to c at the bag. From a to b, it stays on the side of child j.",
        "From b to c, it stays on the side of child j′. The merge joins these two stretches.",
    ),
)


class _PrintedProgram(Connected):
    """Section 4.2 as it is printed: the root has "nothing" in place of "finished below"."""

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[ConnectionState]:
        return (state if state.chosen else NOTHING for state in super().root_states(graph, bag))


def explorer() -> Explorer:
    """Click a set and a node, and watch the partitions merge there."""
    chosen = Clicked("chosen", "abceg", (), options=lambda computed: list(computed[0]))
    controls = [*graph_controls(), node_control(), chosen]
    return Explorer("Partitions merging at a node", controls, draw_merge, decomposed)


def states_explorer() -> Explorer:
    """Click a set together, and see each node's partition."""
    instance = decomposed(RUNNING, 7, 0)
    return set_to_states("A set and its partitions", NAME, instance, read_connected, "abcd")


def repair_explorer() -> Explorer:
    """Click a set together, and see which nodes are finished below."""
    read = partial(read_connected, repaired=True)
    return set_to_states("Finished below", NAME, decomposed(RUNNING, 7, 0), read, "cdg")


def tables_explorer() -> Explorer:
    """The tables for a best connected set, with the repair or without it."""

    def compute(family: str, size: int, seed: int, repaired: bool) -> Filled:
        return fill(
            Connected() if repaired else _PrintedProgram(), decomposed(family, size, seed), seed
        )

    controls = [*graph_controls(profits=True), Toggle("repaired", True)]
    return step_through("Filling the tables with partitions", controls, compute)


def gluing_explorer() -> Explorer:
    """Each child links its part, in whatever way it likes."""
    return gluing_diagram("Gluing with partitions", GLUING)
