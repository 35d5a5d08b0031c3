"""The page on which a person marks the proofs, one question at a time."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from gcmc_teach.assignments import generated
from gcmc_teach.assignments.course import require_nbgrader
from gcmc_teach.assignments.notebooks import KERNEL

if TYPE_CHECKING:
    from gcmc_teach.assignments.proofs.widget import MarkingPage

__all__ = ["marking_page"]

_INTRODUCTION = """\
**The proofs of `{assignment}`.** Run the cell below. Each tick is saved at once in the gradebook.
When no proof is left, run `gcmc-teach grade` again to write the sheets and the feedback."""


def marking_page(course: str | os.PathLike[str], assignment: str | int) -> "MarkingPage":
    """The page that shows each student's proof beside its rubric, for a notebook to display.

    Parameters
    ----------
    course : path
        The course's folder.
    assignment : str or int
        The name or number of an assignment on which `gcmc-teach grade` has been run.

    Raises
    ------
    InputError
        If there is no such assignment, or it has no proof to mark.
    """
    require_nbgrader("grade")
    from gcmc_teach.assignments.proofs.pile import Pile
    from gcmc_teach.assignments.proofs.widget import MarkingPage

    return MarkingPage(Pile(Path(course).expanduser(), str(assignment)))


def write_notebook(root: Path, assignment: str) -> Path:
    """Write the notebook that opens the page, unless it is there: a marker may have it open."""
    if not (path := root / f"proofs-{assignment}.ipynb").exists():
        code = "from gcmc_teach.assignments.proofs import marking_page\n\n"
        cells = [
            new_markdown_cell(_INTRODUCTION.format(assignment=assignment)),
            new_code_cell(f"{code}marking_page('.', {assignment!r})"),
        ]
        generated.save(path, new_notebook(cells=cells, metadata={"kernelspec": KERNEL}))
    return path
