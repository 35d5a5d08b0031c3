"""The paper's LP: a joint distribution for the two sides of each branching step (lesson 07).

There is one variable for each pair of histories, one from each side, that agree down to the
branching step. Summing out the last draw on either side gives an earlier pair, which is (4).
"""

import numpy as np

from gcmc_teach.instance import Floats, Ints
from gcmc_teach.lp.flows import BranchSide, PairIndex, join
from gcmc_teach.lp.program import ProgramBuilder


def add_pair_blocks(
    builder: ProgramBuilder, left: BranchSide, right: BranchSide, groups: int, weights: Floats
) -> tuple[Ints, Ints, Ints]:
    """Couple two sides. Return triples (u, v, column) whose sums are Pr[u ∈ S and v ∈ S]."""
    grid = PairIndex(left.group[groups:], right.group[groups:], groups)
    pairs = builder.add_columns(grid.size, "p")

    def column(a: Ints, b: Ints) -> Ints:
        """The column of "event a on the left and event b on the right"."""
        found = np.where(a < groups, right.column[b], left.column[a])
        both = (a >= groups) & (b >= groups)
        found[both] = pairs[grid.index(a[both] - groups, b[both] - groups)]
        return found

    rows, a, b, signs = _sum_out(builder, left, right, np.arange(groups, len(right.group)), groups)
    builder.add_entries(rows, column(a, b), signs)
    # The rows for the last event of each left fork follow from the others.
    not_last = groups + np.flatnonzero(left.event_fork[:-1] == left.event_fork[1:])
    rows, b, a, signs = _sum_out(builder, right, left, not_last, groups)
    builder.add_entries(rows, column(a, b), signs)

    (a, u), (b, v) = left.inside, right.inside
    i, j = join(left.group[a], right.group[b], groups)
    weighted = weights[u[i], v[j]] > 0
    i, j = i[weighted], j[weighted]
    return u[i], v[j], column(a[i], b[j])


def _sum_out(
    builder: ProgramBuilder, side: BranchSide, other: BranchSide, held: Ints, groups: int
) -> tuple[Ints, Ints, Ints, Floats]:
    """Repeat the flow rows of `side` jointly with each `held` event of the other side."""
    forks = len(side.fork_event)
    grid = PairIndex(side.group[side.fork_event], other.group[held], groups)
    rows = builder.add_rows(grid.size)
    fork = np.concatenate([np.arange(forks), side.event_fork])
    event = np.concatenate([side.fork_event, np.arange(groups, len(side.group))])
    i, j = join(side.group[event], other.group[held], groups)
    return rows[grid.index(fork[i], j)], event[i], held[j], np.where(i < forks, -1.0, 1.0)
