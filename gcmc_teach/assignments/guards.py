"""Two steps that the course's settings add to `nbgrader autograde`.

They run in nbgrader's own process, outside the kernel that runs the student's code.
"""

from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader.preprocessors import NbGraderPreprocessor

from gcmc_teach.assignments.hidden import receipt
from gcmc_teach.assignments.screening import Screening
from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.kinds import Exercise, Implement

__all__ = ["RequireReceipts", "Screen"]


def _exercise(cell: NotebookNode, role: str) -> Exercise | None:
    """The exercise whose cell of this role it is. An instructor's own cells have none."""
    name, _, ending = cell.metadata.get("nbgrader", {}).get("grade_id", "").rpartition("-")
    try:
        return find(name) if ending == role else None
    except InputError:
        return None


def _is_restored(cell: NotebookNode) -> bool:
    """Whether nbgrader has put the instructor's text back in the cell."""
    grading = cell.metadata.get("nbgrader", {})
    return bool(grading.get("grade_id") and grading.get("locked") and not grading.get("solution"))


class Screen(NbGraderPreprocessor):
    """Turn a cell that reaches into the checker into comments, and say so in it and in the log."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        cells = [cell for cell in nb.cells if cell.cell_type == "code"]
        screening = Screening(cell.source for cell in cells)
        for cell in cells:
            if _is_restored(cell):
                continue
            # The check watches a function as it runs, but a value is made before the check.
            exercise = _exercise(cell, "answer")
            is_value = exercise and not isinstance(exercise, Implement)
            off_limits = exercise.off_limits if exercise and is_value else ()
            if objection := screening.objection(cell.source, off_limits):
                notice = f"This cell was not run at marking: {objection}."
                self.log.warning("%s: %s", resources["nbgrader"]["student"], notice)
                lines = [*notice.splitlines(), "", *cell.source.splitlines()]
                cell.source = "\n".join(f"# {line}" for line in lines)
        return nb, resources


class RequireReceipts(NbGraderPreprocessor):
    """Fail a test cell that ended without its receipt. nbgrader alone would give it full marks."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        for cell in nb.cells:
            if cell.cell_type == "code" and (exercise := _exercise(cell, "test")):
                printed = "".join(output.get("text", "") for output in cell.outputs)
                failed = any(output.output_type == "error" for output in cell.outputs)
                if not failed and receipt(exercise.id) not in printed:
                    reason = "The hidden tests did not run to their end."
                    error = new_output("error", ename="NotPassed", evalue=reason)
                    error.traceback = [reason]
                    cell.outputs.insert(0, error)
        return nb, resources
