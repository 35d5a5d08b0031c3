"""Put a student's cells into a lesson, which may be another release and may hold work already.

Nothing that a student wrote is lost. Where two versions meet, the one that is put in runs, and the
other is quoted under a note.
"""

import copy
import re
from contextlib import suppress
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.marks import Cell, check_call, role_of
from gcmc_teach.exercises.stamps import cell_digest, origins
from gcmc_teach.work.carrying import Context, with_definitions
from gcmc_teach.work.cells import Outline, answer_cells, bare, content, landmarks, new_cell
from gcmc_teach.work.definitions import bound_in, statements_of

_TWO_VERSIONS = (
    "**Two versions.** Your restored work is what counts now. This was here before the restore; "
    "copy from it what you want, and delete this note."
)
_EDITED = "**Your edit of a cell.** That cell has changed since, so your version is kept here."
_NEW_STUB = "**This exercise's starting point has changed.** Your answer is below. It now starts:"
_NO_EXERCISE = "**Your answer to `{}`.** This lesson no longer has that exercise's cell."


def _quoted(note: str, cell: Cell) -> Cell:
    """The note and the cell's text as prose, so that it cannot undo a correction by running."""
    text = cell["source"]
    if cell["cell_type"] != "markdown":
        fence = "```" + max(re.findall("`*", text), key=len)
        text = f"{fence}python\n{text}\n{fence}"
    pictures = {"attachments": cell["attachments"]} if "attachments" in cell else {}
    return new_cell("markdown", f"{note}\n\n{text}") | pictures


def _names(cell: Cell) -> set[str]:
    return bound_in(statements_of(cell["source"])) if cell["cell_type"] == "code" else set()


