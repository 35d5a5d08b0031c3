"""What a formula is once it has been read: sets, and claims about them.

A variable is one bit, the higher the deeper its quantifier. A vertex counts as a set of one.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from typing import Any, TypeAlias

#: These work alike on sets and on masks of bits.
SET_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "&": operator.and_,
    "|": operator.or_,
    "-": lambda a, b: a ^ (a & b),
}
CONNECTIVES: dict[str, Callable[[bool, bool], bool]] = {
    "and": operator.and_,
    "or": operator.or_,
    "==": operator.eq,
}
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class NamedSet:
    """S, V, or a set given by keyword."""

    name: str


@dataclass(frozen=True)
class BoundVariable:
    bit: int
    is_vertex: bool


@dataclass(frozen=True)
class Neighbours:
    of: BoundVariable


@dataclass(frozen=True)
class SetOperation:
    symbol: str
    left: VertexSet
    right: VertexSet


VertexSet: TypeAlias = NamedSet | BoundVariable | Neighbours | SetOperation


@dataclass(frozen=True)
class Claim:
    """Something true or false. `text` is the part of the formula that it came from."""

    text: str = field(compare=False)


@dataclass(frozen=True)
class Count(Claim):
    """`len(members)`, or its remainder if there is a modulus, compared with a number."""

    members: VertexSet
    symbol: str
    number: int
    modulus: int = 0

    def reduced(self, size: int) -> int:
        """As much of a size as matters."""
        if self.modulus:
            return size % self.modulus
        return min(size, self.number + (self.symbol not in ("<", ">=")))

    def holds(self, size: int) -> bool:
        return COMPARISONS[self.symbol](size % self.modulus if self.modulus else size, self.number)


@dataclass(frozen=True)
class IsConnected(Claim):
    members: VertexSet


@dataclass(frozen=True)
class IsMember(Claim):
    vertex: BoundVariable
    members: VertexSet


@dataclass(frozen=True)
class Negation(Claim):
    claim: Claim


@dataclass(frozen=True)
class Connective(Claim):
    symbol: str
    claims: tuple[Claim, ...]


@dataclass(frozen=True)
class Exists(Claim):
    """Some member of `domain`, or some subset of it, makes the claim true."""

    variable: BoundVariable
    domain: VertexSet
    claim: Claim


def parts(whole: Claim | VertexSet) -> Iterator[Claim | VertexSet]:
    """The claim or set, and all those inside it."""
    yield whole
    for value in (getattr(whole, item.name) for item in fields(whole)):
        for part in value if isinstance(value, tuple) else [value]:
            if isinstance(part, Claim | VertexSet):
                yield from parts(part)
