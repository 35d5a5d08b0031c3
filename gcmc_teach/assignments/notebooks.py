"""One lesson's exercises as the instructor's version of an nbgrader assignment."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from gcmc_teach.assignments.plan import Points
from gcmc_teach.exercises.kinds import Exercise, Proof
from gcmc_teach.exercises.sync import heading
from gcmc_teach.syllabus import Lesson

_INTRODUCTION = """\
# {title}

These exercises go with {lesson.name} of *Max-Cut under Graph Constraints*,
`{lesson.stem}.ipynb`. Work through that notebook first, and keep it at hand: "the lesson" below
means it. The instances here may differ from those there. There are {points:g} points.
{owner}
- Write each answer in the cell that holds its stub, and keep the names that the stub uses. You may
  add cells of your own. Do not delete, copy or rename what is here.
- The cell under an answer tests it, and raises an error until it passes. For your marks, code is
  also run on instances that you have not seen. A number is compared only at marking, and a person
  reads each proof. An exercise with named parts earns the points of each part that is right.
- Write the step yourself: an answer that calls a library function which does the very job earns
  nothing. A cell that reaches into the checker, or replaces part of an imported module, is not run
  at marking, and the tests here tell you so.
- At marking, a cell is stopped after a minute, and the notebook may use 2 GB of memory.
- Before you hand in, restart the kernel, run every cell in order, and save.
- Binder forgets everything after ten idle minutes. There, save and download this notebook before
  you pause, or keep it beside the lessons and press **Save my work** in one of them."""

_OWNER = """
**Each student has their own numbers.** Type your id in the cell below that asks for it, and run the
cells in order to see yours. Your answers are marked against them, whatever id the notebook holds.
"""

_HINTS = 'For a hint, run `from gcmc_teach import exercises` and `exercises.hint("{}")`.'

#: The tag of a cell that a student is not to see.
FOR_THE_MARKER = "for-the-marker"

KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def _cell(name: str, source: str, *, code: bool = False, **flags: Any) -> NotebookNode:
    grading = {"grade": False, "solution": False, "task": False, "schema_version": 3, **flags}
    grading |= {"grade_id": name, "locked": not grading["solution"]}
    new_cell = new_code_cell if code else new_markdown_cell
    return new_cell(source, id=name, metadata={"nbgrader": grading})


def _region(name: str, text: str) -> str:
    return f"### BEGIN {name}\n{text}\n### END {name}"


def _unlinked(markdown: str) -> str:
    """The text without its links to other lessons, which are not beside an assignment."""
    return re.sub(r"\[([^\]]*)\]\(\w+\.ipynb[^)]*\)", r"\1", markdown)


def _test(exercise: Exercise, private_file: str | None) -> str:
    call = ", ".join([f'"{exercise.id}"', *exercise.names, 'seed="<<student.seed>>"'])
    hidden = (
        "import runpy\n\n"
        'runpy.run_module("gcmc_teach.assignments.hidden")["hidden_test"](\n'
        f"    {call},\n"
        '    case_seeds=["<<student.seed>>", "<<student.hidden_0>>", "<<student.hidden_1>>"],\n'
        '    token="<<student.receipt>>",\n)'
    )
    private = f", private={private_file!r}" if private_file else ""
    return f"visible_test({call}, partial_credit=True{private})\n{_region('HIDDEN TESTS', hidden)}"


def _for_the_marker(proof: Proof, points: float) -> str:
    texts = {"Rubric": proof.rubric_text(points), "Model answer": proof.explanation}
    return "\n\n".join(f"**{title}**\n\n{text}" for title, text in texts.items() if text)


def note_for_the_marker(rubric: str) -> NotebookNode:
    """The cell that Formgrader shows under a proof."""
    lines = ["**For the marker.** Feedback leaves this out.", "", *rubric.splitlines()]
    text = "\n".join(f"> {line}" for line in lines)
    return new_markdown_cell(text, metadata={"tags": [FOR_THE_MARKER]})


def _cells(
    exercise: Exercise, number: str, points: float, private_file: str | None
) -> Iterator[NotebookNode]:
    name = exercise.id
    title = heading(exercise, number, f"{points:g} point{'s' * (points != 1)}")
    has_hints = exercise.for_credit and exercise.hints and not private_file
    hints = _HINTS.format(name) if has_hints else ""
    prompt = "\n\n".join(filter(None, [title, exercise.context, exercise.prompt, hints]))
    yield _cell(f"{name}-prompt", _unlinked(prompt))
    if isinstance(exercise, Proof):
        model = _region("SOLUTION", _unlinked(_for_the_marker(exercise, points)))
        yield _cell(f"{name}-answer", model, solution=True, grade=True, points=points)
        return
    if exercise.preamble:
        yield _cell(f"{name}-preamble", exercise.preamble, code=True)
    solution = exercise.solution or "# This problem is judged by its properties."
    answer = f"{exercise.stub}\n{_region('SOLUTION', solution)}"
    yield _cell(f"{name}-answer", answer, code=True, solution=True)
    yield _cell(f"{name}-test", _test(exercise, private_file), code=True, grade=True, points=points)


def assignment(
    lesson: Lesson, points: Points, has_roster: bool, private_files: Mapping[str, str]
) -> NotebookNode:
    """The notebook with its blanks, and with solutions and hidden tests for nbgrader to remove."""
    total, owner = sum(points.values()), _OWNER * has_roster
    title = lesson.title if lesson.is_project else f"Assignment {lesson.number}: {lesson.title}"
    introduction = _INTRODUCTION.format(title=title, lesson=lesson, points=total, owner=owner)
    cells = [
        _cell("introduction", introduction),
        _cell("setup", "from gcmc_teach.assignments import visible_test", code=True),
    ]
    for position, (exercise, worth) in enumerate(points.items(), start=1):
        number = lesson.exercise_number(position)
        cells += _cells(exercise, number, worth, private_files.get(exercise.id))
    metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    return new_notebook(cells=cells, metadata=metadata)
