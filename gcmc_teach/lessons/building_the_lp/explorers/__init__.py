"""The explorers of lesson 07."""

import numpy as np

from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.growing import grown
from gcmc_teach.explorer import Explorer, Toggle, instance_controls
from gcmc_teach.explorer.controls import Held
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.instance import weight_matrix
from gcmc_teach.lessons.building_the_lp.explorers.agreement import agreement_scene, solve_linked
from gcmc_teach.lessons.building_the_lp.explorers.sizes import Sizes, sizes_scene, union_scene
from gcmc_teach.lessons.building_the_lp.explorers.solution import (
    CONSTRAINTS,
    MOST,
    EventSolution,
    solution_scene,
    solve_named,
)
from gcmc_teach.lessons.literal import count_variables
from gcmc_teach.lp.named import Event
from gcmc_teach.lp.size import count_columns
from gcmc_teach.tables import Tables, build_tables
from gcmc_teach.tables.arrays import make_steps


def _tables(family: str, constraint: str, size: int, seed: int) -> Tables:
    return build_tables(grown(family, size, seed, 16), constraint)


def count_sizes(family: str, constraint: str, size: int, seed: int) -> list[Sizes]:
    found = []
    for vertices in sorted({round(n) for n in np.geomspace(4, size, 7)}):
        tables = build_tables(make_graph(family, vertices, seed), constraint)
        weights = weight_matrix(tables.graph, random_weights(tables.graph, seed))
        counted = count_columns(make_steps(tables), weights)
        found.append(Sizes(vertices, count_variables(tables), counted.paper, counted.lean))
    return found


def agreement_explorer() -> Explorer:
    """The example's windows: switch the rows between each two neighbours on and off."""
    controls = [Held("links", frozenset())]
    return Explorer("Which windows must agree", controls, agreement_scene, solve_linked)


def explorer() -> Explorer:
    """The nodes of T_ℓ1 ∪ T_ℓ2, for two leaves of the reader's choice."""

    def deepest(computed: Tables) -> Node:
        return computed.decomposition.leaves[-1]

    controls = [
        *instance_controls(constraint="independent_set"),
        Held("first", deepest, forget=("family", "size", "seed")),
        Held("second", deepest, forget=("family", "size", "seed")),
    ]
    return Explorer("Two leaves and the nodes that they cover", controls, union_scene, _tables)


def solution_explorer() -> Explorer:
    """A solved LP: click a history to see its probability and the rows that hold it."""

    def likeliest(computed: EventSolution, node: Node) -> Event:
        histories = computed.program.events[computed.windows[node]]
        return max(histories, key=lambda history: round(computed.y[history], 6))

    instance = instance_controls(
        constraint="independent_set", constraints=CONSTRAINTS, size=7, sizes=(4, MOST), seed=18
    )
    forget = [control.name for control in instance]
    controls = [
        *instance,
        Toggle("softened"),
        Held("node", lambda computed: computed.tree.leaves[-1], forget),
        Held("event", likeliest, forget),
        Held("page", 0, forget),
    ]
    return Explorer("Inside a solved LP", controls, solution_scene, solve_named)


def size_explorer() -> Explorer:
    """The number of variables of each form of the LP, as the graph grows."""
    controls = instance_controls(constraint="independent_set", size=16, sizes=(6, 32))
    return Explorer("The size of the LP", controls, sizes_scene, count_sizes)
