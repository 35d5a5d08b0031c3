"""Solving an LP with HiGHS or through PuLP, and proving the bound that comes back.

A solver's word is not taken for the bound. Any prices for the rows give one, by weak duality, and
the solve counts only if the bound from the solver's prices meets the value of its solution.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import TYPE_CHECKING, Any, TypeAlias

import highspy
import numpy as np

from gcmc_teach.errors import InputError, SolverError
from gcmc_teach.instance import Floats
from gcmc_teach.lp.dual import DualProgram
from gcmc_teach.lp.precision import EPSILON
from gcmc_teach.lp.preparation import SIZE_LIMIT
from gcmc_teach.lp.program import LinearProgram, as_pulp
from gcmc_teach.lp.pulp_runs import pulp_verdict
from gcmc_teach.runtime.progress import Progress

if TYPE_CHECKING:
    import pulp


Solver: TypeAlias = "str | pulp.LpSolver"
Range: TypeAlias = tuple[Floats, Floats]

#: Up to here the simplex method is quickest. It also gives the same vertex on every processor.
SIMPLEX_COLUMNS = 4_000
#: Up to here an interior point is moved to a vertex, whose probabilities are easier to read.
CROSSOVER_COLUMNS = 15_000
#: The bytes that HiGHS may use for all the LPs that it solves at once. With the weights and the LP
#: itself, a solve at the default size limit then fits beside JupyterLab on Binder.
SOLVER_MEMORY = 0.9e9
#: Bytes for each column, as measured: by the method, and by whether the LP is the paper's.
_BYTES = {
    ("hipo", True): 1_300,
    ("ipx", True): 1_050,
    ("hipo", False): 3_300,
    ("dual", False): 900,
}
#: How far the proven bound may lie above the solution's value, as a share of the largest cost.
TOLERANCE = 1e-4
#: A solver that gives no prices may be short of the optimum by this share of each cost.
_UNCHECKED = 1e-7


@dataclass(frozen=True, eq=False)
class LPSolution:
    """An optimal point, and an upper bound that its value meets."""

    x: Floats
    bound: float
    #: In exact arithmetic, the optimum is at most `bound` plus this.
    error: float


def check_solver(solver: Solver) -> None:
    """Raise `InputError` unless `solver` is "highs", "pulp" or a PuLP solver."""
    if isinstance(solver, type) and hasattr(solver, "actualSolve"):
        name = solver.__name__
        raise InputError(f"solver is the class {name}; pass an object, such as {name}(msg=False)")
    if not (
        solver in ("highs", "pulp") if isinstance(solver, str) else hasattr(solver, "actualSolve")
    ):
        raise InputError(f'unknown solver {solver!r}; use "highs", "pulp" or a PuLP solver object')


def dual_bound(program: LinearProgram, prices: Floats) -> tuple[float, float]:
    """What any prices for the rows prove, given that 0 ≤ x ≤ 1, and its rounding error at most."""
    matrix = program.matrix
    prices = np.where(program.is_equation, prices, np.maximum(prices, 0))
    reduced = program.cost - prices @ matrix
    terms = np.concatenate([(prices * program.rhs)[program.rhs != 0], reduced[reduced > 0]])
    # A sum of k products is off by at most k·ε times the sum of their sizes, and fsum by one ε.
    sizes = np.abs(program.cost) + np.abs(prices) @ abs(matrix)
    errors = (np.bincount(matrix.indices, minlength=program.columns) + 1) * EPSILON * sizes
    error = np.clip(reduced + errors, 0, errors).sum() + 2 * EPSILON * np.abs(terms).sum()
    return math.fsum(terms), float(error)


def solve_with_highs(programs: Sequence[LinearProgram], progress: Progress) -> list[LPSolution]:
    """Pass the arrays straight to HiGHS. Large LPs are solved side by side, the largest first."""
    stop = Event()
    # HiGHS fixes the number of its threads at a thread's first solve, so none runs in the caller's.
    if sum(program.columns for program in programs) <= SIMPLEX_COLUMNS:
        return progress.watch([lambda: [_solve(program, stop) for program in programs]], stop)[0]
    order = sorted(range(len(programs)), key=lambda k: -programs[k].columns)
    fitting = np.sum(np.cumsum(sorted(map(_bytes, programs), reverse=True)) <= SOLVER_MEMORY)
    jobs = [partial(_solve, programs[k], stop) for k in order]
    solved = progress.watch(jobs, stop, most=max(1, int(fitting)))
    return [solved[place] for place in np.argsort(order)]


def _methods(program: LinearProgram) -> list[str]:
    """The methods to try. HiPO is the quicker interior-point method, and IPX takes less memory."""
    if program.columns <= SIMPLEX_COLUMNS:
        return ["simplex"]
    paper = bool(program.is_equation.all())
    # Whoever raises the size limit has the memory, and IPX is slow on the paper's LP.
    if program.columns * _BYTES["hipo", paper] <= SOLVER_MEMORY or (
        paper and program.columns > SIZE_LIMIT
    ):
        return ["hipo", "ipx"]
    return ["ipx"] if paper else ["dual", "ipx"]


def _bytes(program: LinearProgram) -> int:
    paper = bool(program.is_equation.all())
    return program.columns * _BYTES.get((_methods(program)[0], paper), 0)


def _solve(program: LinearProgram, stop: Event) -> LPSolution:
    if not program.columns:
        return LPSolution(np.zeros(0), 0.0, 0.0)

    def check(event: Any) -> None:
        if stop.is_set():
            event.interrupt()

    for method in _methods(program):
        dual = DualProgram.of(program) if method == "dual" else None
        highs = _load_dual(dual) if dual else _load(program)
        # HiPO is missing where highspy was installed without its extras.
        accepted = highs.setOptionValue("solver", "ipx" if dual else method)
        if stop.is_set() or accepted != highspy.HighsStatus.kOk:
            continue
        if method != "simplex":
            highs.cbIpmInterrupt += check
            highs.cbSimplexInterrupt += check
        highs.run()
        highs.clearCallbacks()
        found = highs.getSolution()
        if found.value_valid and found.dual_valid:
            columns, rows = np.array(found.col_value), np.array(found.row_dual)
            x, prices = (dual.primal(rows), columns) if dual else (columns, -rows)
            solution = LPSolution(x, *dual_bound(program, prices * _scale(program)))
            if _is_optimal(program, solution):
                return solution
    status = highs.modelStatusToString(highs.getModelStatus())
    raise SolverError(f"HiGHS stopped without proving an optimum ({status}), so there is no bound")


def _scale(program: LinearProgram) -> float:
    """A power of two that brings the costs to a size that suits a solver's tolerances."""
    return 2.0 ** (math.frexp(np.abs(program.cost).max(initial=0))[1] - 8)


