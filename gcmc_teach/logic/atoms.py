"""The automata from which all others are made: for a count, a degree, an edge and connectivity.

Their sets hold no N(v), so a leaf can tell whether its vertex belongs.
"""

from functools import reduce
from itertools import groupby
from operator import or_
from typing import NamedTuple

from gcmc_teach.logic.assembly import Join, Leaf
from gcmc_teach.logic.automata import Automaton, AutomatonBuilder
from gcmc_teach.logic.syntax import (
    SET_OPERATIONS,
    BoundVariable,
    Count,
    NamedSet,
    SetOperation,
    VertexSet,
    parts,
)

#: Two components, of which one can no longer grow.
_APART = (0, 0)


def variables_in(members: VertexSet, *, vertices_only: bool = False) -> int:
    found = {part for part in parts(members) if isinstance(part, BoundVariable)}
    return sum(variable.bit for variable in found if variable.is_vertex or not vertices_only)


def _mask(members: VertexSet, leaf: Leaf, context: int, marks: int) -> int:
    """The members among the vertices that a leaf sees. Of a variable it knows only its own."""
    if isinstance(members, BoundVariable):
        return leaf.own if marks & members.bit else 0
    if isinstance(members, NamedSet):
        return dict(leaf.named, S=context, V=leaf.own | leaf.later)[members.name]
    assert isinstance(members, SetOperation)
    sides = (_mask(side, leaf, context, marks) for side in (members.left, members.right))
    return SET_OPERATIONS[members.symbol](*sides)


def counting(builder: AutomatonBuilder, claim: Count) -> Automaton:
    """Remembers which vertex variables have been placed, and the count as far as it matters."""
    vertices = variables_in(claim.members, vertices_only=True)

    def at_leaf(leaf: Leaf, context: int, marks: int) -> tuple[int, int]:
        inside = _mask(claim.members, leaf, context, marks) & leaf.own
        return marks & vertices, claim.reduced(inside.bit_count())

    def at_join(_: Join, left: tuple[int, int], right: tuple[int, int]) -> tuple[int, int] | None:
        return (
            None if left[0] & right[0] else (left[0] | right[0], claim.reduced(left[1] + right[1]))
        )

    def truth(memory: tuple[int, int]) -> bool | None:
        return claim.holds(memory[1]) if memory[0] == vertices else None

    return builder.build(variables_in(claim.members), at_leaf, at_join, truth)


class _Degree(NamedTuple):
    placed: int
    #: Once the centre is placed: its count, and the boundary vertices that may still add to it.
    total: int = 0
    later: int = 0
    #: Until then: the count that each boundary vertex would bring, were it the centre.
    waiting: tuple[tuple[int, int], ...] = ()
    #: At a leaf: whether its vertex is one of those counted.
    counts: bool = False


def degree(
    builder: AutomatonBuilder, claim: Count, centre: BoundVariable, members: VertexSet
) -> Automaton:
    """A count of the centre's neighbours in a set."""
    vertices = variables_in(claim.members, vertices_only=True)
    foreseen = not variables_in(members)

    def at_leaf(leaf: Leaf, context: int, marks: int) -> _Degree:
        inside, placed = _mask(members, leaf, context, marks), marks & vertices
        if placed & centre.bit and foreseen:
            return _Degree(placed, claim.reduced((inside & leaf.later).bit_count()))
        if placed & centre.bit:
            return _Degree(placed, later=leaf.later)
        if not inside & leaf.own:
            return _Degree(placed)
        bits = (1 << k for k in range(leaf.later.bit_length()) if leaf.later >> k & 1)
        return _Degree(placed, waiting=tuple((bit, 1) for bit in bits), counts=True)

    def at_join(join: Join, left: _Degree, right: _Degree) -> _Degree | None:
        if left.placed & right.placed:
            return None
        placed, waiting = left.placed | right.placed, dict(left.waiting)
        if placed & centre.bit:
            later = left.later | right.later
            more = waiting.get(join.added, 0) + bool(right.counts and later & join.added)
            total = claim.reduced(left.total + right.total + more)
            return _Degree(placed, total, later & ~join.added)
        for bit, count in right.waiting:
            waiting[bit] = claim.reduced(waiting.get(bit, 0) + count)
        kept = ((bit, count) for bit, count in waiting.items() if count and bit != join.added)
        return _Degree(placed, waiting=tuple(sorted(kept)))

    def truth(memory: _Degree) -> bool | None:
        return claim.holds(memory.total) if memory.placed == vertices else None

    return builder.build(variables_in(claim.members), at_leaf, at_join, truth)


def adjacency(builder: AutomatonBuilder, ends: int) -> Automaton:
    """Remembers the ends placed. With one, also where the other must go; with both, the answer."""

    def at_leaf(leaf: Leaf, _: int, marks: int) -> tuple[int, int]:
        return marks, 0 if marks in (0, ends) else leaf.later

    def at_join(join: Join, left: tuple[int, int], right: tuple[int, int]) -> object:
        if left[0] & right[0]:
            return None
        if left[0] and right[0]:
            return ends, int(bool(left[1] & join.added))
        placed, where = left if left[0] else right
        return placed, where if placed == ends else where & ~join.added

    def truth(memory: tuple[int, int]) -> bool | None:
        return bool(memory[1]) if memory[0] == ends else None

    return builder.build(ends, at_leaf, at_join, truth)


def connectivity(builder: AutomatonBuilder, members: VertexSet) -> Automaton:
    """Remembers, for each component, the boundary vertices through which it can still grow."""
    # With no variable in the set, the context already tells which of those will be members.
    foreseen = not variables_in(members)

    def at_leaf(leaf: Leaf, context: int, marks: int) -> tuple[int, ...]:
        inside = _mask(members, leaf, context, marks)
        return (inside if foreseen else leaf.own | leaf.later,) if inside & leaf.own else ()

    def at_join(join: Join, left: tuple[int, ...], right: tuple[int, ...]) -> tuple[int, ...]:
        found = list(left)
        for new in right:
            link = new if foreseen else join.added
            grown = reduce(or_, (old for old in found if old & link), new)
            found = [*(old for old in found if not old & link), grown]
        found = sorted(component & ~join.added for component in found)
        if found[1:] and not found[0]:
            return _APART
        return tuple(one for _, alike in groupby(found) for one in list(alike)[:2])

    return builder.build(variables_in(members), at_leaf, at_join, lambda found: len(found) < 2)
