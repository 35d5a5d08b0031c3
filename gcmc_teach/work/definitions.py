"""Which of a lesson's statements gave a name its meaning, so that they can go with a cell.

An earlier lesson may not run on today's package, and a restore runs nothing, so this reads the
code. No verdict rests on it, and `work update` tries the result by running it.
"""

import ast
import builtins
import pkgutil
import re
import symtable
import warnings
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from gcmc_teach.exercises.sources import as_python

_DEFINITIONS = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef
_IMPORTS = ast.Import | ast.ImportFrom
_SCOPES = _DEFINITIONS | ast.Lambda | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_TIMING = re.compile(r"(?m)^%%(time|timeit|capture|prun)\b.*|^%time(it)? +")
SET_ASIDE = "{} = {{name: globals()[name] for name in {} if name in globals()}}"
PUT_BACK = "globals().update({})"


class Statement(NamedTuple):
    text: str
    node: ast.stmt
    binds: set[str]
    uses: set[str]
    #: Whether a student wrote it, or it was brought along for them.
    is_own: bool

    @property
    def looks_up_later(self) -> bool:
        """Whether it makes a function, which reads its names only when it is called."""
        value = getattr(self.node, "value", None)
        return isinstance(self.node, _DEFINITIONS) or isinstance(value, ast.Lambda)


def _outer(node: ast.AST) -> Iterator[ast.AST]:
    """The node and all within it, short of the insides of functions and comprehensions."""
    yield node
    if not isinstance(node, _SCOPES):
        for child in ast.iter_child_nodes(node):
            yield from _outer(child)


def _binds(statement: ast.AST) -> set[str]:
    names = set()
    for node in _outer(statement):
        if isinstance(node, _DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, _IMPORTS):
            names |= {(alias.asname or alias.name).split(".")[0] for alias in node.names}
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names


def _uses(statement: ast.stmt) -> set[str]:
    used: set[str] = set()
    try:
        tables = [symtable.symtable(ast.unparse(statement), "cell", "exec")]
    except SyntaxError:
        return used
    for table in tables:
        tables += table.get_children()
        used |= {s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()}
    if isinstance(statement, ast.AugAssign):
        used |= _binds(statement.target)
    loops = (node for node in _outer(statement) if isinstance(node, ast.For))
    return used.difference(*(_binds(loop.target) for loop in loops))


