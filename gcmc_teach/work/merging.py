"""Put a student's cells into a lesson, which may be another release and may hold work already.

Nothing that a student wrote is replaced. Where two versions meet, both stay, with a note.
"""

import copy
import re
from typing import Any

from gcmc_teach.exercises.dependencies import bound_by, needed, statements_of, used_by
from gcmc_teach.exercises.marks import Cell, role_of
from gcmc_teach.exercises.stamps import cell_digest, origins
from gcmc_teach.work.cells import Outline, answer_cells, bare, landmarks

_TWO_VERSIONS = (
    "**Two versions.** The next cell is from your saved work, and the one after it was already "
    "here. Keep the one that you want, and delete this note."
)
_EDITED = "**Your edit of a cell.** That cell has changed since, so your version is kept here."
_NEW_STUB = "**This exercise's starting point has changed.** Your answer is below. It now starts:"
_NO_EXERCISE = "**Your answer to `{}`.** This lesson no longer has that exercise's cell."
_NEEDS = "# Your next cell uses this, which the lesson no longer defines above it."


def _new(kind: str, source: str) -> Cell:
    return {"cell_type": kind, "metadata": {}, "source": source}


def _quoted(note: str, cell: Cell) -> Cell:
    """The note and the cell's text as prose, so that it cannot undo a correction by running."""
    text = cell["source"]
    if cell["cell_type"] != "markdown":
        fence = "```" + max(re.findall("`*", text), key=len)
        text = f"{fence}python\n{text}\n{fence}"
    pictures = {"attachments": cell["attachments"]} if "attachments" in cell else {}
    return _new("markdown", f"{note}\n\n{text}") | pictures


def content(cell: Cell) -> tuple[str, str, Any]:
    return cell["cell_type"], cell["source"].strip(), cell.get("attachments") or None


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
        self._needs: list[tuple[Cell, list[str]]] = []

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
        self._supply_needs()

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
        if repeated := self._repeated(cell, quoted):
            return repeated
        self.placed += 1
        if entry["answer"]:
            return self._put_answer(entry, cell, position)
        if entry["was"]:
            if last is not None and self._untouched(last) == entry["was"]:
                return self._fill(last, cell, entry)
            self.conflicts += 1
            self.cells.insert(position, quoted)
            return quoted
        twins = (other for other in self._here if other.get("id") == cell.get("id", ""))
        if twin := next(twins, None):
            return self._put_beside(twin, cell, entry)
        self._insert(position, cell, entry)
        return cell

    def _put_answer(self, entry: dict[str, Any], cell: Cell, position: int) -> Cell:
        exercise, _ = role_of(cell)
        slot = self._answers.get(exercise)
        if slot is None:
            self._insert(position, cell, entry, _NO_EXERCISE.format(exercise))
            return cell
        stub = self._untouched(slot)
        if stub is None and slot["source"].strip():
            return self._put_beside(slot, cell, entry)
        if stub and entry["was"] not in (None, stub) and slot["cell_type"] == "code":
            self.cells.insert(self._index(slot), _quoted(_NEW_STUB, slot))
        for other in self.cells:  # The stored verdict was on the stub.
            if role_of(other) == (exercise, "check"):
                other.update(outputs=[], execution_count=None)
        return self._fill(slot, cell, entry)

    def _untouched(self, cell: Cell) -> str | None:
        """The cell's digest, if it is as the course wrote it."""
        return next(
            (w for other, w in self._course if other is cell and w == cell_digest(cell)), None
        )

    def _fill(self, slot: Cell, cell: Cell, entry: dict[str, Any]) -> Cell:
        """Write over a cell of the course's. It keeps its id and stamp."""
        for key in ("outputs", "execution_count", "attachments"):
            slot.pop(key, None)
        slot.update({key: value for key, value in cell.items() if key not in ("id", "metadata")})
        slot["metadata"] = cell["metadata"] | slot["metadata"]
        self._needs.append((slot, entry["needs"]))
        return slot

    def _put_beside(self, present: Cell, cell: Cell, entry: dict[str, Any]) -> Cell:
        """The newcomer goes above, so that running the lesson gives what it gave before."""
        self.conflicts += 1
        self._insert(self._index(present), cell, entry, _TWO_VERSIONS)
        return present

    def _insert(self, position: int, cell: Cell, entry: dict[str, Any], note: str = "") -> None:
        if any(other.get("id") == cell.get("id") for other in self.cells):
            cell.pop("id", None)
        self.cells[position:position] = [_new("markdown", note), cell] if note else [cell]
        self._needs.append((cell, entry["needs"]))

    def _supply_needs(self) -> None:
        """Bring along the old lesson's imports and definitions that the new one lacks."""
        known: set[str] = set()
        for cell in [cell for cell in self.cells if cell["cell_type"] == "code"]:
            own = statements_of([cell["source"]])
            needs = statements_of(next((n for other, n in self._needs if other is cell), []))
            if needs and (lines := needed(needs, set().union(*map(used_by, own)), known=known)):
                self.cells.insert(self._index(cell), _new("code", "\n".join([_NEEDS, *lines])))
                own += statements_of(lines)
            known.update(*map(bound_by, own))
