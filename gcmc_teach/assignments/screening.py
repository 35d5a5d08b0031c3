"""Read a student's cells for plain attempts to fetch a solution or to change the checker."""

import ast
import importlib
from collections.abc import Iterable, Iterator, Sequence

from gcmc_teach.assignments import my_variant
from gcmc_teach.exercises.kinds import Exercise, Implement
from gcmc_teach.exercises.sources import as_python
from gcmc_teach.syllabus import is_checker

_CLOSED = ("gcmc_teach.exercises", "gcmc_teach.assignments")
_OPEN = (
    "gcmc_teach.exercises.check",
    "gcmc_teach.exercises.hint",
    "gcmc_teach.exercises.solution",
    "gcmc_teach.assignments.visible_test",
    "gcmc_teach.assignments.my_variant",
    *(f"gcmc_teach.assignments.my_variant.{name}" for name in my_variant.__all__),
)
# Assigning to these is how a library is configured, and no verdict depends on them.
_CONFIGURABLE = (
    "IPython.InteractiveShell.ast_node_interactivity",
    "IPython.core.interactiveshell.InteractiveShell.ast_node_interactivity",
    "matplotlib",
    "networkx.config",
    "os.environ",
    "pandas.options",
    "pulp",
    "sys.dont_write_bytecode",
    "sys.path",
    "sys.tracebacklimit",
    "warnings",
)


def _within(name: str, packages: Iterable[str]) -> bool:
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def nodes_of(cell: str) -> list[ast.AST]:
    """Every node of the cell's syntax tree, the root first."""
    try:
        return list(ast.walk(ast.parse(as_python(cell))))
    except (SyntaxError, ValueError, RecursionError):  # Such a cell cannot run either.
        return []


def _imports(node: ast.AST) -> Iterator[tuple[str, str]]:
    """Each name that the node imports, with the dotted name that it stands for."""
    if isinstance(node, ast.Import):
        for alias in node.names:
            top = alias.name.split(".")[0]
            yield (alias.asname, alias.name) if alias.asname else (top, top)
    elif isinstance(node, ast.ImportFrom):
        for alias in node.names:
            if node.module in _CLOSED and alias.name == "*":
                names = importlib.import_module(node.module).__all__
                yield from ((name, f"{node.module}.{name}") for name in names)
            else:
                yield alias.asname or alias.name, f"{node.module}.{alias.name}"


def ruled_out(exercise: Exercise | None) -> Sequence[str]:
    """What an answer cell may not name. A function is watched as it runs, but a value is not."""
    return () if exercise is None or isinstance(exercise, Implement) else exercise.off_limits


class Screening:
    """The imports of a whole notebook, by which the names in one cell are understood."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._names = dict(
            pair for cell in cells for node in nodes_of(cell) for pair in _imports(node)
        )

    def _dotted(self, node: ast.AST) -> str:
        """The full name of something imported, or "" for any other expression."""
        if isinstance(node, ast.Attribute) and (owner := self._dotted(node.value)):
            return f"{owner}.{node.attr}"
        return self._names.get(node.id, "") if isinstance(node, ast.Name) else ""

    def _changed_by(self, node: ast.AST) -> str:
        if isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load):
            return self._dotted(node)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "setattr" and node.args:
            return self._dotted(node.args[0])
        return ""

    def _reached_by(self, node: ast.AST) -> list[str]:
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return [node.value]
        if isinstance(node, ast.Name | ast.Attribute):
            return [self._dotted(node)] if isinstance(node.ctx, ast.Load) else []
        if isinstance(node, ast.ImportFrom) and node.names[0].name == "*":
            return [] if node.module in _CLOSED else [f"{node.module}.*"]
        return [name for _, name in _imports(node) if name not in _CLOSED]

    def objection(self, cell: str, off_limits: Sequence[str] = ()) -> str | None:
        """Why the cell should not be run, if there is a reason."""
        nodes = nodes_of(cell)
        owners = {node.value for node in nodes if isinstance(node, ast.Attribute)}
        for node in nodes:
            if (changed := self._changed_by(node)) and not _within(changed, _CONFIGURABLE):
                return f"it changes {changed}"
            for name in [] if node in owners else self._reached_by(node):
                if name not in _OPEN and (is_checker(name) or _within(name, off_limits)):
                    return f"it uses {name}"
        return None
