"""Keep nbgrader's gradebook, and the notebooks that Formgrader shows, in step with the results."""

import json
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import from_dict
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from nbgrader import api
from nbgrader.api import Gradebook, MissingEntry

from gcmc_teach.assignments.generated import read_record, refresh, save_record
from gcmc_teach.assignments.grading.results import (
    ExerciseResult,
    SubmissionResult,
    read_result,
    result_path,
    save_result,
)
from gcmc_teach.assignments.grading.scheme import has_flag, is_by_hand
from gcmc_teach.assignments.names import file_name
from gcmc_teach.assignments.notebooks import KERNEL, note_for_the_marker
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.assignments.variants import grade_id
from gcmc_teach.exercises.marks import Cell, mark, parse_notebook
from gcmc_teach.runtime.digest import digest


class CellMark(NamedTuple):
    """The gradebook's entry for one cell of one submission."""

    automatic: float | None = None
    by_hand: float | None = None
    extra: float | None = None
    comment: str = ""

    @property
    def score(self) -> float | None:
        """The points that count, or None while a person has to give them."""
        points = self.automatic if self.by_hand is None else self.by_hand
        return None if points is None else points + (self.extra or 0)


Marks = dict[tuple[str, str], CellMark]


def _entries(book: Gradebook, kind: Any, assignment: str, *columns: Any) -> Any:
    """A query for the student, notebook, cell and these columns of each grade or comment."""
    names = (api.SubmittedAssignment.student_id, api.Notebook.name, api.BaseCell.name)
    return (
        book.db.query(*names, *columns)
        .select_from(kind)
        .join(api.BaseCell, api.BaseCell.id == kind.cell_id)
        .join(api.SubmittedNotebook, api.SubmittedNotebook.id == kind.notebook_id)
        .join(api.Notebook, api.Notebook.id == api.SubmittedNotebook.notebook_id)
        .join(api.SubmittedAssignment, api.SubmittedNotebook.assignment)
        .join(api.Assignment, api.Assignment.id == api.SubmittedAssignment.assignment_id)
        .filter(api.Assignment.name == assignment)
    )


def cell_marks(book: Gradebook, assignment: str, only: str | None = None) -> dict[str, Marks]:
    """The marks of every student, or `only` one, by student and then by notebook and cell."""
    found: dict[str, Marks] = {}
    scores = (api.Grade.auto_score, api.Grade.manual_score, api.Grade.extra_credit)
    comments = _entries(book, api.Comment, assignment, api.Comment.manual_comment)
    grades = _entries(book, api.Grade, assignment, *scores)
    if only is not None:
        own = api.SubmittedAssignment.student_id == only
        comments, grades = comments.filter(own), grades.filter(own)
    said = {tuple(row[:3]): row[3] for row in comments}
    for student, notebook, cell, *points in grades:
        # Formgrader takes a comment on code at its answer, and the points at its test.
        comment = said.get((student, notebook, _commented(cell))) or ""
        found.setdefault(student, {})[notebook, cell] = CellMark(*points)._replace(comment=comment)
    return found


def _commented(cell: str) -> str:
    return cell.removesuffix("test") + "answer" if cell.endswith("-test") else cell


def _rows(book: Gradebook, kind: Any, assignment: str, student: str) -> dict[tuple[str, str], Any]:
    query = _entries(book, kind, assignment, kind)
    own = query.filter(api.SubmittedAssignment.student_id == student)
    return {(notebook, cell): row for _, notebook, cell, row in own}


def mark_by_hand(
    book: Gradebook,
    assignment: str,
    student: str,
    notebook: str,
    cell: str,
    score: float | None,
    comment: str = "",
) -> None:
    """Give a cell its points and a comment, as Formgrader would. None takes the points back."""
    grade = book.find_grade(cell, notebook, assignment, student)
    grade.manual_score = score
    grade.needs_manual_grade = score is None and grade.auto_score is None
    with suppress(MissingEntry):
        book.find_comment(_commented(cell), notebook, assignment, student).manual_comment = comment
    book.db.commit()


def rescale(book: Gradebook, assignment: str, source: Path) -> None:
    """Where the points of a cell have changed in `source/`, keep the share that a person gave."""
    with suppress(MissingEntry):
        for notebook in book.find_assignment(assignment).notebooks:
            path = source / f"{notebook.name}.ipynb"
            cells = parse_notebook(path.read_bytes())["cells"] if path.is_file() else []
            points = {grade_id(cell): mark(cell, "nbgrader").get("points") for cell in cells}
            for cell in (*notebook.grade_cells, *notebook.task_cells):
                if (new := points.get(cell.name)) not in (None, cell.max_score):
                    for grade in (grade for grade in cell.grades if grade.manual_score):
                        grade.manual_score *= new / (cell.max_score or grade.manual_score)
                    cell.max_score = new
        book.db.commit()


