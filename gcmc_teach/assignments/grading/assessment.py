"""Mark one submission: run each copy of the assignment in it, and say what is doubtful."""

import posixpath
import re
import threading
from typing import NamedTuple

from gcmc_teach.assignments.generated import stamp_of
from gcmc_teach.assignments.grading.cells import cells_of, field_of, is_lesson
from gcmc_teach.assignments.grading.isolation import Unmarkable, run_isolated
from gcmc_teach.assignments.grading.results import NOT_ATTEMPTED, ExerciseResult, SubmissionResult
from gcmc_teach.assignments.grading.scheme import MarkScheme, has_flag
from gcmc_teach.assignments.grading.submissions import Contents, Submission
from gcmc_teach.assignments.grading.worker import MarkingJob, NotebookRun
from gcmc_teach.assignments.names import folded
from gcmc_teach.assignments.variants import Variant
from gcmc_teach.exercises.marks import Cell

#: How the doubt starts that a student can mend for themselves.
OTHER_ID = "it has the questions for the id"
_MOST_COPIES = 4
#: Code may use these. Any other file is for a person to read.
_FOR_CODE = re.compile(r"\.(py|csv|json|td)$|^timestamp\.txt$", re.IGNORECASE)


class _Copy(NamedTuple):
    name: str
    cells: list[Cell]
    made_for: str


def _copies(contents: Contents, given: list[Cell]) -> list[_Copy]:
    """The different notebooks that hold any of these exercises, with the lessons last."""
    wanted = {cell["name"] for cell in given if has_flag(cell, "solution", "grade")}
    found: dict[tuple[str, ...], _Copy] = {}
    for name, notebook in contents.notebooks.items():
        cells = cells_of(notebook, given)
        if any(cell["name"] in wanted for cell in cells):
            text = tuple(f"{cell['source']}{cell['attachments']}" for cell in cells)
            found.setdefault(text, _Copy(name, cells, str(stamp_of(notebook).get("student", ""))))
    return sorted(found.values(), key=lambda copy: is_lesson(copy.cells))


def _beside(name: str, contents: Contents) -> dict[str, bytes]:
    """The student's other files, as the notebook of this name would find them."""
    folder, files = posixpath.dirname(name), {}
    for other, data in sorted(contents.others.items(), key=lambda x: x[0].startswith(folder)):
        place = other.removeprefix(f"{folder}/")
        # Canvas numbers a file that is handed in again.
        files[re.sub(r"-\d+\.py$", ".py", place)] = files[place] = data
    return files


def _earned(run: NotebookRun) -> tuple[float, int]:
    attempted = sum(result.status != NOT_ATTEMPTED for result in run.exercises)
    return sum(result.earned or 0 for result in run.exercises), attempted


def _adds_nothing(other: ExerciseResult, chosen: ExerciseResult, is_practice: bool) -> bool:
    """Whether the mark would be the same, whichever of the two the student meant."""
    if other.status == NOT_ATTEMPTED or (is_practice and chosen.status != NOT_ATTEMPTED):
        return True
    if other.by_hand:
        return other.answer in chosen.answer and other.attachments.keys() <= {*chosen.attachments}
    return other.earned == chosen.earned


def _could_add(copy: _Copy, runs: dict[str, NotebookRun]) -> bool:
    """A lesson is slow to run, and counts only for what the assignment leaves blank."""
    if not runs or not is_lesson(copy.cells):
        return True
    names = {cell["name"] for cell in copy.cells}
    best = max(runs.values(), key=_earned)
    return any(x.status == NOT_ATTEMPTED and x.cell in names for x in best.exercises)


