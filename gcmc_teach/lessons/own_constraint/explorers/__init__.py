"""The explorers of lesson 12."""

import random
from collections.abc import Iterable

import networkx as nx

from gcmc_teach.constraints import Constraint, get_constraint
from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition, decompose
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.examples.dynamic_programs import Decomposed, decomposed
from gcmc_teach.examples.growing import grown
from gcmc_teach.explorer import Choice, Explorer, Slider, instance_controls
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.programs.instances import Clicked, graph_controls
from gcmc_teach.explorer.programs.states import choosing
from gcmc_teach.explorer.scene import Scene
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.own_constraint.dissociation import (
    Dissociation,
    FirstDraft,
    SecondDraft,
)
from gcmc_teach.lessons.own_constraint.explorers.auditing import (
    Audit,
    audit_scene,
    audit_tables,
    set_scene,
)

_NAMED_IN_THE_PAPER = ("precedence", "connected_dominating_set", "triangle_matching")
_LARGEST = 7
_SHAPES = {
    "narrow": min_degree_decomposition,
    "that of solve": decompose,
    "one bag": lambda graph: TreeDecomposition({0: graph}, {}),
}


def audit(constraint: str | Constraint, family: str, size: int, seed: int, shape: str) -> Audit:
    """Fill the tables on a seeded graph. For a directed constraint, the seed directs the edges."""
    rule, graph = get_constraint(constraint), grown(family, size, seed, most=_LARGEST)
    if rule.directed:
        edges, graph = graph.edges, nx.create_empty_copy(graph).to_directed()
        graph.add_edges_from(e[:: random.Random(f"{seed} {e}").choice([1, -1])] for e in edges)
    return audit_tables(graph, rule, _SHAPES[shape](graph))


def explorer(*own: Constraint) -> Explorer:
    """The sets that a dynamic program gets wrong, and the states by which it accepts any set.

    `own` holds the reader's constraints, by default the lesson's three drafts.
    """
    rules = [get_constraint(rule) for rule in own] or [FirstDraft(), SecondDraft(), Dissociation()]
    menu: dict[str, str | Constraint] = {rule.name: rule for rule in rules}
    menu |= {name.replace("_", " "): name for name in _NAMED_IN_THE_PAPER}

    def compute(constraint: str, family: str, size: int, seed: int, shape: str) -> Audit:
        return audit(menu[constraint], family, size, seed, shape)

    def draw(found: Audit, number: int, chosen: Bag | None) -> Scene:
        listed = found.sets[number - 1] if found.sets else frozenset()
        return audit_scene(found, listed if chosen is None else chosen)

    start = rules[min(1, len(rules) - 1)].name
    controls = [
        *instance_controls(
            family="2-tree",
            size=5,
            seed=2,
            sizes=(3, _LARGEST),
            constraints=list(menu),
            constraint=start,
        ),
        Choice("shape", list(_SHAPES), label="tree shape"),
        Slider("number", 1, lambda computed: max(len(computed.sets), 1), label="accepted set"),
        Held("chosen"),
    ]
    return Explorer("What the tables accept", controls, draw, compute)


def states_explorer(
    constraint: str | Constraint | None = None,
    start: Iterable[Vertex] = "b",
    graph: nx.Graph | None = None,
) -> Explorer:
    """Click a set of the running example together, and see the states by which it is accepted.

    `graph` may give the example's edges directions.
    """
    rule = Dissociation() if constraint is None else get_constraint(constraint)
    found = audit_tables(example_graph() if graph is None else graph, rule, example_decomposition())
    chosen = Clicked("chosen", tuple(start), options=tuple(found.tables.graph))
    return Explorer("A set and its states", [chosen], lambda chosen: set_scene(found, chosen))


def _draw_counts(instance: Decomposed, node: Node, chosen: Bag) -> Scene:
    graph, tree = instance
    below = {i: tree.vertices_below(i) - tree.bags[i] for i in tree.nodes}
    count = {i: len(chosen & below[i]) for i in tree.nodes}
    sums = [
        f"{len(chosen & tree.bags[j] - tree.bags[node])} new at node {j} + {count[j]} below it"
        for j in tree.children[node]
    ]
    working = " + ".join(f"({text})" for text in sums) or "nothing, since it is a leaf"
    top = f"{len(chosen & tree.bags[tree.root])} in the root's bag + {count[tree.root]} below it"
    scene = Scene(f"The count of node {node} is {count[node]}: {working}. In all, S has {top}.")
    left, right = scene.band([1, 1], 240)

    title = f"Click to choose S. Yellow is strictly below node {node}"
    graph_view(left, graph, chosen, title=title, focus=below[node], touch=choosing(chosen))
    tree_view(
        right,
        tree,
        title="Click a node to see its sum",
        styles={node: "focus"},
        notes={i: f"count {count[i]}" for i in tree.nodes},
        numbered=True,
        touch=lambda i: {"click": {"node": i}, "tip": f"Show the sum at node {i}"},
    )
    return scene


def counts_explorer() -> Explorer:
    """Click a set together, and see the count that a limit on its size adds to each state."""
    chosen = Clicked("chosen", "abd", (), options=lambda computed: list(computed[0]))
    controls = [*graph_controls(), Held("node", 0), chosen]
    return Explorer("Counts", controls, _draw_counts, decomposed)
