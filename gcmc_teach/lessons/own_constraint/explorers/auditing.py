"""Any constraint's tables against its definition, one clicked set at a time (lesson 12)."""

from dataclasses import dataclass
from functools import cached_property

import networkx as nx

from gcmc_teach.checker.checking import trace_states
from gcmc_teach.constraints import Constraint, subsets
from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.explorer.programs.states import choosing
from gcmc_teach.explorer.scene import Scene, Sheet
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.words import rows_view, text_view
from gcmc_teach.figures.text import text_size
from gcmc_teach.runtime.words import in_order, set_text, state_text
from gcmc_teach.tables import Tables, build_tables


@dataclass(frozen=True)
class Audit:
    """What a dynamic program accepts on one instance, set against the definition."""

    tables: Tables
    #: The accepted sets: the infeasible ones first, from the smallest, then from the largest.
    sets: list[Bag]
    #: How many of them are infeasible.
    extra: int
    #: The feasible sets that are not accepted.
    missed: list[Bag]

    @cached_property
    def room(self) -> str:
        """Text that is as wide and as tall as any state, so that the bags keep their size."""
        texts = [state_text(s, "\n") for states in self.tables.states.values() for s in states]
        lines = [line for text in texts for line in text.splitlines()]
        widest = max(lines, key=lambda line: text_size(line)[0], default="")
        return "\n".join([widest] * max(1 + text.count("\n") for text in texts))


def audit_tables(graph: nx.Graph, rule: Constraint, tree: TreeDecomposition) -> Audit:
    """Fill the tables, and compare them with `is_feasible` on every set."""
    tables = build_tables(graph, rule, tree)
    accepted, every = tables.feasible_sets(), list(subsets(graph))
    feasible = {vertices for vertices in every if rule.is_feasible(tables.graph, vertices)}
    extra = [s for s in every if s in accepted and s not in feasible]
    right = [s for s in reversed(every) if s in accepted and s in feasible]
    missed = [s for s in every if s in feasible and s not in accepted]
    return Audit(tables, extra + right, len(extra), missed)


def _judged(found: Audit, chosen: Bag) -> Scene:
    """An empty scene, whose note compares the definition with the tables."""
    accepted = chosen in found.sets
    wrong = chosen in found.missed or chosen in found.sets[: found.extra]
    feasible = "feasible" if accepted != wrong else "not feasible"
    outcome = f"{'but' if wrong else 'and'} the tables {'accept' if accepted else 'reject'} it"
    return Scene(f"S = {set_text(chosen)} is {feasible}, {outcome}.", alarm=wrong)


def _set_and_states(left: Sheet, right: Sheet, found: Audit, chosen: Bag) -> None:
    tables, tree = found.tables, found.tables.decomposition
    graph_view(
        left, tables.graph, chosen, title="Click vertices to choose S", touch=choosing(chosen)
    )
    states = trace_states(tables, chosen) if chosen in found.sets else {}
    tree_view(
        right,
        tree,
        title="The states that accept S" if states else "No choice of states gives S",
        styles={} if states else dict.fromkeys(tree.nodes, "faded"),
        notes={node: state_text(states[node], "\n") if states else "–" for node in tree.nodes},
        note_room=found.room,
        numbered=True,
    )


def set_scene(found: Audit, chosen: Bag) -> Scene:
    """A set that the reader can change, beside the states that accept it."""
    scene = _judged(found, chosen)
    left, right = scene.band([2, 3], min(340, 210 + 45 * found.room.count("\n")))
    _set_and_states(left, right, found, chosen)
    return scene


def audit_scene(found: Audit, chosen: Bag) -> Scene:
    """The same, with a list of all the sets that the tables get wrong."""
    scene, total = _judged(found, chosen), len(found.sets)
    scene.note += (
        f" In all they accept {total} set{'s' * (total != 1)}, {found.extra or 'none'} wrongly, "
        f"and miss {len(found.missed) or 'none'}."
    )
    if found.sets == [frozenset()] and not found.missed:
        scene.note += " Only the empty set is feasible here; try a 2-tree."
    graph, faults, states = scene.band([(2, [3, 2]), 3], 350)
    _set_and_states(graph, states, found, chosen)
    wrong = [*found.sets[: found.extra], *found.missed]
    if not wrong:
        words = "None. That says nothing about the next graph or decomposition."
        text_view(faults, words, title="The sets that the tables get wrong", size=12.5)
        return scene
    scene.hint = "Click a set in the list to see it on the graph."
    rows_view(
        faults,
        ("set", "the tables"),
        [(set_text(s), "miss it" if s in found.missed else "accept it") for s in wrong],
        title="The sets that the tables get wrong",
        styles={k: "focus" for k, s in enumerate(wrong) if s == chosen},
        touch=lambda k: {
            "click": {"chosen": wrong[k]},
            "tip": f"Show {set_text(wrong[k])}",
            "points": [vertex_tag(v) for v in in_order(wrong[k])],
        },
    )
    return scene
