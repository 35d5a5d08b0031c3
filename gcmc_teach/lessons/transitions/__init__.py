"""Join what you wrote in lessons 03 to 05 into the tables that the LP is built on.

`constraint_from` makes a constraint of your transitions. For independent set and vertex cover they
list the valid combinations, and for dominating set and connectivity they test one combination.
`tables_with` runs your sweep on a constraint. The two other files check these exercises.
"""

from collections.abc import Callable, Iterator, Mapping, Set
from itertools import product
from typing import Any

import networkx as nx

from gcmc_teach.constraints import Constraint, get_constraint
from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.constraints.dominating_set import DominationState
from gcmc_teach.constraints.partitions import satisfies
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.examples.state_spaces import state_space
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import state_text
from gcmc_teach.tables import Tables

__all__ = ["TABLE_PARTS", "TRANSITION_EXERCISES", "constraint_from", "tables_with"]

#: The exercises that build the tables, for any constraint.
TABLE_PARTS = ("sweep-down", "drop-dead-states")

#: The exercise in which each constraint's transitions are written.
TRANSITION_EXERCISES = {
    "independent_set": "independent-set-combinations",
    "vertex_cover": "vertex-cover-combinations",
    "dominating_set": "dominating-set-valid",
    "connected": "connected-valid",
}

#: The constraints whose answers are predicates.
PREDICATES = ("dominating_set", "connected")
_LARGEST_BAG = 6

Combination = tuple[State, ...]
#: For each node and state, the valid combinations.
StateTable = dict[Node, dict[State, list[Combination]]]


def tables_with(
    parts: Mapping[str, Any],
    graph: nx.Graph,
    constraint: str | Constraint,
    tree: TreeDecomposition,
) -> Tables:
    """The live states and combinations, by your sweep down and your dropping of dead states.

    `parts` holds the answers to `TABLE_PARTS`, as `exercises.my_answers` gives them. If
    `constraint` is a name, it also holds that constraint's transitions. `tree` is binary.

    >>> from gcmc_teach.exercises.bank import reference
    >>> parts = {name: reference(name) for name in (*TABLE_PARTS, "connected-valid")}
    >>> tree = TreeDecomposition({0: "ab", 1: "bc"}, {0: [1]})
    >>> len(tables_with(parts, nx.path_graph("abc"), "connected", tree).feasible_sets())
    7
    """
    if isinstance(constraint, str):
        constraint = constraint_from(constraint, parts[_exercise_of(constraint)])
    alive = parts["drop-dead-states"](tree, parts["sweep-down"](graph, tree, constraint))
    if not alive[tree.root]:
        raise InputError(f"no feasible set: nothing meets the {constraint.name} constraint")
    # Keep what the root still reaches, in a fixed order, so that a seed gives the same run.
    states, table = {tree.root: set(alive[tree.root])}, {}
    for node in tree.nodes:
        table[node] = {
            state: tuple(sorted(set(map(tuple, alive[node][state])), key=state_text))
            for state in sorted(states[node], key=state_text)
        }
        for place, child in enumerate(tree.children[node]):
            states[child] = {c[place] for valid in table[node].values() for c in valid}
    return Tables(graph, constraint, tree, table)


def _exercise_of(name: str) -> str:
    if not isinstance(name, str) or name not in TRANSITION_EXERCISES:
        raise InputError(
            f"no exercise has the transitions of {name!r}; "
            f"choose from {', '.join(TRANSITION_EXERCISES)}"
        )
    return TRANSITION_EXERCISES[name]


def constraint_from(name: str, answer: Callable[..., Any]) -> Constraint:
    """The named constraint, with `answer` in place of the package's valid combinations.

    `answer` solves the exercise `TRANSITION_EXERCISES[name]`. A predicate is tried on every
    combination, so bags may hold 6 vertices at most. Of those that it accepts, any that only
    asks more of the children than another is dropped: it would add histories and no set.

    >>> from gcmc_teach.exercises.bank import reference
    >>> from gcmc_teach.tables import build_tables
    >>> mine = constraint_from("connected", reference(TRANSITION_EXERCISES["connected"]))
    >>> len(build_tables(nx.path_graph("abcde"), mine).feasible_sets())
    16
    """
    _exercise_of(name)
    if not callable(answer):
        raise InputError(f"the answer for {name} must be a function, not {type(answer).__name__}")
    return _Answered(get_constraint(name), answer)


def accepted(
    name: str,
    valid: Callable[..., Any],
    graph: nx.Graph,
    bag: Bag,
    state: State,
    child_bags: tuple[Bag, ...],
) -> list[Combination]:
    """The combinations that agree with `state` on shared vertices and that `valid` accepts."""
    offers = (state_space(name, graph, kid, bag, state.chosen) for kid in child_bags)
    return [offer for offer in product(*offers) if valid(graph, bag, state, child_bags, offer)]


def _asks_no_more(one: State, other: State) -> bool:
    if one.chosen != other.chosen:
        return False
    if isinstance(one, DominationState):
        return one.owed <= other.owed
    return one.finished_below >= other.finished_below and satisfies(other.parts, one.parts)


def _weakest(combinations: list[Combination]) -> list[Combination]:
    kept: list[Combination] = []
    for new in combinations:
        if not any(all(map(_asks_no_more, old, new)) for old in kept):
            kept = [old for old in kept if not all(map(_asks_no_more, new, old))] + [new]
    return kept


class _Answered(Constraint):
    """One of the package's constraints, in everything but its valid combinations."""

    def __init__(self, original: Constraint, answer: Callable[..., Any]) -> None:
        self._original, self._answer = original, answer

    @property
    def name(self) -> str:
        return self._original.name

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        return self._original.is_feasible(graph, vertices)

    def chosen(self, state: State) -> Bag:
        return self._original.chosen(state)

    def expected_states(self, graph: nx.Graph, bag: Bag) -> int:
        if self.name in PREDICATES and len(bag) > _LARGEST_BAG:
            raise TooLargeError(
                f"a bag has {len(bag)} vertices, and a predicate is tried on bags of at most "
                f"{_LARGEST_BAG}. Try a narrower graph, or the package's own {self.name!r}"
            )
        return self._original.expected_states(graph, bag)

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[State]:
        return iter(self._original.root_states(graph, bag))

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: State, child_bags: tuple[Bag, ...]
    ) -> Iterator[Combination]:
        if self.name in PREDICATES:
            return iter(_weakest(accepted(self.name, self._answer, graph, bag, state, child_bags)))
        listed = self._answer(graph, bag, state, child_bags)
        return (tuple(map(frozenset, combination)) for combination in listed)

    def __repr__(self) -> str:
        return f"constraint_from({self.name!r}, {getattr(self._answer, '__name__', '...')})"