def _alters(statement: ast.stmt, functions: Collection[str]) -> set[str]:
    """The names whose objects it may alter, as `g.add_edge(1, 2)`, `w[0] = 1` and `fill(w)` do."""
    targets: list[ast.expr] = []
    for node in _outer(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
            targets.append(node)
        elif isinstance(node, ast.Expr) and isinstance(call := node.value, ast.Call):
            targets += [call.func] * isinstance(call.func, ast.Attribute)
            targets += call.args * (ast.unparse(call.func) in functions)
    names = set()
    for target in targets:
        while isinstance(target, ast.Subscript | ast.Attribute):
            target = target.value
        if isinstance(target, ast.Name):
            names.add(target.id)
    return names


def statements_of(source: str, is_own: bool = False) -> list[Statement]:
    """A cell's statements, with one name to each import. There are none if it is not Python."""
    try:
        with warnings.catch_warnings(action="ignore"):
            body = ast.parse(
                as_python(_TIMING.sub("", source)) if _is_magic(source) else source
            ).body
            nodes: list[ast.stmt] = []
            for node in body:
                if isinstance(node, ast.ImportFrom):
                    nodes += [ast.ImportFrom(node.module, [one], node.level) for one in node.names]
                else:
                    nodes.append(node)
            return [Statement(ast.unparse(n), n, _binds(n), _uses(n), is_own) for n in nodes]
    except (SyntaxError, ValueError, RecursionError):
        return []


def _is_magic(source: str) -> bool:
    return bool(re.search(r"(?m)^\s*[%!]|\?$", source))


def bound_in(statements: Iterable[Statement]) -> set[str]:
    return set().union(*(statement.binds for statement in statements))


def free_in(statements: list[Statement]) -> set[str]:
    """The names that a cell takes from the cells above it."""
    free: set[str] = set()
    for k, statement in enumerate(statements):
        free |= statement.uses - bound_in(statements[: None if statement.looks_up_later else k])
    return free


def is_gone(statement: Statement) -> bool:
    """Whether it imports something that the package no longer has."""
    node = statement.node
    if isinstance(node, ast.ImportFrom) and str(node.module).split(".")[0] == "gcmc_teach":
        try:
            pkgutil.resolve_name(f"{node.module}.{node.names[0].name}".removesuffix(".*"))
        except (ImportError, AttributeError, ValueError):
            return True
    return False


class Definitions:
    """The statements of a notebook from its top down to some cell."""

    def __init__(self, statements: Iterable[Statement] = ()) -> None:
        self._all: list[Statement] = []
        self._altered: list[set[str]] = []
        self._functions = {"random.shuffle", "rng.shuffle"}
        self.add(statements)

    def __len__(self) -> int:
        return len(self._all)

    def copy(self) -> "Definitions":
        return Definitions(self._all)

    def add(self, statements: Iterable[Statement]) -> None:
        self.insert(len(self), statements)

    def insert(self, place: int, statements: Iterable[Statement]) -> None:
        for i, statement in enumerate(statements, place):
            self._all.insert(i, statement)
            self._altered.insert(i, _alters(statement.node, self._functions))
            self._functions |= statement.binds if statement.looks_up_later else set()

    def _history(self, name: str, before: int) -> list[int]:
        found, skipping_to = [], ""
        for i in reversed(range(before)):
            text, node, binds, *_ = self._all[i]
            if skipping_to:
                skipping_to *= not text.startswith(f"{skipping_to} = ")
            elif put_back := re.fullmatch(r"globals\(\)\.update\((\w+)\)", text):
                openings = (s.text for s in self._all[:i] if put_back[1] in s.binds)
                skipping_to = put_back[1] * any(repr(name) in opening for opening in openings)
            elif name in binds and isinstance(node, _DEFINITIONS | _IMPORTS):
                return [i]
            elif name in binds or name in self._altered[i]:
                found.append(i)
                if name in binds and isinstance(node, ast.Assign | ast.AnnAssign):
                    break
        if any(name in self._all[i].binds for i in found):
            return found
        return [
            i for i in range(before) if "*" in self._all[i].binds and name not in vars(builtins)
        ]

    def of(self, name: str) -> list[Statement]:
        """The statements that made the name's present value, the latest first."""
        return [self._all[i] for i in self._history(name, len(self._all))]

    def needed(self, names: Iterable[str], known: Collection[str] = ()) -> list[str]:
        """The statements on which the names depend, in order, leaving the `known` names aside."""
        end, kept = len(self._all), set[int]()
        # A name, the place at which it is read, and that of the statement which is then running.
        wanted, seen = [(name, end, end) for name in names], set()
        for want in wanted:
            name, before, running = want
            for i in [] if want in seen else self._history(name, before):
                if name not in known:
                    kept.add(i)
                if self._all[i].looks_up_later:
                    places = {running} if name in known else {i, running}
                    wanted += [(used, at, running) for used in self._all[i].uses for at in places]
                elif name not in known:
                    wanted += [(used, i, i) for used in self._all[i].uses]
            seen.add(want)
        return [self._all[i].text for i in sorted(kept)]

    def _agrees(self, name: str, other: "Definitions") -> bool:
        """Whether the name is made in the same way in both, apart from what a function looks up."""
        mine, theirs = self.of(name), other.of(name)
        if [s.text for s in mine] != [s.text for s in theirs]:
            return False
        if all(s.is_own or s.looks_up_later for s in theirs):
            return True
        return set(self.needed([name])) == set(other.needed([name]))

    def lacking_in(
        self, other: "Definitions", names: Iterable[str], only_missing: bool
    ) -> list[str]:
        """What to run after `other`, to give the names the meanings that they have here."""
        bound = [name for statement in self._all for name in statement.binds]
        if only_missing:
            return self.needed(names, known=bound_in(other._all))
        reached = list(names)
        for name in reached:
            later = set().union(*(s.uses for s in self.of(name) if s.looks_up_later))
            reached += later.difference(reached)
        if all(self._agrees(name, other) for name in reached if self.of(name)):
            return []
        settled = {name for name in bound if bound.count(name) == 1 and self._agrees(name, other)}
        return self.needed(reached, known=settled)
