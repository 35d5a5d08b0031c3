"""Write the bank's exercises into a lesson's notebook."""

import re

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import lesson_in, locate
from gcmc_teach.exercises.kinds import DIFFICULTIES, Exercise, Proof
from gcmc_teach.exercises.marks import KEY, check_call, stub_digest

_PLACEHOLDER = re.compile(r"<!--\s*exercise:\s*(\S+?)\s*-->")


def _exercise_id(cell: NotebookNode) -> str | None:
    if cell.cell_type == "markdown" and _PLACEHOLDER.search(cell.source):
        if match := _PLACEHOLDER.fullmatch(cell.source.strip()):
            return match[1]
        raise InputError(f"an exercise's placeholder needs a cell of its own: {cell.source!r}")
    return cell.metadata.get(KEY, {}).get("exercise")


def heading(exercise: Exercise, number: str, *notes: str) -> str:
    """The title of an exercise, with its difficulty and its kind."""
    line = " · ".join([DIFFICULTIES[exercise.difficulty], exercise.kind, *notes])
    return f"### Exercise {number}: {exercise.title}\n\n*{line}*"


def _sources(exercise: Exercise, number: str) -> dict[str, str]:
    """The source of each of the exercise's cells, by role."""
    sources = {"prompt": f"{heading(exercise, number)}\n\n{exercise.fill(exercise.prompt)}"}
    sources["answer"] = exercise.fill(exercise.stub)
    name = f'"{exercise.id}"'
    if isinstance(exercise, Proof):
        model = f" and `exercises.solution({name})` a model answer to compare with yours"
        sources["prompt"] += (
            f"\n\nNothing checks a proof. In a new cell, `exercises.hint({name})` gives a hint"
            f"{model * (not exercise.for_credit)}."
        )
    else:
        sources["check"] = check_call(exercise)
    return sources


def _cell(exercise: Exercise, role: str, source: str, old: NotebookNode | None) -> NotebookNode:
    prose = role == "prompt" or (role == "answer" and isinstance(exercise, Proof))
    cell = (new_markdown_cell if prose else new_code_cell)(source, id=f"{exercise.id}-{role}")
    if old is not None and (old.cell_type, old.source) == (cell.cell_type, source):
        cell = NotebookNode({**old, "id": cell.id})  # It keeps its outputs.
    mark = {"exercise": exercise.id, "role": role}
    if role == "answer":
        mark["stub"] = stub_digest(source)
    cell.metadata = {**cell.metadata, KEY: mark}
    return cell


def sync_notebook(nb: NotebookNode) -> None:
    """Expand each cell `<!-- exercise: some-id -->`, and update the exercises already there.

    The notebook is changed in place. If someone has written in an answer cell, `InputError` is
    raised and nothing is changed.
    """
    ids = [_exercise_id(cell) for cell in nb.cells]
    old: dict[tuple[str, str], NotebookNode] = {}
    for exercise_id, cell in zip(ids, nb.cells, strict=True):
        if exercise_id:
            role = cell.metadata.get(KEY, {}).get("role", "prompt")
            if old.setdefault((exercise_id, role), cell) is not cell:
                raise InputError(f"the exercise {exercise_id!r} is in the notebook twice")

    cells = []
    placed: set[str] = set()
    for exercise_id, cell in zip(ids, nb.cells, strict=True):
        if exercise_id is None:
            cells.append(cell)
        elif exercise_id not in placed:
            module, exercise = locate(exercise_id)
            placed.add(exercise_id)
            number = lesson_in(module).exercise_number(len(placed))
            sources = _sources(exercise, number)
            answer = old.get((exercise_id, "answer"))
            if answer is not None and stub_digest(answer.source) not in (
                answer.metadata[KEY].get("stub"),
                stub_digest(sources["answer"]),
            ):
                raise InputError(
                    f"the answer cell of exercise {exercise_id!r} has been edited; keep a copy of "
                    "that work and delete the cell, and the stub will be put back"
                )
            for role, source in sources.items():
                cells.append(_cell(exercise, role, source, old.get((exercise_id, role))))
    nb.cells = cells
    if placed:
        nb.nbformat_minor = max(nb.nbformat_minor, 5)  # Cells have ids from 4.5 on.
