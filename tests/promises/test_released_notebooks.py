"""The notebooks of release 9c1f520, which students still hold, run on today's package."""

import nbformat
import pytest

from gcmc_teach.syllabus import LESSONS
from tests.promises.release import released
from tests.refresh import execute


def verdicts(notebook):
    """The sign that each exercise's check shows."""
    return {
        cell.id: cell.outputs[0].data["text/plain"][0]
        for cell in notebook.cells
        if cell.metadata.get("gcmc_teach", {}).get("role") == "check"
    }


@pytest.mark.parametrize("stem", [lesson.stem for lesson in LESSONS[:15]])
def test_it_runs_without_an_error_or_a_warning(stem, tmp_path):
    notebook = nbformat.reads(released(f"notebooks/{stem}.ipynb").decode(), as_version=4)
    before = verdicts(notebook)
    execute(notebook, tmp_path)
    assert verdicts(notebook) == before
