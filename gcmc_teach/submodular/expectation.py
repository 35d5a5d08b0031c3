"""What Algorithm 1 makes of each term: its exact expectation, and a set that reaches the total.

Given a history, the two sides of a split are independent, so their probabilities multiply.
"""

import numpy as np

from gcmc_teach.instance import Bools, Floats, Ints
from gcmc_teach.lp.flows import join
from gcmc_teach.rounding import Rounding
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.submodular.events import TermEvents, TermRoute, distinct, gather


class TermDistribution:
    """The distribution of every term's events under Algorithm 1."""

    def __init__(self, rounding: Rounding, routes: list[TermRoute], progress: Progress) -> None:
        self._rounding, self._routes, self._progress = rounding, routes, progress
        self._events = []
        for route in routes:
            progress.show("rounding")
            self._events.append(gather(route, rounding.histories, rounding.y, self._multiply))

    def _multiply(self, step: int, left: TermEvents, right: TermEvents) -> TermEvents:
        left, right, y = _summed(left), _summed(right), self._rounding.y[step]
        i, j = join(left.history, right.history, len(y))
        history = left.history[i]
        chance = left.amount[i] * (right.amount[j] / y[history])
        return TermEvents(history, left.mask[i] | right.mask[j], chance)

    def term_values(self) -> tuple[float, ...]:
        """The expected value of each term."""
        return tuple(
            float(route.term.values[events[route.top].mask] @ events[route.top].amount)
            for route, events in zip(self._routes, self._events, strict=True)
        )

    def derandomise(self) -> Bools:
        """At each step, take the draw that leaves the largest expected total."""
        histories, y = self._rounding.histories, self._rounding.y
        passing: list[list[int]] = [[] for _ in y]
        for t, route in enumerate(self._routes):
            for stop in route.stops[:-1]:
                passing[stop.step].append(t)
        inside = np.zeros(len(histories.tables.graph), dtype=bool)
        picks: dict[int, int] = {-1: 0}
        for number, (step, inner) in enumerate(zip(histories.steps, self._inner(), strict=True)):
            self._progress.show()
            options = np.flatnonzero(histories.previous[number] == picks[step.parent])
            gain = inner.copy()
            for t in passing[number] if len(options) > 1 else ():
                history, mask, chance = self._events[t][number]
                others, chances = self._elsewhere(t, number, picks, inside)
                masks, place = np.unique(mask, return_inverse=True)
                worth = self._routes[t].term.values[masks[:, None] | others] @ chances
                gain += np.bincount(history, chance * worth[place])
            gain = gain[options] / y[number][options]
            picks[number] = int(options[np.argmax(gain >= gain.max() * (1 - 1e-12))])
            inside[step.vertices] = step.inside[histories.option[number][picks[number]]]
        return inside

    def _inner(self) -> list[Floats]:
        """For each history h: y(h) times the expected total of the terms wholly at or below it."""
        histories = self._rounding.histories
        inner = [np.zeros(len(y)) for y in self._rounding.y]
        for route, events in zip(self._routes, self._events, strict=True):
            history, mask, chance = events[route.top]
            inner[route.top] += np.bincount(history, chance * route.term.values[mask])
        for number in range(len(inner) - 1, 0, -1):
            parent = histories.steps[number].parent
            inner[parent] += np.bincount(histories.previous[number], inner[number])
        return inner

    def _elsewhere(
        self, t: int, number: int, picks: dict[int, int], inside: Bools
    ) -> tuple[Ints, Floats]:
        """Given the draws so far, the distribution of term t's vertices not below this step."""
        histories, route = self._rounding.histories, self._routes[t]
        drawn = np.flatnonzero(inside[route.term.vertices])
        masks, chances = np.array([(1 << drawn).sum()]), np.ones(1)
        for step in (stop.step for stop in route.stops):
            parent = histories.steps[step].parent
            if step > number and parent in picks:
                history, mask, chance = self._events[t][step]
                live = histories.previous[step][history] == picks[parent]
                _, mask, chance = _summed(TermEvents(0 * mask[live], mask[live], chance[live]))
                masks = (masks[:, None] | mask).ravel()
                chances = np.outer(chances, chance / chance.sum()).ravel()
        return masks, chances


def _summed(events: TermEvents) -> TermEvents:
    history, mask, owner = distinct(events.history, events.mask)
    return TermEvents(history, mask, np.bincount(owner, events.amount))
