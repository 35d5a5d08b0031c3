"""The code that makes a notebook's explorer: its cell, and what that needs of the cells above.

The page runs this program, and so does the build, for the opening picture.
"""

import ast
from collections.abc import Iterable, Sequence

from docs.publish.page.live import SHOWN

_DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
_SCOPES = (*_DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def _names(node: ast.AST, context: type) -> set[str]:
    found = (n for n in ast.walk(node) if isinstance(n, ast.Name))
    return {name.id for name in found if isinstance(name.ctx, context)}


def _read(node: ast.AST) -> set[str]:
    """The names that it takes from outside itself."""
    if isinstance(node, ast.Name):
        return _names(node, ast.Load)
    names = set().union(*map(_read, ast.iter_child_nodes(node)))
    if isinstance(node, _SCOPES):
        arguments = {n.arg for n in ast.walk(node) if isinstance(n, ast.arg)}
        return names - arguments - _names(node, ast.Store)
    return names


def _bound(statement: ast.stmt) -> set[str]:
    if isinstance(statement, _DEFINITIONS):
        return {statement.name}
    targets = statement.targets if isinstance(statement, ast.Assign) else []
    return set().union(*(_names(target, ast.Store) for target in targets))


def _changed(node: ast.AST) -> set[str]:
    """The names that it may change in place, as `graph.add_edge(u, v)` and `y[k] = 1` do."""
    match node:
        case ast.Expr(ast.Call(ast.Attribute(owner))):
            return _root(owner)
        case ast.Subscript(owner, ctx=ast.Store()) | ast.Attribute(owner, ctx=ast.Store()):
            return _root(owner)
        case ast.Name(name, ast.Store()):
            return {name}
    parts = () if isinstance(node, _SCOPES) else ast.iter_child_nodes(node)
    return set().union(*map(_changed, parts))


def _root(node: ast.expr) -> set[str]:
    if isinstance(node, ast.Attribute | ast.Subscript):
        return _root(node.value)
    return {node.id} if isinstance(node, ast.Name) else set()


def _imported(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def _modules(statements: Iterable[ast.stmt]) -> set[str]:
    imports = (s for s in statements if isinstance(s, ast.Import | ast.ImportFrom))
    return {_imported(alias) for statement in imports for alias in statement.names}


def program_of(sources: Sequence[str]) -> str:
    """From the code cells, as far as the one that ends in the explorer.

    >>> print(program_of(["import a, b\\nx = [a.f()]\\nb.draw(x)", "x.append(2)\\na.explorer(x)"]))
    import a
    x = [a.f()]
    x.append(2)
    shown = a.explorer(x)
    """
    *statements, last = (s for source in sources for s in ast.parse(source).body)
    kept, needed = [f"{SHOWN} = {ast.unparse(last)}"], _read(last)
    modules = _modules(statements)
    for statement in reversed(statements):
        if isinstance(statement, ast.Import | ast.ImportFrom):
            statement.names = [alias for alias in statement.names if _imported(alias) in needed]
            if statement.names:
                needed -= _modules([statement])
                kept.append(ast.unparse(statement))
        elif needed & (_bound(statement) | _changed(statement) - modules):
            needed = needed - _bound(statement) | _read(statement)
            kept.append(ast.unparse(statement))
    return "\n".join(reversed(kept))
