"""The LP for a sum of terms: the flows of lesson 07, and a coupling wherever a term splits.

Given a history, a coupling has a variable x for each event on the left with each on the right.
Its rows and columns must sum to the probabilities of those events. Each term has couplings of its
own, so this is the counterpart of the lean LP.
"""

from dataclasses import dataclass

import numpy as np

from gcmc_teach.errors import LARGER_LIMIT, TooLargeError
from gcmc_teach.instance import Bools, Floats, Ints
from gcmc_teach.lp.flows import add_flows, join
from gcmc_teach.lp.histories import Histories
from gcmc_teach.lp.program import LinearProgram, ProgramBuilder
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.submodular.events import TermEvents, TermRoute, distinct, gather
from gcmc_teach.tables.arrays import DrawStep

#: The terms may read this many histories, in all, for each column that the limit allows.
_READS_PER_COLUMN = 10


@dataclass(frozen=True, eq=False)
class TermProgram:
    """An LP, with what is needed to read its solution."""

    program: LinearProgram
    #: The column of each history, by step.
    columns: list[Ints]
    #: For each term, the columns of its events and its value on each.
    payoffs: list[tuple[Ints, Floats]]

    def term_values(self, x: Floats) -> tuple[float, ...]:
        """What each term adds to the objective at a solution."""
        return tuple(max(0.0, float(values @ x[columns])) for columns, values in self.payoffs)


def build_program(histories: Histories, routes: list[TermRoute], progress: Progress) -> TermProgram:
    """Build the LP. Count it first, with `count_columns`."""
    builder = ProgramBuilder()
    columns = add_flows(builder, histories)
    payoffs = []
    for route in progress.over(routes, "building the LP, term"):
        events = gather(route, histories, columns, lambda _, *sides: _couple(builder, *sides))
        _, mask, column = events[route.top]
        payoffs.append((column, route.term.values[mask]))
    cost = np.zeros(builder.columns)
    for column, values in payoffs:
        np.add.at(cost, column, values)
    return TermProgram(builder.finish(cost), columns, payoffs)


def _couple(builder: ProgramBuilder, left: TermEvents, right: TermEvents) -> TermEvents:
    left_history, left_mask, left_owner = distinct(left.history, left.mask)
    right_history, right_mask, right_owner = distinct(right.history, right.mask)
    left_varies, right_varies = np.bincount(left_history) > 1, np.bincount(right_history) > 1
    is_open = left_varies & right_varies
    i, j = join(left_history, right_history, len(is_open))
    i, j = i[is_open[left_history[i]]], j[is_open[left_history[i]]]
    x = builder.add_columns(len(i), "x")
    _add_margins(builder, is_open[left_history], i, x, left_owner, left.amount)
    # Both sides sum to y(h), so the first margin on the right follows from the others.
    is_later = np.diff(right_history, prepend=-1) == 0
    _add_margins(builder, is_open[right_history] & is_later, j, x, right_owner, right.amount)

    # If a history settles one side, then the other side's events serve as they are.
    parts = [TermEvents(left_history[i], left_mask[i] | right_mask[j], x)]
    for side, serves, history, mask in (
        (left, ~right_varies, right_history, right_mask),
        (right, right_varies & ~left_varies, left_history, left_mask),
    ):
        kept = TermEvents(*(part[serves[side.history]] for part in side))
        parts.append(kept._replace(mask=kept.mask | mask[np.searchsorted(history, kept.history)]))
    return TermEvents(*map(np.concatenate, zip(*parts, strict=True)))


def _add_margins(
    builder: ProgramBuilder, wanted: Bools, x_owner: Ints, x: Ints, owner: Ints, column: Ints
) -> None:
    """For each wanted margin, a row: the x that it owns sum to the columns that it owns."""
    row = np.zeros(len(wanted), dtype=np.intp)
    row[wanted] = builder.add_rows(int(wanted.sum()))
    for owners, columns, sign in ((x_owner, x, 1), (owner, column, -1)):
        builder.add_entries(row[owners[wanted[owners]]], columns[wanted[owners]], sign)


def count_columns(
    steps: list[DrawStep], routes: list[TermRoute], limit: float, progress: Progress
) -> int:
    """The LP's columns, counted on the tables. Raises `TooLargeError` once they pass the limit."""

    def require(count: float, what: str, allowed: float = limit) -> None:
        if count > allowed:
            raise TooLargeError(
                f"the LP would have at least {count:,.0f} {what}, and size_limit allows "
                f"{allowed:,.0f}. Try fewer or smaller terms, a sparser graph, or {LARGER_LIMIT}"
            )

    # For each option of each step, the histories that end in it.
    ending: list[Floats] = []
    histories, columns = 0.0, 1.0
    for step in steps:
        reaching: Floats = np.ones(1)
        if ending:
            reaching = np.bincount(steps[step.parent].states[:, step.slot], ending[step.parent])
        ending.append(np.repeat(reaching, step.counts))
        columns += float(reaching @ (step.counts * (step.counts > 1)))
        histories += float(reaching @ step.counts)
        require(histories, "histories")
    totals = [float(ends.sum()) for ends in ending]
    reads = sum(totals[stop.step] for route in routes for stop in route.stops if not stop.sides)
    require(reads, "entries", _READS_PER_COLUMN * limit)

    state_of = [np.repeat(np.arange(len(step.counts)), step.counts) for step in steps]
    for route in progress.over(routes, "counting the LP, term"):
        # For each stop, the pairs of a state above it and a mask that can follow that state.
        possible: dict[int, tuple[Ints, Ints]] = {}
        for stop in route.stops:
            step, sides = steps[stop.step], []
            for child, within in stop.sides.items():
                state, mask = possible.pop(child)
                if len(stop.sides) == 2:
                    state, mask, _ = distinct(state, route.term.simplest(mask, within))
                sides.append((step.states[:, steps[child].slot], state, mask))
            if len(sides) == 2:
                left, right = (np.bincount(state)[given] for given, state, _ in sides)
                columns += float(ending[stop.step] @ (left * right * (left > 1) * (right > 1)))
                require(columns, "columns")
            option, chosen = np.arange(len(step.states)), stop.own(steps)
            for given, state, mask in sides:
                i, j = join(given[option], state, state[-1] + 1)
                option, chosen = option[i], chosen[i] | mask[j]
            possible[stop.step] = distinct(state_of[stop.step][option], chosen)[:2]
    require(columns, "columns")
    return round(columns)
