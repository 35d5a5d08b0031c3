"""Read a saved notebook, and the marks that tie its cells to exercises."""

import json
import re
from typing import Any

from gcmc_teach.exercises.kinds import Exercise, Proof
from gcmc_teach.exercises.stamps import Cell as Cell
from gcmc_teach.exercises.stamps import origins
from gcmc_teach.runtime.digest import digest

#: The key under which a cell's metadata names its exercise and its role.
KEY = "gcmc_teach"
#: What stands in a proof's cell at first: in a lesson, and in an assignment.
_NO_PROOF = ("", Proof.stub, "YOUR ANSWER HERE")
_ASKS_FOR_HELP = re.compile(r"(\s*(from gcmc_teach import \w+|exercises\.(hint|solution)\(.*\)))*")


def stub_digest(source: str) -> str:
    return digest(source.strip(), 16)


def mark(cell: Cell, key: str = KEY) -> dict[str, Any]:
    found = cell["metadata"].get(key)
    return found if isinstance(found, dict) else {}


def role_of(cell: Cell) -> tuple[str, str]:
    """The cell's exercise and its role there, in a lesson or an assignment. Or two blanks."""
    if "exercise" in mark(cell):
        return str(mark(cell)["exercise"]), str(mark(cell).get("role"))
    exercise, _, role = str(mark(cell, "nbgrader").get("grade_id", "")).rpartition("-")
    return (exercise, "check" if role == "test" else role) if exercise else ("", "")


def holds_stub(cell: Cell) -> bool:
    """Whether a lesson's answer cell is as the lesson had it."""
    return stub_digest(cell["source"]) == mark(cell).get("stub")


def check_call(exercise: Exercise) -> str:
    """The source of a lesson's check cell."""
    seed = [f"seed={exercise.seed_name}"] if exercise.seed_name else []
    arguments = ", ".join([f'"{exercise.id}"', *exercise.names, *seed])
    return f"exercises.check({arguments})"


def proof_cells(cells: list[Cell], exercise_id: str) -> list[Cell]:
    """The cells that hold a student's proof. There are none if it has not been attempted.

    A proof is whatever they wrote from its prompt down to the course's next cell, in cells of any
    type, except for code that only asks for a hint.
    """
    found, within = [], False
    for cell, origin in zip(cells, origins(None, cells), strict=True):
        exercise, role = role_of(cell)
        is_given = bool(origin or exercise or mark(cell, "nbgrader").get("grade_id"))
        if is_given:
            within = exercise == exercise_id
        if not within or (is_given and role != "answer"):
            continue
        text = cell["source"].strip()
        is_blank = text in _NO_PROOF or holds_stub(cell) or _ASKS_FOR_HELP.fullmatch(text)
        if cell.get("attachments") or not is_blank:
            found.append(cell)
    return found


def parse_cell(cell: Any) -> Cell:
    """The cell with its source as one string. Raises `ValueError` if it is not a cell."""
    try:
        parsed = {"metadata": {}, **cell, "source": "".join(cell["source"])}
        known = parsed["cell_type"] in ("code", "markdown", "raw")
    except (KeyError, TypeError):
        raise ValueError("a cell has no type or no text") from None
    kinds = {"metadata": dict, "attachments": dict, "id": str}
    if not known or not all(isinstance(parsed.get(key, t()), t) for key, t in kinds.items()):
        raise ValueError("a cell is of an unknown kind")
    return parsed


def parse_notebook(data: bytes) -> dict[str, Any]:
    """The notebook as plain data. Raises `ValueError` if it is not one."""
    try:
        notebook = {"metadata": {}, **json.loads(data)}
        if isinstance(notebook["metadata"], dict) and isinstance(notebook["cells"], list):
            return notebook | {"cells": [parse_cell(cell) for cell in notebook["cells"]]}
    except (KeyError, TypeError, RecursionError):
        pass
    raise ValueError("it has no list of cells")
