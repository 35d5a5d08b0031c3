"""The steps that a course's settings add to `nbgrader autograde` and `generate_feedback`.

They run in nbgrader's own process, outside the kernel that runs the student's code. `grade` does
not use them.
"""

import os
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader.preprocessors import NbGraderPreprocessor
from traitlets import Unicode

from gcmc_teach.assignments.course_file import load_private, private_ids
from gcmc_teach.assignments.grading.scheme import rubric_in
from gcmc_teach.assignments.hidden import share_earned
from gcmc_teach.assignments.notebooks import FOR_THE_MARKER, note_for_the_marker
from gcmc_teach.assignments.roster import stored_roster
from gcmc_teach.assignments.screening import Screening, ruled_out
from gcmc_teach.assignments.variants import exercise_of, fill_in, grade_id
from gcmc_teach.errors import InputError
from gcmc_teach.exercises import private

__all__ = ["HideRubrics", "Prepare", "RequireReceipts", "Screen"]


def _is_restored(cell: NotebookNode) -> bool:
    """Whether nbgrader has put the instructor's text back in the cell."""
    grading = cell.metadata.get("nbgrader", {})
    return bool(grading.get("grade_id") and grading.get("locked") and not grading.get("solution"))


def _is_proof(cell: NotebookNode) -> bool:
    return cell.cell_type == "markdown" and cell.metadata.get("nbgrader", {}).get("solution")


class Prepare(NbGraderPreprocessor):
    """Give the tests this student's variant, and put the rubric under each proof.

    The variant comes from the roster and the name of the submission's folder, never from the
    notebook. The rubric and the model answer come from the solution region in `source/`.
    """

    course = Unicode(".", help="The course's folder.").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        """Return the notebook, ready to be run, and nbgrader's resources."""
        root, names = Path(self.course), resources["nbgrader"]
        if files := load_private(root):  # The kernel inherits this.
            os.environ[private.VARIABLE] = os.pathsep.join(map(str, files))
        folder = root / self.config.CourseDirectory.get("source_directory", "source")
        path = folder / names["assignment"] / f"{names['notebook']}.ipynb"
        source = nbformat.read(path, as_version=4).cells if path.is_file() else []
        proofs = {grade_id(cell): cell for cell in source if _is_proof(cell)}
        if roster := stored_roster(root):
            if not roster.find(names["student"]):
                raise InputError(f"{names['student']!r} is not on the roster, so has no variant")
            blanks = [*filter(_is_restored, nb.cells), *proofs.values()]
            fill_in(blanks, roster.variant(names["student"], private_ids(root)))
        for position, cell in reversed(list(enumerate(nb.cells))):
            if proof := proofs.get(grade_id(cell)):
                nb.cells.insert(position + 1, note_for_the_marker(rubric_in(proof.source)))
        nb.nbformat_minor = max(nb.nbformat_minor, 5)  # A new cell has an id.
        return nbformat.validator.normalize(nb)[1], resources


class HideRubrics(NbGraderPreprocessor):
    """Keep the rubrics and model answers that `Prepare` added out of the student's feedback."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        """Return the notebook without them, and nbgrader's resources."""
        nb.cells = [c for c in nb.cells if FOR_THE_MARKER not in c.metadata.get("tags", ())]
        return nb, resources


class Screen(NbGraderPreprocessor):
    """Turn a cell that reaches into the checker into comments, and say so in it and in the log."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        """Return the screened notebook, and nbgrader's resources."""
        cells = [cell for cell in nb.cells if cell.cell_type == "code"]
        screening = Screening(cell.source for cell in cells)
        for cell in cells:
            if _is_restored(cell):
                continue
            off_limits = ruled_out(exercise_of(cell, "answer"))
            if objection := screening.objection(cell.source, off_limits):
                notice = f"This cell was not run at marking: {objection}."
                self.log.warning("%s: %s", resources["nbgrader"]["student"], notice)
                lines = [*notice.splitlines(), "", *cell.source.splitlines()]
                cell.source = "\n".join(f"# {line}" for line in lines)
        return nb, resources


class RequireReceipts(NbGraderPreprocessor):
    """Give a test cell the points that its receipt states, and none if it printed no receipt.

    nbgrader alone gives full marks to any test cell that shows no error.
    """

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        """Return the notebook, with outputs from which nbgrader reads those points."""
        for cell in nb.cells:
            if cell.cell_type == "code" and (exercise := exercise_of(cell, "test")):
                printed = "".join(output.get("text", "") for output in cell.outputs)
                _award(cell, share_earned(exercise.id, cell.source, printed))
        return nb, resources


def _award(cell: NotebookNode, share: float) -> None:
    """nbgrader goes by the first output that is an error, a warning or a number."""
    if share == 1:
        for output in cell.outputs:
            if output.get("name") == "stderr":  # such as the student's own log
                output.name = "stdout"
    elif share > 0:
        points = round(share * cell.metadata.nbgrader.points, 2)
        cell.outputs = [output for output in cell.outputs if output.get("ename") != "NotPassed"]
        cell.outputs.insert(0, new_output("execute_result", {"text/plain": str(points)}))
    elif not any(output.output_type == "error" for output in cell.outputs):
        reason = "The hidden tests did not run to their end."
        error = new_output("error", ename="NotPassed", evalue=reason, traceback=[reason])
        cell.outputs.insert(0, error)
