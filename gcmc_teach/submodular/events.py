"""A term's joint events, gathered up the tree from the steps that decide its vertices.

An *event* is a history together with the part of S among the term's vertices at or below that
history's step. The term *splits* at a step if it has vertices below both of the step's children.
The LP and Algorithm 1 differ only there: the LP may couple the two sides as it likes, and
Algorithm 1 draws them independently.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gcmc_teach.instance import Ints
from gcmc_teach.lp.histories import Histories
from gcmc_teach.submodular.terms import TermTable
from gcmc_teach.tables.arrays import DrawStep


@dataclass(frozen=True, eq=False)
class RouteStop:
    """A step that a term's events pass through."""

    step: int
    #: The term's vertices that the step decides: their places in its `vertices`, and their bits.
    places: list[int]
    bits: list[int]
    #: For each child step with some of the term's vertices at or below it, their mask.
    sides: dict[int, int]

    def own(self, steps: list[DrawStep]) -> Ints:
        """For each option of the step, the mask of the vertices that it puts in S."""
        return np.dot(steps[self.step].inside[:, self.places], np.array(self.bits, dtype=np.intp))


@dataclass(frozen=True, eq=False)
class TermRoute:
    """A term, and its stops from the deepest up to the first that has all of its vertices below."""

    term: TermTable
    stops: list[RouteStop]

    @property
    def top(self) -> int:
        return self.stops[-1].step


def plan_routes(steps: list[DrawStep], terms: list[TermTable]) -> list[TermRoute]:
    """The route of each term."""
    home = {
        v: (number, place)
        for number, step in enumerate(steps)
        for place, v in enumerate(step.vertices.tolist())
    }
    routes = []
    for term in terms:
        waiting: dict[int, RouteStop] = {} if len(term.vertices) else {0: RouteStop(0, [], [], {})}
        for k, v in enumerate(term.vertices.tolist()):
            number, place = home[v]
            stop = waiting.setdefault(number, RouteStop(number, [], [], {}))
            stop.places.append(place)
            stop.bits.append(1 << k)
        stops = []
        while len(waiting) > 1:
            stops.append(stop := waiting.pop(max(waiting)))
            number = steps[stop.step].parent
            above = waiting.setdefault(number, RouteStop(number, [], [], {}))
            above.sides[stop.step] = sum(stop.bits) + sum(stop.sides.values())
        routes.append(TermRoute(term, [*stops, *waiting.values()]))
    return routes


class TermEvents(NamedTuple):
    """Disjoint events, each with an `amount`: its column in the LP, or its probability."""

    history: Ints
    mask: Ints
    amount: NDArray[Any]


def distinct(history: Ints, mask: Ints) -> tuple[Ints, Ints, Ints]:
    """The different pairs of a history and a mask, in order, and which of them each pair is."""
    room = mask.max() + 1
    keys, owner = np.unique(history * room + mask, return_inverse=True)
    return keys // room, keys % room, owner


def gather(
    route: TermRoute,
    histories: Histories,
    amounts: list[NDArray[Any]],
    combine: Callable[[int, TermEvents, TermEvents], TermEvents],
) -> dict[int, TermEvents]:
    """The term's events at each stop.

    `amounts` gives each history's own, by step. Where the term splits, `combine(step, left,
    right)` makes the events of both sides together.
    """
    found: dict[int, TermEvents] = {}
    for stop in route.stops:
        sides = []
        for child, within in stop.sides.items():
            history, mask, amount = found[child]
            if len(stop.sides) == 2:
                mask = route.term.simplest(mask, within)
            sides.append(TermEvents(histories.previous[child][history], mask, amount))
        if not sides:
            each = np.arange(len(amounts[stop.step]))
            sides = [TermEvents(each, 0 * each, amounts[stop.step])]
        history, mask, amount = sides[0] if len(sides) == 1 else combine(stop.step, *sides)
        own = stop.own(histories.steps)[histories.option[stop.step][history]]
        found[stop.step] = TermEvents(history, mask | own, amount)
    return found
