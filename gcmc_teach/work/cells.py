"""A student's own cells in a lesson, and where they stand among the course's."""

import re
from typing import Any

from gcmc_teach.exercises.dependencies import needed, statements_of, used_by
from gcmc_teach.exercises.marks import Cell, role_of
from gcmc_teach.exercises.stamps import STAMP, cell_digest, origins

_PASSING_STATE = ("execution", "trusted", STAMP)

#: A lesson's cells in order. One of the course's is a list of landmarks, by which to find it in
#: another release. One of the student's is a dict: the `cell`, the digest of the course's cell
#: that it `was`, whether it is the `answer` to an exercise, and the statements that it `needs`.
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


def bare(cell: Cell) -> Cell:
    """What was typed or pasted into the cell, without its outputs."""
    kept = {key: cell[key] for key in ("cell_type", "id", "source", "attachments") if key in cell}
    metadata = {key: value for key, value in cell["metadata"].items() if key not in _PASSING_STATE}
    return kept | {"metadata": metadata}


def outline(name: str, cells: list[Cell]) -> Outline:
    """The student's cells in a lesson, and where they stand among the course's."""
    entries: Outline = []
    answers, above = answer_cells(cells), list[str]()
    for cell, origin in zip(cells, origins(name, cells), strict=True):
        is_answer = answers.get(role_of(cell)[0]) is cell
        is_code = cell["cell_type"] == "code"
        if origin or is_answer:
            entries.append(landmarks(cell, origin))
        if origin != cell_digest(cell) and (cell["source"].strip() or cell.get("attachments")):
            own = statements_of([cell["source"]] * is_code)
            used = set().union(*map(used_by, own))
            needs = needed(statements_of(above), used) if used else []
            entries.append({"cell": bare(cell), "was": origin, "answer": is_answer, "needs": needs})
        above += [cell["source"]] * is_code
    return entries


def own_entries(entries: Outline) -> list[dict[str, Any]]:
    return [entry for entry in entries if isinstance(entry, dict)]