def _mark_notebook(
    job: MarkingJob, contents: Contents, result: SubmissionResult, stop: threading.Event
) -> tuple[NotebookRun, list[str]]:
    """The run of the best copy of one notebook, and the names of all its copies."""
    copies = _copies(contents, job.scheme.notebooks[job.notebook])
    runs: dict[str, NotebookRun] = {}
    faults = [f"{copy.name} was not run, being one copy too many" for copy in copies[_MOST_COPIES:]]
    for copy in copies[:_MOST_COPIES]:
        if _could_add(copy, runs):
            files = _beside(copy.name, contents)
            try:
                own = MarkingJob(job.scheme, job.notebook, copy.cells, job.variant, files)
                runs[copy.name] = run_isolated(own, stop)
            except Unmarkable as fault:
                faults.append(f"{copy.name}: {fault}")
    if not runs:
        names = ", ".join([*contents.notebooks, *contents.others])
        none = [f"{job.notebook} is not among {names}"] * bool(names and not copies)
        raise Unmarkable("; ".join([*contents.faults, *faults, *none]) or "it holds no file")
    by_name = {copy.name: copy for copy in copies}
    name = max(runs, key=lambda name: _earned(runs[name]))
    run, copy = runs.pop(name), by_name[name]
    for other, rival in runs.items():
        is_practice = is_lesson(by_name[other].cells)
        pairs = zip(rival.exercises, run.exercises, strict=True)
        if not all(_adds_nothing(theirs, ours, is_practice) for theirs, ours in pairs):
            faults.append(
                f"two notebooks differ: {name} earns {_earned(run)[0]:g} and was marked, and "
                f"{other} earns {_earned(rival)[0]:g}"
            )
    result.doubts += [*faults, *run.doubts, *_about_the_copy(copy, run, job.variant)]
    has_lost = any(not x.by_hand and x.earned != round(x.points, 2) for x in run.exercises)
    result.notes += run.mishaps[:5]
    if run.mishaps and has_lost:
        result.doubts.append("a cell was stopped or skipped, which may have cost marks")
    return run, list(by_name)


def _about_the_copy(copy: _Copy, run: NotebookRun, variant: Variant | None) -> list[str]:
    doubts = []
    names = {cell["name"] for cell in copy.cells}
    if is_lesson(copy.cells) and any(x.cell not in names for x in run.exercises):
        doubts.append(f"{copy.name} is the lesson, which lacks some of the assignment's exercises")
    claimed = run.typed_id or copy.made_for[:60]
    if variant and claimed and folded(claimed) != folded(variant.student):
        doubts.append(f"{OTHER_ID} {claimed!r}, but was marked on the student's own")
    asks_for_id = any("my_variant." in cell["source"] for cell in copy.cells)
    if asks_for_id and not claimed and any(x.status in ("wrong", "error") for x in run.exercises):
        doubts.append("it has no id, so a wrong answer may be to another student's question")
    return doubts


def _is_the_courses(notebook: object) -> bool:
    cells = field_of(notebook, "cells")
    marks = (field_of(cell, "metadata") for cell in (cells if isinstance(cells, list) else ()))
    return any(field_of(x, "nbgrader") or field_of(x, "gcmc_teach_cell") for x in marks)


def assess(
    submission: Submission, scheme: MarkScheme, variant: Variant | None, stop: threading.Event
) -> tuple[SubmissionResult, dict[str, list[Cell]]]:
    """The result, and the cells of each notebook as they were marked."""
    result, marked = SubmissionResult(submission.student, submission.digest()), {}
    contents, read, absent = submission.contents(), set[str](), list[str]()
    for notebook in scheme.notebooks:
        job = MarkingJob(scheme, notebook, [], variant, {})
        try:
            run, names = _mark_notebook(job, contents, result, stop)
        except Unmarkable as fault:
            absent.append(str(fault))
            continue
        result.exercises += run.exercises
        marked[notebook] = run.cells
        read.update(names)
    if not marked:
        return SubmissionResult(result.student, result.digest, notes=[*absent]), {}
    result.doubts += [*contents.faults, *absent]
    for notebook in scheme.notebooks.keys() - marked.keys():
        run = run_isolated(
            MarkingJob(scheme, notebook, [], variant, {}), stop
        )  # every cell left blank
        result.exercises += run.exercises
        marked[notebook] = run.cells
    unread = [
        x for x, nb in contents.notebooks.items() if x not in read and not _is_the_courses(nb)
    ]
    unread += [
        x for x in contents.others if not (_FOR_CODE.search(x) or (scheme.data / x).exists())
    ]
    if unread:
        some = ", ".join(unread[:3]) + ", ..." * (len(unread) > 3)
        if any(x.status == NOT_ATTEMPTED for x in result.exercises):
            result.doubts.append(f"an answer is blank, and may be in {some}")
        else:
            result.notes.append(f"also handed in {some}")
    return result, marked
