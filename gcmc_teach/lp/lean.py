"""The lean LP, which is this course's own and not the paper's (lesson 07).

Given a history h of a branching step, Lemma 5 needs only that u and v have *some* joint
distribution with the LP's marginals. So keep m_u = Pr[u ∈ S and h], and for each pair a variable
q = Pr[u, v ∈ S and h] with q ≥ 0 and q ≥ m_u + m_v − y(h). The objective pushes q down.
"""

import numpy as np

from gcmc_teach.instance import Bools, Floats, Ints
from gcmc_teach.lp.flows import BranchSide, join
from gcmc_teach.lp.program import ProgramBuilder


def add_marginal_pairs(
    builder: ProgramBuilder,
    left: BranchSide,
    right: BranchSide,
    groups: int,
    weights: Floats,
    capped: bool = False,
) -> tuple[Ints, Ints, Ints]:
    """Couple two sides. Return triples (u, v, column) whose sums are Pr[u ∈ S and v ∈ S].

    `capped` adds q ≤ m_u and q ≤ m_v, which an optimum meets unasked and other solutions do not.
    """
    left_group, u, m_u, u_open = _marginals(builder, left, len(weights))
    right_group, v, m_v, v_open = _marginals(builder, right, len(weights))
    i, j = join(left_group, right_group, groups)
    weighted = weights[u[i], v[j]] > 0
    i, j = i[weighted], j[weighted]
    # If h settles that one of the two is in S, then q is the other's marginal.
    both = np.where(u_open[i], m_u[i], m_v[j])
    is_open = u_open[i] & v_open[j]
    both[is_open] = builder.add_columns(int(is_open.sum()), "q")
    rows = builder.add_rows(int(is_open.sum()), is_equation=False)
    builder.add_entries(rows, m_u[i[is_open]], 1)
    builder.add_entries(rows, m_v[j[is_open]], 1)
    builder.add_entries(rows, left.column[left_group[i[is_open]]], -1)
    builder.add_entries(rows, both[is_open], -1)
    for marginal in (m_u[i[is_open]], m_v[j[is_open]]) if capped else ():
        rows = builder.add_rows(len(marginal), is_equation=False)
        builder.add_entries(rows, both[is_open], 1)
        builder.add_entries(rows, marginal, -1)
    return u[i], v[j], both


def _marginals(
    builder: ProgramBuilder, side: BranchSide, size: int
) -> tuple[Ints, Ints, Ints, Bools]:
    """For each history h and vertex u that can be in S with it: h, u, the column of m_u, and
    whether u can also be out."""
    event, vertex = side.inside
    keys, owner = np.unique(side.group[event] * size + vertex, return_inverse=True)
    is_open = np.isin(keys, side.group[side.outside[0]] * size + side.outside[1])
    group = keys // size
    column = side.column[group]
    column[is_open] = builder.add_columns(int(is_open.sum()), "m")
    row = np.zeros(len(keys), dtype=np.intp)
    row[is_open] = builder.add_rows(int(is_open.sum()))
    builder.add_entries(row[is_open], column[is_open], -1)
    summed = is_open[owner]
    builder.add_entries(row[owner[summed]], side.column[event[summed]], 1)
    return group, keys % size, column, is_open
