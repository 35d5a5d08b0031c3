"""The one notebook that a class with a roster is given for an assignment.

nbgrader takes the solutions and hidden tests out. Each blank then becomes a call of `my_variant`.
"""

import os
import re
import shutil
import tempfile
from collections.abc import Collection
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell
from nbgrader.converters import GenerateAssignment
from nbgrader.preprocessors import SaveCells
from nbgrader.utils import compute_checksum

from gcmc_teach.assignments import generated
from gcmc_teach.assignments.course_file import private_ids
from gcmc_teach.assignments.my_variant import BLANK, listed_as, pack
from gcmc_teach.assignments.roster import Roster
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.assignments.variants import POOL, exercise_of, grade_id
from gcmc_teach.errors import InputError, warn
from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.runtime.atomic import write_file

_LOAD = '''\
# Run this cell. It holds the questions.
from gcmc_teach.assignments import my_variant

my_variant.load("""
{}""")'''
_ENTER = '# Type your {} between the quotation marks, and run this cell.\nmy_variant.enter_id("")'
_TOKEN = re.compile(
    r"""(?P<comment>\#.*)|(?P<string>"{3}[\s\S]*?"{3}|"[^"\n]*"|'[^'\n]*')|<<(?P<blank>\w+)>>"""
)


def release(settings: Settings, assignment: str, scratch: Path, *, record: bool) -> Path:
    """The folder, in `scratch`, of the students' version. `record` puts it in the gradebook."""
    source = settings.folder("source")
    shutil.copytree(source, scratch / source.relative_to(settings.root), dirs_exist_ok=True)
    converter = settings.converter(GenerateAssignment, scratch, assignment)
    if not record:
        converter.no_database = True
        converter.preprocessors = [x for x in converter.preprocessors if x is not SaveCells]
    if failure := settings.run(converter):
        raise InputError(f"nbgrader cannot release {source / assignment}: {failure}")
    return settings.folder("release", root=scratch) / assignment


def _fixed(name: str, source: str, **metadata: Any) -> NotebookNode:
    return new_code_cell(source, id=name, metadata={"deletable": False, **metadata})


def _with_calls(exercise_id: str, code: str) -> str:
    """The code, which now asks for each value that it had a blank for."""

    def call(token: re.Match[str]) -> str:
        if token["blank"]:
            return f'my_variant.value("{exercise_id}", "{token["blank"]}")'
        if token["string"] and BLANK.search(token[0]) and not token[0].startswith('"""'):
            return f'my_variant.text("{exercise_id}", {token[0]})'
        return BLANK.sub(r"\1", token[0])

    return _TOKEN.sub(call, code.replace(', seed="<<student.seed>>"', ""))


def _take_question(cells: list[NotebookNode]) -> str:
    """Take the blanks out of one exercise's cells, and return the Markdown that has them."""
    shown = []
    for cell in cells:
        if not (blank := BLANK.search(cell.source)):
            continue
        if cell.cell_type == "code":
            lines = "\n".join(filter(BLANK.search, cell.source.splitlines()))
            shown.append(f"Your data, which the code below has too:\n\n```python\n{lines}\n```")
            continue
        # The cut comes after a whole paragraph, but not inside a list or a block of code.
        ends = re.finditer(r"\n\n(?![ \d*-])|\n\n(?=\*\S)", cell.source[: blank.start()] + "x")
        whole = [end for end in ends if cell.source.count("```", 0, end.start()) % 2 == 0]
        cut = whole[-1].start() if whole else 0
        shown.append(cell.source[cut:].strip())
        cell.source = cell.source[:cut]
    return "\n\n".join(shown)


def _pool(exercise: Exercise, question: str, seeds: Collection[str]) -> dict[str, dict[str, str]]:
    """The values of a private exercise, which the student's computer cannot draw."""
    names = sorted(set(BLANK.findall(question)))
    template = "\0".join(f"<<{name}>>" for name in names)
    every = [*(f"pool-{k}" for k in range(POOL)), *seeds] if names else []
    return {s: dict(zip(names, exercise.fill(template, s).split("\0"), strict=True)) for s in every}


