"""From an LP over histories to its optimum, by whichever solver was asked for."""

import math
from dataclasses import replace

import numpy as np

from gcmc_teach.instance import Floats, Ints
from gcmc_teach.lp.cut_program import CutProgram
from gcmc_teach.lp.histories import Histories
from gcmc_teach.lp.precision import EPSILON
from gcmc_teach.lp.program import LinearProgram
from gcmc_teach.lp.solvers import LPSolution, Solver, solve_with_highs, solve_with_pulp
from gcmc_teach.lp.splitting import split
from gcmc_teach.runtime.progress import Progress

#: A smaller LP is solved whole, since splitting it would cost more than it saves.
_SPLIT_COLUMNS = 1_500


def optimise(
    program: LinearProgram,
    histories: Histories,
    columns: list[Ints],
    solver: Solver,
    progress: Progress,
) -> LPSolution:
    """Solve an LP whose first columns are the flows that `add_flows` returned as `columns`."""
    progress.tick(f"solving an LP of {program.columns:,} columns")
    # Tiny costs are scaled up by a power of two, which is exact, so that nothing underflows.
    shift = min(math.frexp(np.abs(program.cost).max())[1], 0)
    scaled = replace(program, cost=np.ldexp(program.cost, -shift)) if shift else program
    found = _solve(scaled, histories, columns, solver, progress)
    return LPSolution(found.x, math.ldexp(found.bound, shift), math.ldexp(found.error, shift))


def optimise_cut(
    lp: CutProgram, histories: Histories, weights: Floats, solver: Solver, progress: Progress
) -> LPSolution:
    """Solve the LP for these weights. The error covers that of the objective's own coefficients."""
    program = replace(lp.program, cost=lp.cost(weights))
    found = optimise(program, histories, lp.columns, solver, progress)
    return replace(found, error=found.error + lp.cost_error(weights))


def _solve(
    program: LinearProgram,
    histories: Histories,
    columns: list[Ints],
    solver: Solver,
    progress: Progress,
) -> LPSolution:
    if solver != "highs":
        return solve_with_pulp(program, solver, progress)
    if program.columns <= _SPLIT_COLUMNS:
        return solve_with_highs([program], progress)[0]
    pieces = list(progress.during(split(program, histories, columns)))
    solved = solve_with_highs([piece.program for piece in pieces], progress)
    bounds = [piece.offset + part.bound for piece, part in zip(pieces, solved, strict=True)]
    # Ties go to the first piece, and not to rounding error.
    best = next(k for k, bound in enumerate(bounds) if bound >= max(bounds) - 1e-11 * abs(bound))
    error = max(part.error for part in solved)
    error += 2 * EPSILON * max(abs(piece.offset) + abs(max(bounds)) for piece in pieces)
    return LPSolution(pieces[best].embed(solved[best].x, program.columns), max(bounds), error)
