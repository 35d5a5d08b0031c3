"""Screen the cells that a student has run, as the marking will, so that they hear of it first."""

import ast
import symtable
import sys
from collections.abc import Iterable, Iterator, Sequence

from gcmc_teach.assignments.screening import Screening, nodes_of
from gcmc_teach.exercises.sources import as_python


def cells_run() -> list[str]:
    """The cells that this kernel has run, oldest first, without the instructor's hidden tests."""
    ipython = sys.modules.get("IPython")
    history = getattr(ipython and ipython.get_ipython(), "history_manager", None)
    cells = history.input_hist_raw if history else []
    return [cell for cell in cells if "### BEGIN HIDDEN TESTS" not in cell]


def _defined_by(cell: str) -> list[str]:
    try:
        symbols = symtable.symtable(as_python(cell), "cell", "exec").get_symbols()
    except (SyntaxError, ValueError, RecursionError):
        return []
    return [symbol.get_name() for symbol in symbols if symbol.is_local()]


def _behind(names: Iterable[str], latest: dict[str, str]) -> set[str]:
    """The cells that define these names, and the names that those cells use, and so on."""
    cells: set[str] = set()
    wanted = list(names)
    for name in wanted:
        if (cell := latest.get(name)) and cell not in cells:
            cells.add(cell)
            wanted += [node.id for node in nodes_of(cell) if isinstance(node, ast.Name)]
    return cells


def objections(
    cells: list[str], names: Sequence[str], off_limits: Sequence[str]
) -> Iterator[tuple[str, bool]]:
    """A sentence on each cell that marking would not run, and whether `names` depend on it."""
    latest = {name: cell for cell in cells for name in _defined_by(cell)}
    needed, own = _behind(names, latest), {latest.get(name) for name in names}
    screening = Screening(cells)
    for cell in dict.fromkeys(cells):
        if reason := screening.objection(cell, off_limits if cell in own else ()):
            start = cell.strip().splitlines()[0][:60]
            sentence = f"The cell that starts `{start}` will not be run at marking: {reason}."
            yield sentence, cell in needed