def for_the_class(nb: NotebookNode, roster: Roster, private: Collection[str]) -> NotebookNode:
    """Turn a released notebook with blanks into the one that shows each student their variant."""
    groups: dict[Exercise, list[NotebookNode]] = {}
    for cell in nb.cells:
        cell.source = cell.source.replace("<<student.id>>", "the id that you enter")
        if exercise := exercise_of(cell):
            groups.setdefault(exercise, []).append(cell)
    if not groups:
        return nb
    key = roster.class_key
    # A late student's seeds follow from the class key. No seed here says anything of the secret.
    listed: dict[str, dict[str, str]] = {listed_as(key, s.id): {} for s in roster.students}
    for student in roster.drawn_in_secret:
        listed[listed_as(key, student)] = {e.id: roster.variant(student).seed(e.id) for e in groups}
    questions, pool = {}, {}
    for exercise, cells in groups.items():
        if question := _take_question(cells):
            questions[exercise.id] = question
            source = f'my_variant.show("{exercise.id}")  # Run this cell to see your question.'
            show = _fixed(f"{exercise.id}-question", source, editable=False)
            nb.cells.insert(nb.cells.index(cells[0]) + (cells[0].cell_type != "code"), show)
        if exercise.id in private:
            seeds = [seeds[exercise.id] for seeds in listed.values() if seeds]
            pool[exercise.id] = _pool(exercise, question, seeds)
        for cell in cells:
            if cell.cell_type == "code":
                cell.source = _with_calls(exercise.id, cell.source)
    course = {"key": key, "heading": roster.heading, "questions": questions, "pool": pool}
    packed = pack(course | {"listed": dict(sorted(listed.items()))})
    names = [grade_id(cell) for cell in nb.cells]
    top = names.index("setup") + 1 if "setup" in names else 0
    nb.cells[top:top] = [
        _fixed("questions", _LOAD.format(packed), editable=False, jupyter={"source_hidden": True}),
        _fixed("student-id", _ENTER.format(roster.heading)),
    ]
    for cell in nb.cells:
        if exercise_of(cell, "test"):  # so that Run All goes on to the later questions
            cell.metadata.tags = [*cell.metadata.get("tags", ()), "raises-exception"]
        if "checksum" in cell.metadata.get("nbgrader", {}):
            cell.metadata.nbgrader.checksum = compute_checksum(cell)
    return nb


def hand_out(root: Path, roster: Roster) -> list[Path]:
    """Write `release/ASSIGNMENT/` where it is missing or out of date."""
    settings, private, written = Settings(root), private_ids(root), []
    with tempfile.TemporaryDirectory() as scratch:
        for assignment in settings.assignments():
            folder = release(settings, assignment, Path(scratch), record=False)
            for path in sorted(filter(Path.is_file, folder.rglob("*"))):
                target = root / "release" / assignment / path.relative_to(folder)
                if path.suffix == ".ipynb":
                    nb = for_the_class(nbformat.read(path, as_version=4), roster, private)
                    if _is_due(target, generated.stamp(nb)):
                        generated.save(target, nb)
                        written.append(target)
                elif not target.is_file() or target.read_bytes() != path.read_bytes():
                    write_file(target, path.read_bytes())  # data that lies beside the notebook
                    written.append(target)
    return written


def _is_due(path: Path, nb: NotebookNode) -> bool:
    # What nbgrader's own generate_assignment leaves here still has its blanks.
    if not os.path.lexists(path) or b"<<student.seed>>" in path.read_bytes():
        return True
    stamp, is_untouched = generated.examine(path)
    is_stale = stamp.get("digest") != generated.stamp_of(nb)["digest"]
    if is_stale and not is_untouched:
        warn(f"{path} is out of date, but was kept since it was edited")
    return is_stale and is_untouched
