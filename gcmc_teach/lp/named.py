"""A small LP whose variables are events, such as "a is in S and b is not" (lesson 07).

Each window of vertices has a local distribution on the patterns that feasible sets show there, and
chosen windows must agree. Where a state is just a set of vertices, the `paper` LP has this form.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.optimize import LinearConstraint

from gcmc_teach.errors import SolverError
from gcmc_teach.instance import Vertex
from gcmc_teach.lp.program import ProgramBuilder
from gcmc_teach.lp.softening import SoftProgram
from gcmc_teach.runtime.milp import milp
from gcmc_teach.runtime.words import in_order, set_text

Window: TypeAlias = frozenset[Vertex]
Pair: TypeAlias = tuple[Vertex, Vertex]


class Event(NamedTuple):
    """Of the vertices of `window`, exactly those of `inside` are in S."""

    window: Window
    inside: frozenset[Vertex]

    def __str__(self) -> str:
        signed = (f"{'+' if v in self.inside else '−'}{v}" for v in in_order(self.window))
        return f"y({' '.join(signed)})" if self.window else "1"

    def words(self) -> str:
        """The event in words.

        >>> Event(frozenset("abc"), frozenset("b")).words()
        'a is out, b is in, c is out'
        """
        sides = (f"{v} is {'in' if v in self.inside else 'out'}" for v in in_order(self.window))
        return ", ".join(sides)

    def cuts(self, u: Vertex, v: Vertex) -> bool:
        return (u in self.inside) != (v in self.inside)


class EventRow(NamedTuple):
    """The `parts` add up to the `total`, which is an event or a pair's z."""

    total: Event | Pair
    parts: list[Event]


class EventProgram:
    """The LP in which, for each of the `steps` (smaller, larger), the two windows agree.

    The steps must lead from the empty window to all the others. Each pair's z is read from its
    window in `read_from`.
    """

    def __init__(
        self,
        feasible: Collection[frozenset[Vertex]],
        steps: Iterable[tuple[Window, Window]],
        read_from: Mapping[Pair, Window],
    ) -> None:
        self.events = {frozenset[Vertex](): [Event(frozenset(), frozenset())]}
        self.rows: list[EventRow] = []
        for smaller, larger in steps:
            if larger not in self.events:
                patterns = sorted({chosen & larger for chosen in feasible}, key=set_text)
                self.events[larger] = [Event(larger, inside) for inside in patterns]
            parts = defaultdict(list)
            for event in self.events[larger]:
                parts[Event(smaller, event.inside & smaller)].append(event)
            self.rows += map(EventRow._make, parts.items())
        self.z_rows = {
            pair: EventRow(pair, [event for event in self.events[window] if event.cuts(*pair)])
            for pair, window in read_from.items()
        }

    def solve(self, weights: Mapping[Pair, float], temperature: float = 0) -> dict[Event, float]:
        """An optimal solution, or at a positive temperature a softened one, as `solve_softened`."""
        events = [event for of_window in self.events.values() for event in of_window]
        column = {event: k for k, event in enumerate(events)}
        builder, cost = ProgramBuilder(), np.zeros(len(events))
        builder.add_columns(len(events) - 1, "y")
        entries = [
            (k, column[event], -1 if event is total else 1)  # type: ignore[index]
            for k, (total, parts) in enumerate(self.rows, start=1)
            for event in (total, *parts)
        ]
        builder.add_rows(len(self.rows))
        rows, columns, signs = np.array(entries, dtype=np.intp).reshape(-1, 3).T
        builder.add_entries(rows, columns, signs)
        for pair, weight in weights.items():
            cost[[column[event] for event in self.z_rows[pair].parts]] += weight
        program = builder.finish(cost)
        if temperature:
            soft = SoftProgram(program)
            per_vertex = soft.entropy / len(frozenset().union(*self.events))
            x = soft.solve(cost * per_vertex / (temperature * np.mean(list(weights.values()))))
        else:
            found = milp(
                -cost, constraints=LinearConstraint(program.matrix, program.rhs, program.rhs)
            )
            if not found.success:
                raise SolverError(f"the LP was not solved: {found.message}")
            x = found.x
        return dict(zip(events, (np.clip(x, 0, 1) + 0.0).tolist(), strict=True))
