"""A student's own cells in a lesson, and where they stand among the course's."""

import re
from typing import Any

from gcmc_teach.exercises.marks import Cell, role_of
from gcmc_teach.exercises.stamps import STAMP, cell_digest, origins
from gcmc_teach.work.definitions import Definitions, bound_in, free_in, statements_of

_PASSING_STATE = ("execution", "trusted", STAMP)

#: A lesson's cells in order. One of the course's is a list of landmarks, by which to find it in
#: another release. One of the student's is a dict: the `cell`, the digest of the course's cell
#: that it `was`, whether it is the `answer` to an exercise, the statements that it `needs`, and
#: the names from above that it `replaces`.
Outline = list[list[str] | dict[str, Any]]


def landmarks(cell: Cell, origin: str | None) -> list[str]:
    """What may identify a course's cell in another release, the surest first."""
    exercise, role = role_of(cell)
    if exercise and role != "setup":
        return [f"{exercise} {role}"]
    heading = re.match(r"#+ .*", cell["source"]) if cell["cell_type"] == "markdown" else None
    return [*filter(None, [origin, heading and heading[0]])]


def answer_cells(cells: list[Cell]) -> dict[str, Cell]:
    """Each exercise's answer cell. Of several, it is the one that the lesson came with."""
    found: dict[str, Cell] = {}
    for cell in cells:
        exercise, role = role_of(cell)
        if role == "answer" and (exercise not in found or cell.get("id") == f"{exercise}-answer"):
            found[exercise] = cell
    return found


def new_cell(kind: str, source: str) -> Cell:
    return {"cell_type": kind, "metadata": {}, "source": source}


def content(cell: Cell) -> tuple[str, str, Any]:
    return cell["cell_type"], cell["source"].strip(), cell.get("attachments") or None


def bare(cell: Cell) -> Cell:
    """What was typed or pasted into the cell, without its outputs."""
    kept = {key: cell[key] for key in ("cell_type", "id", "source", "attachments") if key in cell}
    metadata = {key: value for key, value in cell["metadata"].items() if key not in _PASSING_STATE}
    return kept | {"metadata": metadata}


def outline(name: str, cells: list[Cell]) -> Outline:
    """The student's cells in a lesson, and where they stand among the course's."""
    entries: Outline = []
    answers, above = answer_cells(cells), Definitions()
    for cell, origin in zip(cells, origins(name, cells), strict=True):
        is_answer = answers.get(role_of(cell)[0]) is cell
        statements = statements_of(cell["source"]) if cell["cell_type"] == "code" else []
        if origin or is_answer:
            entries.append(landmarks(cell, origin))
        if origin != cell_digest(cell) and (cell["source"].strip() or cell.get("attachments")):
            entry = {"cell": bare(cell), "was": origin, "answer": is_answer}
            replaces = sorted(n for n in bound_in(statements) if n in bound_in(above.of(n)))
            entries.append(
                entry | {"needs": above.needed(free_in(statements)), "replaces": replaces}
            )
        above.add(statements)
    return entries


def own_entries(entries: Outline) -> list[dict[str, Any]]:
    return [entry for entry in entries if isinstance(entry, dict)]


def relocated(outlines: dict[str, Outline], lessons: dict[str, list[Cell]]) -> dict[str, Outline]:
    """The work, by the names of the lessons in which it now belongs.

    All that was written within an exercise goes where the exercise has gone. The rest of a lesson
    that is no longer there goes to the one that has most of its cells, if any has.
    """
    marks = {
        name: {
            key
            for c, was in zip(cells, origins(name, cells), strict=True)
            for key in landmarks(c, was)
        }
        for name, cells in lessons.items()
    }
    staying: dict[str, Outline] = {}
    arriving: dict[str, Outline] = {}
    for name, entries in outlines.items():
        keys = {key for entry in entries if isinstance(entry, list) for key in entry}
        heir = max(marks, key=lambda other: len(marks[other] & keys), default=name)
        place = home = name if name in marks or not keys & marks.get(heir, set()) else heir
        for entry in entries:
            if isinstance(entry, list):
                exercise = re.fullmatch(r"([a-z0-9-]+) \w+", entry[0] if entry else "")
                slot = f"{exercise[1]} answer" if exercise else ""
                place = next((n for n in [home, *marks] if slot in marks.get(n, ())), home)
            (staying if place == name else arriving).setdefault(place, []).append(entry)
    return {
        name: staying.get(name, []) + arriving.get(name, [])
        for name in [*outlines, *arriving]
        if name in staying or name in marks
    }
