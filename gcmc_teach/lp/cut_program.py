"""The LP for the cut: flows, a coupling at each branching step, and the objective (lesson 07).

The variables z of (3) are substituted into the objective, as
z_uv = Pr[u ∈ S] + Pr[v ∈ S] − 2 Pr[u ∈ S and v ∈ S].
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gcmc_teach.instance import Bools, Floats, Ints
from gcmc_teach.lp.branches import weighted_branches
from gcmc_teach.lp.flows import add_flows, describe_side
from gcmc_teach.lp.histories import Histories
from gcmc_teach.lp.lean import add_marginal_pairs
from gcmc_teach.lp.pair_blocks import add_pair_blocks
from gcmc_teach.lp.precision import EPSILON
from gcmc_teach.lp.program import LinearProgram, ProgramBuilder
from gcmc_teach.runtime.progress import Progress

COUPLINGS: dict[str, Callable[..., tuple[Ints, Ints, Ints]]] = {
    "paper": add_pair_blocks,
    "lean": add_marginal_pairs,
    "capped lean": partial(add_marginal_pairs, capped=True),
}


@dataclass(frozen=True, eq=False)
class CutProgram:
    """An LP, with what is needed to read its solution."""

    program: LinearProgram
    #: The column of each history, by step.
    columns: list[Ints]
    #: Rows u and column: summing gives Pr[u ∈ S].
    single: Ints
    #: Rows u, v and column: summing gives Pr[u ∈ S and v ∈ S], for pairs of positive weight.
    double: Ints

    def cost(self, weights: Floats) -> Floats:
        """The objective for other weights, which must be 0 wherever the LP's own are."""
        return _cost(self.single, self.double, weights, self.program.columns)

    def cost_error(self, weights: Floats) -> float:
        """The most by which rounding error in `cost` can lower the objective at a feasible set.

        There each weight is added twice and taken away twice at most, in sums over one column.
        """
        longest = 2 * len(weights) + int(np.bincount(self.double[2]).max(initial=0))
        return (longest + 2) * EPSILON * float(weights.sum())

    def z(self, x: Floats, weights: Floats) -> Floats:
        """The matrix z of a solution. It holds NaN for the pairs that have no weight."""
        size = len(weights)
        inside = np.bincount(self.single[0], x[self.single[1]], size)
        u, v, column = self.double
        both = np.bincount(u * size + v, x[column], size * size).reshape(size, size)
        z = np.clip(inside[:, None] + inside - 2 * (both + both.T), 0.0, 1.0)
        return np.where(weights > 0, z, np.nan)


def build_cut_program(
    histories: Histories, weights: Floats, relaxation: str, progress: Progress | None = None
) -> CutProgram:
    """The LP in one of the forms that `COUPLINGS` names."""
    builder, clock = ProgramBuilder(), progress or Progress(False)
    columns = add_flows(builder, histories)
    single, doubles = _along_paths(histories, columns, weights, clock)
    for branch in clock.during(weighted_branches(histories.steps, histories.below, weights)):
        left, right = (describe_side(histories, columns, s) for s in (branch.left, branch.right))
        groups = len(columns[branch.step])
        doubles.append(np.stack(COUPLINGS[relaxation](builder, left, right, groups, weights)))
    clock.tick()
    double = np.hstack(doubles)
    cost = _cost(single, double, weights, builder.columns)
    return CutProgram(builder.finish(cost), columns, single, double)


def _cost(single: Ints, double: Ints, weights: Floats, columns: int) -> Floats:
    alone = np.bincount(single[1], weights.sum(axis=1)[single[0]], columns)
    together = np.bincount(double[2], weights[double[0], double[1]], columns)
    return alone - 2.0 * together


def _along_paths(
    histories: Histories, columns: list[Ints], weights: Floats, clock: Progress
) -> tuple[Ints, list[Ints]]:
    """The terms for single vertices, and for the pairs that one history decides (Lemma 4)."""
    singles, doubles = [np.zeros((2, 0), dtype=np.intp)], [np.zeros((3, 0), dtype=np.intp)]
    decided: dict[int, tuple[Ints, Bools]] = {-1: (singles[0][0], np.zeros((1, 0), dtype=bool))}
    for number, step in clock.during(enumerate(histories.steps)):
        above, above_inside = decided[step.parent]
        vertices = np.concatenate([above, step.vertices])
        inside = np.hstack([above_inside[histories.previous[number]], histories.inside(number)])
        decided[number] = vertices, inside
        for place in range(len(above), len(vertices)):
            u, holding = vertices[place], np.flatnonzero(inside[:, place])
            column = columns[number][holding]
            singles.append(np.stack([np.full(len(column), u), column]))
            history, earlier = np.nonzero(
                inside[holding, :place] & (weights[u, vertices[:place]] > 0)
            )
            doubles.append(np.stack([np.full(len(history), u), vertices[earlier], column[history]]))
    return np.hstack(singles), doubles