class Merge:
    """The cells of lesson `name`, with the work in `entries` put in."""

    def __init__(self, name: str, cells: list[Cell], entries: Outline) -> None:
        self.cells = copy.deepcopy(cells)
        #: How many of the student's cells were put in, and how many of those met another version.
        self.placed = self.conflicts = 0
        self._answers = answer_cells(self.cells)
        pairs = list(zip(self.cells, origins(name, self.cells), strict=True))
        self._course = [
            (cell, was) for cell, was in pairs if was or self._answers.get(role_of(cell)[0]) is cell
        ]
        #: The student's cells that were here, less those that an entry has been found to repeat.
        self._here = [cell for cell, was in pairs if was != cell_digest(cell)]
        self._own = {id(cell) for cell in self._here}
        self._contexts: dict[int, Context] = {}

        found = self._locate(entries)
        last: Cell | None = None  # The cell that the next one follows.
        for place, entry in enumerate(entries):
            if isinstance(entry, list):
                last = found[place]
                continue
            if last is not None:
                position = self._index(last) + 1
            else:  # Its neighbour above has gone, so it goes above the next that remains.
                following = next(filter(None, found[place:]), None)
                position = self._index(following) if following else len(self.cells)
            last = self._put(entry, position, last)
        for exercise in self._answers:
            self._clear_the_way(exercise)
        if self.placed:
            self.cells = with_definitions(self.cells, self._contexts, self._own | {*self._contexts})

    def _index(self, cell: Cell) -> int:
        return next(place for place, other in enumerate(self.cells) if other is cell)

    def _locate(self, entries: Outline) -> list[Cell | None]:
        """For each of the course's cells in the outline, its successor here."""
        free = [(landmarks(cell, was), cell) for cell, was in self._course]
        found: list[Cell | None] = []
        for entry in entries:
            keys = entry if isinstance(entry, list) else []
            places = (i for key in keys for i, (theirs, _) in enumerate(free) if key in theirs)
            place = next(places, None)
            found.append(None if place is None else free.pop(place)[1])
        return found

    def _repeated(self, *versions: Cell) -> Cell | None:
        for place, cell in enumerate(self._here):
            if content(cell) in map(content, versions):
                return self._here.pop(place)
        return None

    def _put(self, entry: dict[str, Any], position: int, last: Cell | None) -> Cell:
        """Place one of the student's cells, and return the cell that the next should follow."""
        cell = bare(entry["cell"])
        quoted = _quoted(_EDITED, cell)
        slot = self._answers.get(role_of(cell)[0]) if entry["answer"] else None
        may_repeat = slot is None or content(slot) == content(cell)
        if may_repeat and (repeated := self._repeated(cell, quoted)):
            return repeated
        self.placed += 1
        if entry["answer"]:
            return self._put_answer(entry, cell, position)
        if entry["was"]:
            if last is not None and self._origin(last) == entry["was"]:
                return self._fill(last, cell, entry)
            self.conflicts += 1
            self.cells.insert(position, quoted)
            return quoted
        twins = (other for other in self._here if other.get("id") == cell.get("id", ""))
        if twin := next(twins, None):
            return self._fill(twin, cell, entry)
        self._insert(position, cell, entry)
        return cell

    def _put_answer(self, entry: dict[str, Any], cell: Cell, position: int) -> Cell:
        exercise, _ = role_of(cell)
        slot = self._answers.get(exercise)
        if slot is None:
            self._insert(position, cell, entry, _NO_EXERCISE.format(exercise))
            return cell
        stub = cell_digest(slot)
        is_stub = self._origin(slot) == stub and slot["cell_type"] == "code"
        if is_stub and entry["was"] not in (None, stub):
            self.cells.insert(self._index(slot), _quoted(_NEW_STUB, slot))
        for other in self.cells:  # The stored verdict was on the stub.
            if role_of(other) == (exercise, "check"):
                other.update(outputs=[], execution_count=None)
        return self._fill(slot, cell, entry)

    def _origin(self, cell: Cell) -> str | None:
        return next((was for other, was in self._course if other is cell), None)

    def _quote(self, cell: Cell) -> None:
        """Keep, as prose above it, a cell of the student's that is about to be replaced."""
        self._here = [other for other in self._here if other is not cell]
        if id(cell) in self._own and (cell["source"].strip() or cell.get("attachments")):
            self.conflicts += 1
            quoted = _quoted(_TWO_VERSIONS, cell)
            if content(quoted) not in map(content, self.cells):
                self.cells.insert(self._index(cell), quoted)

    def _fill(self, slot: Cell, cell: Cell, entry: dict[str, Any]) -> Cell:
        """Write over a cell, which keeps its id and stamp."""
        self._quote(slot)
        self._note(slot, entry, _names(slot))
        for key in ("outputs", "execution_count", "attachments"):
            slot.pop(key, None)
        slot.update({key: value for key, value in cell.items() if key not in ("id", "metadata")})
        slot["metadata"] = cell["metadata"] | slot["metadata"]
        return slot

    def _insert(self, position: int, cell: Cell, entry: dict[str, Any], note: str = "") -> None:
        if any(other.get("id") == cell.get("id") for other in self.cells):
            cell.pop("id", None)
        self.cells[position:position] = [new_cell("markdown", note), cell] if note else [cell]
        self._note(cell, entry, set())

    def _note(self, cell: Cell, entry: dict[str, Any], names: set[str]) -> None:
        is_edit = bool(entry["was"]) and not role_of(cell)[0]
        replaces = names.union(entry.get("replaces", ()))
        self._contexts[id(cell)] = Context(entry["needs"], replaces, is_edit)

    def _clear_the_way(self, exercise: str) -> None:
        """Quote what was here that would stand between a restored answer and its check."""
        places = [i for i, cell in enumerate(self.cells) if role_of(cell)[0] == exercise]
        restored: set[str] = set()
        for cell in self.cells[places[0] : places[-1] + 1]:
            if id(cell) in self._contexts:
                restored |= _names(cell)
            elif restored and any(other is cell for other in self._here):
                if role_of(cell) == (exercise, "check"):
                    with suppress(InputError):
                        source = check_call(find(exercise))
                        self._quote(cell)
                        cell["source"] = source
                elif _names(cell) & restored:
                    self._quote(cell)
                    del self.cells[self._index(cell)]
