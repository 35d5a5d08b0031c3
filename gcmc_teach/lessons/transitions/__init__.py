"""Turn the transitions that a student wrote in lessons 03 to 05 into constraints (lesson 10).

For independent set and vertex cover, an answer lists the valid combinations. For dominating set
and connectivity, it says whether one combination is valid.
"""

from collections.abc import Callable, Iterator, Set
from itertools import product
from typing import Any

import networkx as nx

from gcmc_teach.constraints import Constraint, get_constraint
from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.constraints.dominating_set import DominationState
from gcmc_teach.constraints.partitions import satisfies
from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.examples.state_spaces import state_space
from gcmc_teach.instance import Vertex

__all__ = ["TRANSITION_EXERCISES", "constraint_from"]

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
    if not isinstance(name, str) or name not in TRANSITION_EXERCISES:
        raise InputError(
            f"no exercise has the transitions of {name!r}; "
            f"choose from {', '.join(TRANSITION_EXERCISES)}"
        )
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
