"""The part of the LP that Algorithm 1 reads: one probability for each history (lesson 07).

Claim 2 is a flow: the extensions of a history share out its probability. A history that is the
only extension of another has the same probability, and shares its column.
"""

from dataclasses import dataclass

import numpy as np

from gcmc_teach.instance import Ints
from gcmc_teach.lp.histories import Histories
from gcmc_teach.lp.program import ProgramBuilder
from gcmc_teach.tables.arrays import expand


def add_flows(builder: ProgramBuilder, histories: Histories) -> list[Ints]:
    """Add the variables y and the rows (5) and (9). Return each history's column, by step."""
    columns: list[Ints] = []
    for step, previous in zip(histories.steps, histories.previous, strict=True):
        above = columns[step.parent] if columns else np.zeros(1, dtype=np.intp)
        forks, extensions, fork_of = find_forks(previous)
        column = above[previous]
        column[extensions] = builder.add_columns(len(extensions), "y")
        rows = builder.add_rows(len(forks))
        builder.add_entries(rows[fork_of], column[extensions], 1)
        builder.add_entries(rows, above[forks], -1)
        columns.append(column)
    return columns


def find_forks(previous: Ints) -> tuple[Ints, Ints, Ints]:
    """The shorter histories with several extensions, those extensions, and each one's fork."""
    is_fork = np.bincount(previous) > 1
    extensions = np.flatnonzero(is_fork[previous])
    return np.flatnonzero(is_fork), extensions, (np.cumsum(is_fork) - 1)[previous[extensions]]


@dataclass(frozen=True)
class BranchSide:
    """What lies below one child of a branching step, grouped by the branching step's history.

    An *event* is a column y. The first events are the branching step's own histories, and the
    rest are the extensions at forks below, in order of their fork.
    """

    #: For each event, its column and its group.
    column: Ints
    group: Ints
    #: For each fork, the event that it splits; for each later event, its fork.
    fork_event: Ints
    event_fork: Ints
    #: Pairs (event, vertex): the events that make up "the vertex is in S", and "is out of S".
    inside: tuple[Ints, Ints]
    outside: tuple[Ints, Ints]


def describe_side(histories: Histories, columns: list[Ints], steps: list[int]) -> BranchSide:
    """The side made of `steps`, each of which comes after its parent."""
    branch = histories.steps[steps[0]].parent
    events = {branch: np.arange(len(columns[branch]))}
    groups = dict(events)
    column, group = [columns[branch]], [groups[branch]]
    fork_event, event_fork = [], []
    inside: list[Ints] = []
    outside: list[Ints] = []
    event_count, fork_count = len(columns[branch]), 0
    for number in steps:
        step, previous = histories.steps[number], histories.previous[number]
        forks, extensions, fork_of = find_forks(previous)
        groups[number] = groups[step.parent][previous]
        events[number] = event = events[step.parent][previous]
        event[extensions] = event_count + np.arange(len(extensions))
        column.append(columns[number][extensions])
        group.append(groups[number][extensions])
        fork_event.append(events[step.parent][forks])
        event_fork.append(fork_count + fork_of)
        event_count, fork_count = event_count + len(extensions), fork_count + len(forks)
        chosen = histories.inside(number)
        for found, (history, place) in ((inside, chosen.nonzero()), (outside, (~chosen).nonzero())):
            found.append(np.stack([event[history], step.vertices[place]]))
    (in_event, in_vertex), (out_event, out_vertex) = np.hstack(inside), np.hstack(outside)
    return BranchSide(
        np.concatenate(column),
        np.concatenate(group),
        np.concatenate(fork_event),
        np.concatenate(event_fork),
        (in_event, in_vertex),
        (out_event, out_vertex),
    )


def join(left: Ints, right: Ints, groups: int) -> tuple[Ints, Ints]:
    """Every pair of indices (i, j) with left[i] == right[j], ordered by i and then j."""
    sizes = np.bincount(right, minlength=groups)
    first, place = expand(sizes[left])
    order = np.argsort(right, kind="stable")
    return first, order[(np.cumsum(sizes) - sizes)[left][first] + place]


class PairIndex:
    """Finds the place of a pair (i, j) in the list that `join` returns."""

    def __init__(self, left: Ints, right: Ints, groups: int) -> None:
        sizes = np.bincount(right, minlength=groups)
        self.size = int(sizes[left].sum())
        self._start = np.cumsum(sizes[left]) - sizes[left]
        self._place = np.empty(len(right), dtype=np.intp)
        self._place[np.argsort(right, kind="stable")] = expand(sizes)[1]

    def index(self, i: Ints, j: Ints) -> Ints:
        return self._start[i] + self._place[j]
