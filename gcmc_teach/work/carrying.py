"""Let a student's cells mean in a new lesson what they meant in the old, and leave it unharmed.

A cell gets the old definitions of the names that it uses, wherever the new lesson's differ. The
lesson's own values are set aside before a run of such cells, and put back after it.
"""

import itertools
from typing import NamedTuple

from gcmc_teach.exercises.marks import Cell, role_of
from gcmc_teach.work.cells import new_cell
from gcmc_teach.work.definitions import (
    PUT_BACK,
    SET_ASIDE,
    Definitions,
    bound_in,
    free_in,
    is_gone,
    statements_of,
)

_OLD = "# Your next cell was written with these definitions, from an earlier version of the lesson."
_ASIDE = "# The lesson has its own use for these names, so their values are set aside for now."
_BACK = "# From here on, the names have the lesson's values again."


class Context(NamedTuple):
    """What a cell that has been put into a lesson knew of the lesson that it came from."""

    #: The statements on which it depended.
    needs: list[str]
    #: The lesson's names to which it is meant to give a value.
    replaces: set[str]
    #: An edit of a cell of the lesson is part of the lesson, and takes the new meanings.
    is_edit: bool


def with_definitions(cells: list[Cell], contexts: dict[int, Context], own: set[int]) -> list[Cell]:
    """The cells, with those that the newcomers need. `contexts` and `own` go by a cell's `id()`."""
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    parsed = {id(cell): statements_of(cell["source"], id(cell) in own) for cell in code}
    wanted = set().union(*(s.uses for c in code if id(c) not in own for s in parsed[id(c)]))
    text = "\n".join(cell["source"] for cell in code)
    variables = (name for k in itertools.count(1) if (name := f"set_aside_{k}") not in text)
    above: dict[int, list[str]] = {}
    below: dict[int, list[str]] = {}
    lesson = Definitions()
    # A check belongs with the answer above it, whose functions look their names up only then.
    for _, group in itertools.groupby(code, lambda c: id(c) in own or role_of(c)[1] == "check"):
        run, aside = [id(cell) for cell in group], set[str]()
        before = lesson.copy()
        for key in run:
            if context := contexts.get(key):
                needs = (s for source in context.needs for s in statements_of(source))
                old = Definitions(itertools.filterfalse(is_gone, needs))
                if lines := old.lacking_in(lesson, free_in(parsed[key]), context.is_edit):
                    above[key] = [_OLD, *lines]
                    lesson.add(supplied := statements_of("\n".join(lines), is_own=True))
                    aside |= {name for name in bound_in(supplied) if before.of(name)}
                taken = (bound_in(parsed[key]) & wanted) - context.replaces
                aside |= {name for name in taken if not all(s.is_own for s in before.of(name))}
            lesson.add(parsed[key])
        if names := sorted(name for name in aside - {"*"} if _differs(name, before, lesson)):
            opening = SET_ASIDE.format(variable := next(variables), names)
            first = next(key for key in run if key in contexts)
            above[first] = [_ASIDE, opening, *[""] * (first in above), *above.get(first, [])]
            below[run[-1]] = [_BACK, PUT_BACK.format(variable)]
            lesson.insert(len(before), statements_of(opening))
            lesson.add(statements_of(PUT_BACK.format(variable)))

    def extra(lines: list[str] | None) -> list[Cell]:
        return [new_cell("code", "\n".join(lines))] if lines else []

    return [
        c
        for cell in cells
        for c in [*extra(above.get(id(cell))), cell, *extra(below.get(id(cell)))]
    ]


def _differs(name: str, before: Definitions, after: Definitions) -> bool:
    """False if the name was only imported again."""
    was, now = ([statement.text for statement in side.of(name)] for side in (before, after))
    return was != now or not was[0].startswith(("import ", "from "))
