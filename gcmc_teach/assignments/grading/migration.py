"""Take over the marks of a course that release ea7a462, or nbgrader itself, has marked.

The gradebook stays as it is. Each marked submission gets a result that says what the markers read,
and that has no `terms`, so that `grade` runs the code again when it next comes to that assignment.
"""

from typing import Any

from gcmc_teach.assignments.grading.results import (
    ExerciseResult,
    SubmissionResult,
    result_path,
    save_result,
)
from gcmc_teach.assignments.grading.scheme import has_flag, is_by_hand
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.assignments.variants import grade_id
from gcmc_teach.exercises.marks import mark, parse_notebook

_REPLACED = "it was handed in again after it was marked by hand, and those marks were kept"


def migrate(settings: Settings, entries: dict[str, dict[str, Any]]) -> None:
    """`entries` is what version 1 of `marking.json` says of each assignment and student."""
    for folder in sorted(settings.folder("autograded").glob("[!.]*/[!.]*/")):
        student, assignment = folder.parts[-2:]
        if result_path(settings.root, assignment, student).exists():
            continue
        entry = entries.get(assignment, {}).get(student, {})
        digest = "" if entry.get("failed") else entry.get("digest", "")
        result = SubmissionResult(student, digest, notes=entry.get("notes", []))
        result.doubts = [_REPLACED] * bool(entry.get("replaced"))
        for path in folder.glob("*.ipynb"):
            answer = ""
            for cell in parse_notebook(path.read_bytes())["cells"]:
                if has_flag(cell, "solution"):
                    answer = cell["source"].replace("YOUR ANSWER HERE", "").strip()
                if has_flag(cell, "grade", "task"):
                    name, points = grade_id(cell), mark(cell, "nbgrader")["points"]
                    about = (path.stem, name, "", name, points, is_by_hand(cell))
                    result.exercises.append(ExerciseResult(*about, answer))
                    answer = ""
        save_result(settings.root, assignment, result)
