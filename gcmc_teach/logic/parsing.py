"""Read a formula's text with `ast`. Nothing in it is ever run."""

import ast
import warnings
from collections.abc import Collection, Mapping
from itertools import pairwise

from gcmc_teach.errors import InputError
from gcmc_teach.logic.syntax import (
    BoundVariable,
    Claim,
    Connective,
    Count,
    Exists,
    IsConnected,
    IsMember,
    NamedSet,
    Negation,
    Neighbours,
    SetOperation,
    VertexSet,
)

MOST_CHARACTERS = 2_000
MOST_DEPTH = 40
MOST_VARIABLES = 8
RESERVED = ("S", "V", "N", "all", "any", "connected", "edge", "len", "subsets")

_SET_SYMBOLS = {ast.BitAnd: "&", ast.BitOr: "|", ast.Sub: "-"}
_SYMBOLS = {ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_MIRROR = str.maketrans("<>", "><")
_CLAIMS = (
    "something true or false is needed here: v in A, u == v, edge(u, v), connected(A), len(A) "
    "compared with a whole number, all(... for v in A), any(... for v in A), or these joined by "
    "and, or, not"
)

Scope = Mapping[str, BoundVariable]


def parse(text: str, named: Collection[str]) -> Claim:
    """The claim that one line of text makes about S. `named` are the sets given by keyword."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"a formula has at most {MOST_CHARACTERS:,} characters, and this one has {len(text):,}"
        )
    if not text:
        raise InputError('the formula is empty; try one such as "connected(S)"')
    if odd := [k for k, letter in enumerate(text) if letter == "#" or not letter.isprintable()]:
        raise _mistake(text, odd[0], odd[0] + 1, "this character has no meaning in a formula")
    try:
        with warnings.catch_warnings(action="ignore"):
            body = ast.parse(text, mode="eval").body
    except SyntaxError as error:
        start = (error.offset or len(text) + 1) - 1
        reason = f"this is not a Python expression ({error.msg})"
        raise _mistake(text, start, start + 1, reason) from None
    except (RecursionError, MemoryError):
        raise InputError(f"a formula is nested at most {MOST_DEPTH} deep") from None
    reader = _Reader(text, named)
    level: list[ast.AST] = [body]
    for _ in range(MOST_DEPTH):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if deep := [node for node in level if isinstance(node, ast.expr)]:
        raise reader.mistake(deep[0], f"a formula is nested at most {MOST_DEPTH} deep")
    return reader.claim(body, {})


def _mistake(text: str, start: int, end: int, reason: str) -> InputError:
    """An error that shows up to 70 characters of the formula, with the place marked."""
    first = max(0, min(start - 30, len(text) - 70))
    shown = "".join(letter if letter.isprintable() else "?" for letter in text[first : first + 70])
    marks = " " * (start - first) + "^" * max(1, min(end, first + 70) - start)
    return InputError(f"in the formula, at character {start + 1}, {reason}\n  {shown}\n  {marks}")


def _is_call(node: ast.expr, *names: str) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in names


def _is_size(node: ast.expr) -> bool:
    return _is_call(node, "len") or (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mod))


class _Reader:
    def __init__(self, text: str, named: Collection[str]) -> None:
        self.text, self.named = text, ["S", "V", *named]

    def _span(self, node: ast.expr) -> tuple[int, int]:
        data = self.text.encode()  # ast counts bytes.
        return len(data[: node.col_offset].decode()), len(data[: node.end_col_offset].decode())

    def mistake(self, node: ast.expr, reason: str) -> InputError:
        return _mistake(self.text, *self._span(node), reason)

    def _arguments(self, call: ast.expr, usage: str) -> list[ast.expr]:
        assert isinstance(call, ast.Call)
        if call.keywords or len(call.args) != usage.count(",") + 1:
            raise self.mistake(call, f"this is written {usage}")
        return call.args

    def claim(self, node: ast.expr, scope: Scope) -> Claim:
        text = self.text[slice(*self._span(node))]
        match node:
            case ast.Constant(value=bool(truth)):
                return Count(text, NamedSet("V"), ">=" if truth else "<", 0)
            case ast.UnaryOp(op=ast.Not()):
                return Negation(text, self.claim(node.operand, scope))
            case ast.BoolOp():
                claims = tuple(self.claim(value, scope) for value in node.values)
                return Connective(text, "and" if isinstance(node.op, ast.And) else "or", claims)
            case ast.Compare():
                links = zip(node.ops, pairwise([node.left, *node.comparators]), strict=True)
                claims = tuple(self._comparison(text, op, *ends, scope) for op, ends in links)
                return Connective(text, "and", claims) if claims[1:] else claims[0]
            case ast.Call(func=ast.Name(id="edge")):
                u, v = (self._vertex(end, scope) for end in self._arguments(node, "edge(u, v)"))
                return IsMember(text, u, Neighbours(v))
            case ast.Call(func=ast.Name(id="connected")):
                return IsConnected(text, self._set(self._arguments(node, "connected(A)")[0], scope))
            case ast.Call(func=ast.Name(id="all" | "any" as name)):
                usage = f"{name}(... for v in A)"
                (inner,) = self._arguments(node, usage)
                if not isinstance(inner, ast.GeneratorExp | ast.ListComp):
                    raise self.mistake(inner, f"this is written {usage}")
                found = self._search(text, inner.elt, inner.generators, name == "any", scope)
                return found if name == "any" else Negation(text, found)
        raise self.mistake(node, _CLAIMS)

    def _search(
        self, text: str, body: ast.expr, loops: list[ast.comprehension], truth: bool, scope: Scope
    ) -> Claim:
        """That some turn of the loops gives the body this truth."""
        if not loops:
            claim = self.claim(body, scope)
            return claim if truth else Negation(claim.text, claim)
        target, source = loops[0].target, loops[0].iter
        if not isinstance(target, ast.Name) or loops[0].is_async:
            raise self.mistake(target, "a loop is written: for v in A, or for X in subsets(A)")
        if target.id in (*RESERVED, *self.named, *scope):
            raise self.mistake(target, f"the name {target.id} is taken; choose another")
        if len(scope) == MOST_VARIABLES:
            raise self.mistake(target, f"at most {MOST_VARIABLES} loops may lie inside each other")
        variable = BoundVariable(1 << len(scope), is_vertex=not _is_call(source, "subsets"))
        if not variable.is_vertex:
            (source,) = self._arguments(source, "subsets(A)")
        domain, scope = self._set(source, scope), {**scope, target.id: variable}
        claims = [self.claim(test, scope) for test in loops[0].ifs]
        claims.append(self._search(text, body, loops[1:], truth, scope))
        return Exists(text, variable, domain, Connective(text, "and", tuple(claims)))

    def _comparison(
        self, text: str, op: ast.cmpop, left: ast.expr, right: ast.expr, scope: Scope
    ) -> Claim:
        symbol = _SYMBOLS.get(type(op), "")
        if symbol and _is_size(left):
            return self._count(text, left, symbol, right, scope)
        if symbol and _is_size(right):
            return self._count(text, right, symbol.translate(_MIRROR), left, scope)
        claim: Claim
        if isinstance(op, ast.In | ast.NotIn):
            claim = IsMember(text, self._vertex(left, scope), self._set(right, scope))
        elif symbol not in ("==", "!="):
            raise self.mistake(left, "only len(A) is compared like this; in, == and != are allowed")
        elif isinstance(left, ast.Name) and left.id in scope and scope[left.id].is_vertex:
            claim = IsMember(text, scope[left.id], self._vertex(right, scope))
        elif isinstance(left, ast.Name | ast.BinOp) or _is_call(left, "N"):
            self._set(left, scope)
            raise self.mistake(
                left,
                f"a set cannot stand beside {symbol}. Compare sets as in len(A - B) == 0, and "
                "put truths in brackets, as in (u in S) == (v in S)",
            )
        else:
            claim = Connective(text, "==", (self.claim(left, scope), self.claim(right, scope)))
        return claim if isinstance(op, ast.In | ast.Eq) else Negation(text, claim)

    def _count(
        self, text: str, size: ast.expr, symbol: str, other: ast.expr, scope: Scope
    ) -> Count:
        modulus = 0
        if isinstance(size, ast.BinOp):
            modulus = self._number(size.right, least=1)
            size = size.left
        if not _is_call(size, "len"):
            raise self.mistake(size, "only len(A) can stand before %")
        members = self._set(self._arguments(size, "len(A)")[0], scope)
        return Count(text, members, symbol, self._number(other, least=0), modulus)

    def _number(self, node: ast.expr, least: int) -> int:
        if isinstance(node, ast.Constant) and type(node.value) is int and node.value >= least:
            return node.value
        raise self.mistake(node, f"a whole number from {least} up is needed here")

    def _vertex(self, node: ast.expr, scope: Scope) -> BoundVariable:
        names = [name for name, variable in scope.items() if variable.is_vertex]
        if isinstance(node, ast.Name) and node.id in names:
            return scope[node.id]
        known = " or ".join(names) or "one that a loop brings in, as in any(... for v in V)"
        raise self.mistake(node, f"a vertex is needed here: {known}")

    def _set(self, node: ast.expr, scope: Scope) -> VertexSet:
        names = [*self.named, *(name for name, one in scope.items() if not one.is_vertex)]
        if isinstance(node, ast.Name) and node.id in names:
            return scope.get(node.id) or NamedSet(node.id)
        if _is_call(node, "N"):
            return Neighbours(self._vertex(self._arguments(node, "N(v)")[0], scope))
        if isinstance(node, ast.BinOp) and type(node.op) in _SET_SYMBOLS:
            sides = self._set(node.left, scope), self._set(node.right, scope)
            return SetOperation(_SET_SYMBOLS[type(node.op)], *sides)
        reason = f"a set is needed here: {', '.join(names)}, N(v), or these joined by -, & or |"
        if isinstance(node, ast.Name) and node.id not in (*scope, *RESERVED):
            reason += f". To name a set, write Formula(text, {node.id}={{...}})"
        raise self.mistake(node, reason)
