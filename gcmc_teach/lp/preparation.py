"""An instance with its tables, and the size limit that guards the LP (lessons 07 and 14)."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

import networkx as nx

from gcmc_teach.constraints import Constraint, constraint_graph, get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import LARGER_LIMIT, InputError, TooLargeError
from gcmc_teach.instance import Floats, Vertex, Weights, weight_matrix
from gcmc_teach.lp.size import LPSize, count_columns
from gcmc_teach.runtime.collector import collector_paused
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.tables import Tables, build_tables
from gcmc_teach.tables.arrays import DrawStep, make_steps
from gcmc_teach.tables.minimal import minimal_tables

#: The default limit on the LP's columns, and on its histories.
SIZE_LIMIT = 1_000_000
#: The tables may hold one combination for this many columns.
COLUMNS_PER_COMBINATION = 20
#: "auto" takes the paper's LP up to this many columns, which is a few seconds.
QUICK_COLUMNS = 60_000
#: Up to this many vertices the LP is quick anyway, and keeps the states that the lessons teach.
READABLE_ORDER = 16

RELAXATIONS = ("auto", "paper", "lean")


@dataclass(frozen=True, eq=False)
class PreparedInstance:
    """All that is needed to build the LP, and how large it will be."""

    tables: Tables
    steps: list[DrawStep]
    weights: Floats
    size: LPSize
    size_limit: float

    def choose(self, relaxation: str) -> str:
        """Resolve "auto", and refuse an LP that would pass the limit."""
        size, limit = self.size, self.size_limit
        if relaxation == "auto":
            quick = size.paper <= max(min(QUICK_COLUMNS, limit), size.lean)
            relaxation = "paper" if quick else "lean"
        columns = size.paper if relaxation == "paper" else size.lean
        if max(columns, size.histories) <= limit:
            return relaxation
        if max(size.lean, size.histories) <= limit:
            advice = f'relaxation="lean" ({size.lean:,} columns), solve_certified'
        else:
            advice = "solve_certified, solve_layered (for a planar or grid-like graph), solve_exact"
        raise TooLargeError(
            f"the {relaxation} LP would have {_count(columns)} columns and "
            f"{_count(size.histories)} histories, and size_limit is {limit:,.0f}. Try {advice}, "
            f"or {LARGER_LIMIT}"
        )


def _count(number: int) -> str:
    return f"{number:,}" if number < 10**12 else f"{number:.1e}"


def check_relaxation(relaxation: str) -> None:
    """Raise `InputError` unless the name is known."""
    if relaxation not in RELAXATIONS:
        raise InputError(f"unknown relaxation {relaxation!r}; choose from {', '.join(RELAXATIONS)}")


def check_size_limit(size_limit: float) -> None:
    """Raise `InputError` unless the limit is a positive number."""
    if not (isinstance(size_limit, Real) and size_limit > 0):
        raise InputError(f"size_limit must be a positive number of columns, not {size_limit!r}")


def room(size_limit: float) -> float:
    """The limit for the stages before the LP. One below the default is meant for the LP alone."""
    return max(size_limit, SIZE_LIMIT)


def check_order(graph: nx.Graph, size_limit: float) -> None:
    """Raise `TooLargeError` if the graph has too many vertices for a matrix of their pairs."""
    most = 3 * room(size_limit) ** 0.5
    if len(graph) > most:
        raise TooLargeError(
            f"a graph of {len(graph):,} vertices is too large: the limit allows {most:,.0f}, "
            "since every pair has a weight. Try a part of the graph, or a larger size_limit"
        )


@collector_paused()
def prepare(
    graph: nx.Graph,
    weights: Weights,
    constraint: str | Constraint,
    *,
    decomposition: TreeDecomposition | None,
    forced_in: Iterable[Vertex],
    forced_out: Iterable[Vertex],
    size_limit: float,
    progress: Progress,
) -> PreparedInstance:
    """Check the input, fill the tables, and count the LP."""
    check_size_limit(size_limit)
    rule = get_constraint(constraint)
    graph = constraint_graph(graph, rule)
    check_order(graph, size_limit)
    matrix = weight_matrix(graph, weights)
    tables = build_tables(
        graph,
        rule,
        decomposition,
        forced_in=forced_in,
        forced_out=forced_out,
        size_limit=room(size_limit) / COLUMNS_PER_COMBINATION,
        progress=progress,
    )
    if rule._has_overlapping_states and len(graph) > READABLE_ORDER:
        tables = minimal_tables(tables, room(size_limit)) or tables
    progress.tick("counting the LP")
    steps = make_steps(tables)
    return PreparedInstance(tables, steps, matrix, count_columns(steps, matrix), size_limit)