def _load(program: LinearProgram) -> Any:
    options = {"run_crossover": "on" if program.columns <= CROSSOVER_COLUMNS else "off"}
    if program.columns > SIMPLEX_COLUMNS:
        # Presolve slows the paper's LP, which is all equations. The other two options are what
        # HiPO would choose after trying the rest.
        options["hipo_ordering"] = "amd"
        options |= (
            {"presolve": "off"} if program.is_equation.all() else {"hipo_system": "augmented"}
        )
    columns = np.zeros(program.columns), np.full(program.columns, np.inf)
    rows = np.where(program.is_equation, program.rhs, -np.inf), program.rhs
    return _minimiser(-program.cost / _scale(program), program.matrix, columns, rows, options)


def _load_dual(dual: DualProgram) -> Any:
    scale = _scale(dual.program)
    columns = dual.lower, dual.upper / scale
    rows = dual.floor / scale, np.full(len(dual.kept), np.inf)
    return _minimiser(dual.program.rhs, dual.matrix, columns, rows, {"run_crossover": "off"})


def _minimiser(
    cost: Floats, matrix: Any, columns: Range, rows: Range, options: dict[str, Any]
) -> Any:
    """HiGHS, ready to minimise cost·x with x within `columns` and matrix·x within `rows`."""
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "parallel": "off", "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    highs.passModel(
        *(len(cost), matrix.shape[0], matrix.nnz),
        *(highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize, 0.0),
        *(cost, *columns, *rows),
        *(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data),
        np.zeros(len(cost), dtype=np.int32),
    )
    return highs


def _is_optimal(program: LinearProgram, solution: LPSolution) -> bool:
    excess = program.matrix @ solution.x - program.rhs
    violation = np.where(program.is_equation, np.abs(excess), excess).max(initial=0)
    gap = abs(solution.bound - program.cost @ solution.x)
    size = max(abs(solution.bound), np.abs(program.cost).max())
    return bool(max(violation, -solution.x.min()) <= 1e-5 and gap <= TOLERANCE * size)


def solve_with_pulp(program: LinearProgram, solver: Solver, progress: Progress) -> LPSolution:
    """Write the LP in PuLP and solve it there."""
    scale = _scale(program)
    problem = as_pulp(program.scaled(1 / scale), progress)
    optimal = run_pulp(problem, solver, progress)
    progress.tick()
    x = np.zeros(program.columns)
    for variable in problem.variables():
        # PuLP adds a variable of its own to an objective that is 0.
        if (column := variable.name.partition("_")[2]).isdigit():
            x[int(column)] = variable.varValue or 0
    prices = [row.pi for row in problem.constraints()]
    if None in prices or not any(prices):
        # With no prices to check, only a solve that could not have been cut short is believed.
        optimal &= getattr(solver, "timeLimit", None) is None
        bound, error = float(program.cost @ x), _UNCHECKED * float(np.abs(program.cost).sum())
    else:
        # Solvers disagree on the sign of the prices. Either sign gives a valid bound.
        bound, error = min(dual_bound(program, s * scale * np.array(prices)) for s in (1, -1))
    solution = LPSolution(x, bound, error)
    if not (optimal and _is_optimal(program, solution)):
        raise SolverError("PuLP's solver stopped without proving an optimum, so there is no bound")
    return solution


def run_pulp(problem: pulp.LpProblem, solver: Solver, progress: Progress) -> bool:
    """Solve a PuLP problem, and return whether the solver says that it is optimal."""
    return pulp_verdict(problem, solver, progress) == "optimal"
