"""Say the same with fewer variables. Each variable that is free in a part multiplies its tables."""

from collections.abc import Iterator
from functools import reduce

from gcmc_teach.logic.syntax import (
    BoundVariable,
    Claim,
    Connective,
    Count,
    Exists,
    IsMember,
    NamedSet,
    Negation,
    Neighbours,
    SetOperation,
    VertexSet,
    parts,
)

_ALL: VertexSet = NamedSet("V")


def holds_neighbours(members: VertexSet) -> bool:
    return any(isinstance(part, Neighbours) for part in parts(members))


def among_neighbours(members: VertexSet) -> tuple[BoundVariable, VertexSet] | None:
    """v and B, if the set is N(v) & B for a B with no N in it."""
    factors = list(dict.fromkeys(_factors(members)))
    match [factor for factor in factors if holds_neighbours(factor)]:
        case [Neighbours() as near]:
            factors.remove(near)
            return near.of, _combined("&", [_ALL, *factors])
    return None


def _combined(symbol: str, sets: list[VertexSet]) -> VertexSet:
    return reduce(lambda left, right: SetOperation(symbol, left, right), sets)


def _factors(members: VertexSet) -> Iterator[VertexSet]:
    match members:
        case SetOperation(symbol="&"):
            yield from (*_factors(members.left), *_factors(members.right))
        case SetOperation(symbol="-"):
            yield from (*_factors(members.left), SetOperation("-", _ALL, members.right))
        case _:
            yield members


def narrowed(claim: Exists) -> Claim:
    """The claim with all that ignores its variable moved out, and as a count if that will do."""
    text, v = claim.text, claim.variable
    every = list(conjuncts(claim.claim))
    inside = [part for part in every if v in parts(part)]
    if outside := [part for part in every if part not in inside]:
        rest = Exists(text, v, claim.domain, Connective(text, "and", tuple(inside)))
        return Connective(text, "and", (*outside, rest))
    if v.is_vertex and (meeting := _as_set(Connective(text, "and", tuple(inside)), v)):
        members = SetOperation("&", claim.domain, meeting)
        if not holds_neighbours(members) or among_neighbours(members):
            return Count(text, members, ">=", 1)
    return claim


def conjuncts(claim: Claim) -> Iterator[Claim]:
    """Claims that hold together exactly when this one does."""
    match claim:
        case Connective(symbol="and"):
            for part in claim.claims:
                yield from conjuncts(part)
        case Negation(claim=Connective(symbol="or") as either):
            for part in either.claims:
                yield from conjuncts(Negation(part.text, part))
        case Negation(claim=Negation(claim=inner)):
            yield from conjuncts(inner)
        case _:
            yield claim


def _as_set(claim: Claim, v: BoundVariable) -> VertexSet | None:
    """The vertices v of which the claim is true, if they can be written as a set."""
    match claim:
        case IsMember() if claim.vertex == v and v not in parts(claim.members):
            return claim.members
        case IsMember() if claim.vertex != v and claim.members == v:
            return claim.vertex
        case IsMember() if claim.vertex != v and claim.members == Neighbours(v):
            return Neighbours(claim.vertex)
        case Negation() if inner := _as_set(claim.claim, v):
            return SetOperation("-", _ALL, inner)
        case Connective(symbol="and" | "or"):
            sets = [found for part in claim.claims if (found := _as_set(part, v))]
            if len(sets) == len(claim.claims):
                return _combined("&" if claim.symbol == "and" else "|", sets or [_ALL])
    return None


def membership(claim: IsMember) -> Claim:
    """`v in A` in simpler terms, unless A is N(u)."""
    text, v, members = claim.text, claim.vertex, claim.members
    if members == Neighbours(v):
        return Count(text, v, "==", 0)
    if not holds_neighbours(members):
        return Count(text, SetOperation("&", v, members), ">=", 1)
    assert isinstance(members, SetOperation)
    left, right = IsMember(text, v, members.left), IsMember(text, v, members.right)
    both = (left, Negation(text, right) if members.symbol == "-" else right)
    return Connective(text, "or" if members.symbol == "|" else "and", both)