def _text_key(result: ExerciseResult) -> str:
    answer = digest(json.dumps([result.answer, result.attachments], sort_keys=True), 16)
    return f"{result.notebook} {result.cell} {answer}"


def _is_same(old: ExerciseResult, new: ExerciseResult | None, is_migrated: bool) -> bool:
    """Of work that an earlier release marked, only the text of the answer's own cell is known."""
    if new is None:
        return False
    return old.answer in new.answer if is_migrated else _text_key(old) == _text_key(new)


def record(
    settings: Settings,
    book: Gradebook,
    assignment: str,
    result: SubmissionResult,
    notebooks: dict[str, list[Cell]],
) -> None:
    """Make this the student's result. The command may be killed between any two writes.

    A person's mark belongs to the text that they read. If that has gone, the mark is set aside,
    and it returns if the text does. The result is written last, so work cut short is done again.
    """
    student, path = result.student, result_path(settings.root, assignment, result.student)
    is_first, new = not path.exists(), {x.key: x for x in result.exercises}
    old = read_result(path) or SubmissionResult(student)
    if not old.terms and old.digest == result.digest:  # What the migration doubted still holds.
        result.doubts += old.doubts
    if not result.failed:
        book.update_or_create_student(student)
        with book.db.no_autoflush:  # SQLAlchemy would warn of nbgrader's half-built objects.
            book.update_or_create_submission(assignment, student)
    grades, comments = (_rows(book, kind, assignment, student) for kind in (api.Grade, api.Comment))
    aside_path = path.parent / "set-aside" / path.name
    aside = read_record(aside_path)
    changed = [x for x in old.exercises if not _is_same(x, new.get(x.key), not old.terms)]
    for gone in (x for x in changed if x.key in grades):
        grade, comment = grades[gone.key], comments.get((gone.notebook, _commented(gone.cell)))
        said = comment and comment.manual_comment
        if grade.manual_score is not None or grade.extra_credit or said:
            share = grade.manual_score and grade.manual_score / (grade.max_score or 1)
            aside[_text_key(gone)] = [share, grade.extra_credit, said]
            save_record(aside_path, aside)
    kept = {x.key: x for x in old.exercises if x not in changed}
    if changed:  # From here on, the gradebook's marks for those belong to no text.
        save_result(settings.root, assignment, replace(old, digest="", exercises=[*kept.values()]))
    for key, fresh in new.items():
        grade, comment = grades[key], comments.get((fresh.notebook, _commented(fresh.cell)))
        if key not in kept and (not is_first or _text_key(fresh) in aside):
            share, grade.extra_credit, said = aside.get(_text_key(fresh), [None, None, None])
            grade.manual_score = share and round(share * fresh.points, 6)
            if comment:
                comment.manual_comment = said
        grade.auto_score = fresh.earned
        grade.needs_manual_grade = fresh.earned is None and grade.manual_score is None
    book.db.commit()
    if result.failed and grades:
        book.remove_submission(assignment, student)
    marked = settings.folder("autograded") / file_name(student) / assignment
    for folder in (marked, settings.folder("feedback") / file_name(student) / assignment):
        shutil.rmtree(folder, ignore_errors=True)
    for name, cells in notebooks.items():
        refresh(marked / f"{name}.ipynb", json.dumps(_for_formgrader(cells, name, new), indent=1))
    save_result(settings.root, assignment, result)


def _for_formgrader(
    cells: list[Cell], notebook: str, results: dict[tuple[str, str], ExerciseResult]
) -> Any:
    """The notebook as it was marked, with each report, and the rubric under each proof."""
    built, last = [], {cell["name"]: cell for cell in cells}
    for cell in cells:
        is_named = last[cell["name"]] is cell and "nbgrader" in cell["metadata"]
        metadata = from_dict({"nbgrader": cell["metadata"]["nbgrader"]} if is_named else {})
        result = results.get((notebook, cell["name"])) if is_named else None
        if cell["cell_type"] != "code" or (result and result.by_hand and result.exercise):
            shown = result if result and has_flag(cell, "solution") else None
            attached = shown.attachments if shown else cell.get("attachments", {})
            text = shown.answer if shown else cell["source"]
            built.append(
                new_markdown_cell(text, metadata=metadata, attachments=from_dict(attached))
            )
        else:
            printed = (result.text or result.message) if result else ""
            texts = filter(None, [cell.get("printed"), cell.get("error"), printed])
            outputs = [new_output("stream", name="stdout", text=f"{text}\n") for text in texts]
            plots = cell.get("plots", ()) if is_by_hand(cell) else ()
            outputs += [new_output("display_data", {"image/png": plot}) for plot in plots]
            built.append(new_code_cell(cell["source"], metadata=metadata, outputs=outputs))
        if result and cell.get("rubric"):
            built.append(note_for_the_marker(cell["rubric"]))
    about = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    return new_notebook(cells=built, metadata=from_dict(about))
