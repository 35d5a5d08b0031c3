"""Tell which cell of the assignment each submitted cell is, and gather each written answer.

Only the text of a cell is believed. What nbgrader knows of it comes from the lecturer's version.
"""

import copy
from typing import Any

from gcmc_teach.assignments.grading.scheme import has_flag, is_by_hand
from gcmc_teach.exercises.marks import KEY, Cell, mark, proof_cells
from gcmc_teach.exercises.stamps import STAMP, origins


def field_of(value: Any, *keys: str) -> Any:
    """What lies under these keys of a student's JSON, or None."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _text(lines: Any) -> str:
    text = "".join(x for x in lines if isinstance(x, str)) if isinstance(lines, list) else lines
    return text.encode(errors="replace").decode() if isinstance(text, str) else ""


def _bundle(found: Any) -> dict[str, str]:
    return {kind: _text(data) for kind, data in found.items()} if isinstance(found, dict) else {}


def _listed(found: Any) -> list[Any]:
    return found if isinstance(found, list) else []


def cells_of(notebook: Any, given: list[Cell]) -> list[Cell]:
    """The cells of a notebook's JSON, however little else of it is in order.

    Each has the `name` of the given cell that it stands for, or "".
    """
    known = {cell["name"]: cell for cell in given}
    by_text = {c["source"].strip(): c["name"] for c in given if not has_flag(c, "solution")}
    cells = []
    for cell in _listed(field_of(notebook, "cells")):
        source, place = _text(field_of(cell, "source")), field_of(cell, "metadata", KEY)
        role = str(field_of(place, "role")).replace("check", "test")
        claims = [
            field_of(cell, "metadata", "nbgrader", "grade_id"),
            f"{field_of(place, 'exercise')}-{role}",
            field_of(cell, "id"),
            by_text.get(source.strip()),
        ]
        name = next((claim for claim in claims if isinstance(claim, str) and claim in known), "")
        # A lesson's own marks stay, since they tell its cells from the student's.
        metadata = {key: x for key in (KEY, STAMP) if (x := field_of(cell, "metadata", key))}
        attached = field_of(cell, "attachments")
        attached = attached if isinstance(attached, dict) else {}
        shown = [_bundle(field_of(x, "data")) for x in _listed(field_of(cell, "outputs"))]
        is_code = field_of(cell, "cell_type") == "code"
        cells.append(
            {
                "name": name,
                "id": _text(field_of(cell, "id")),
                "cell_type": "code" if is_code else "markdown",
                "source": source,
                "metadata": metadata | (known[name]["metadata"] if name else {}),
                "attachments": {key: _bundle(bundle) for key, bundle in attached.items()},
                "plots": [x["image/png"] for x in shown if "image/png" in x],
            }
        )
    return cells


def is_lesson(cells: list[Cell]) -> bool:
    """Whether these are the cells of the lesson's notebook, and not of the assignment."""
    named = [cell for cell in cells if cell["name"]]
    return sum(bool(mark(cell)) for cell in named) > len(named) / 2


def completed(cells: list[Cell], given: list[Cell]) -> list[Cell]:
    """The cells, with each given cell that was deleted put back.

    A test goes after any cells that the student put in its place, and others before them.
    """
    cells, order = list(cells), [cell["name"] for cell in given]
    for position, missing in enumerate(given):
        names = [cell["name"] for cell in cells]
        if missing["name"] in names:
            continue
        before, after = order[:position], order[position + 1 :]
        place = next((names.index(other) + 1 for other in before[::-1] if other in names), 0)
        if has_flag(missing, "grade") and not is_by_hand(missing):
            later = [i for i, name in enumerate(names) if i >= place and name in after]
            place = min(later, default=len(cells))
        cell = copy.deepcopy(missing) | {"is_put_back": True}
        if has_flag(cell, "solution"):
            cell["source"] = ""  # The stub would replace an answer that was written elsewhere.
        cells.insert(place, cell)
    return cells


def _as_markdown(cells: list[Cell]) -> str:
    texts = (
        f"````python\n{cell['source']}\n````" if cell["cell_type"] == "code" else cell["source"]
        for cell in cells
    )
    return "\n\n".join(dict.fromkeys(text.strip() for text in texts))


def written_answers(cells: list[Cell], given: list[Cell]) -> dict[str, Cell]:
    """For each cell that a person marks, one cell with all that the student wrote for it.

    Where that is nothing, the marker is given any prose that belongs to no proof.
    """
    known = {cell["name"]: cell for cell in given}

    def relabelled(cell: Cell) -> Cell:
        """As `proof_cells` expects, for a lecturer's own cells can have any name."""
        if not (name := cell["name"]):
            return cell
        if is_by_hand(cell) and not name.endswith("-answer"):
            name += "-answer"
        return cell | {"metadata": cell["metadata"] | {KEY: {}, "nbgrader": {"grade_id": name}}}

    labelled, found = [*map(relabelled, cells)], {}
    for proof in filter(is_by_hand, given):
        own = proof_cells(labelled, proof["name"].removesuffix("-answer"))
        is_stub = [c["source"].strip() == proof["source"].strip() for c in own]
        found[proof["name"]] = [
            c for c, stub in zip(own, is_stub, strict=True) if c.get("attachments") or not stub
        ]
    used = {id(cell) for own in found.values() for cell in own}
    stray = []
    for cell, origin in zip(labelled, origins(None, cells), strict=True):
        if cell["cell_type"] == "code" or id(cell) in used or origin or is_by_hand(cell):
            continue
        if cell["name"]:  # Some editors let a student write on in a locked cell.
            last_line = known[cell["name"]]["source"].strip().rpartition("\n")[2]
            cell = cell | {"source": "".join(cell["source"].split(last_line or "\0")[1:][-1:])}
        if not mark(cell) and (cell["source"].strip() or cell.get("attachments")):
            stray.append(cell)
    lead = {"cell_type": "markdown", "source": "*The proof's cell is blank. This is elsewhere:*"}
    answers = {}
    for name, own in found.items():
        own = own or [lead, *stray] * bool(stray)
        attached = {k: v for cell in own for k, v in cell.get("attachments", {}).items()}
        answers[name] = {"source": _as_markdown(own), "attachments": attached}
    return answers


def code_answer(cells: list[Cell], test: str) -> list[Cell]:
    """The code from the answer cell down to this test."""
    end = max(i for i, cell in enumerate(cells) if cell["name"] == test)
    start = end
    while start and not (cells[start - 1]["name"] and not has_flag(cells[start - 1], "solution")):
        start -= 1
    return [cell for cell in cells[start:end] if cell["cell_type"] == "code"]
