"""Gradescope's autograder for one assignment: the zip, and the program that it runs there."""

import io
import json
import re
import sys
import threading
import zipfile
from importlib import metadata
from pathlib import Path
from typing import Any

from gcmc_teach.assignments.grading.archives import files_in
from gcmc_teach.assignments.grading.assessment import OTHER_ID, assess
from gcmc_teach.assignments.grading.results import SubmissionResult
from gcmc_teach.assignments.grading.scheme import MarkScheme
from gcmc_teach.assignments.grading.submissions import Submission
from gcmc_teach.assignments.names import folded
from gcmc_teach.assignments.roster import FILE, Roster, Student, stored_roster
from gcmc_teach.exercises import bank
from gcmc_teach.runtime.atomic import write_file

_SETUP = """\
#!/usr/bin/env bash
set -e
cd "$(dirname "$0")"
if python3 -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))'; then
  python3 -m venv venv
else
  apt-get update
  apt-get install -y python3.11-venv || apt-get install -y python3-venv
  "$(command -v python3.11 || command -v python3)" -m venv venv
fi
venv/bin/python -m pip install -r requirements.txt
"""
_RUN = """\
#!/usr/bin/env bash
set -e
cd "$(dirname "$0")"
[ -d source ] || cd ..
PYTHONPATH="$PWD/source" exec source/venv/bin/python -m {module} "$PWD"
"""
#: A result that a student saw at once would let them find a number by handing in again.
_LATER = "after_published"


def _requirements() -> str:
    """The package's own, less Jupyter's pages and plus what marking needs."""
    own = (line for line in metadata.requires("gcmc-teach") or () if "extra ==" not in line)
    needed = (line for line in own if not re.match(r"(jupyterlab|notebook)\b", line))
    return "\n".join([*needed, "ipython", "nbformat", "psutil", ""])


def write_autograder(path: Path, root: Path, scheme: MarkScheme) -> None:
    """Write the zip. It holds this copy of the package, the hidden tests and the secret."""
    package = Path(__file__).parents[2]
    files: dict[str, str | bytes] = {
        "setup.sh": _SETUP,
        "run_autograder": _RUN.format(module=__name__),
        "requirements.txt": _requirements(),
        "course/scheme.json": json.dumps([scheme.notebooks, scheme.seconds]),
    }
    sources = {f"gcmc_teach/{p.relative_to(package).as_posix()}": p for p in files_in(package)}
    data = (p for p in files_in(scheme.data) if p.suffix != ".ipynb")
    sources |= {f"course/data/{p.relative_to(scheme.data).as_posix()}": p for p in data}
    sources |= {f"course/private/{k}.py": file for k, file in enumerate(scheme.private)}
    sources |= {f"course/{FILE}": root / FILE} if (root / FILE).is_file() else {}
    files |= {name: file.read_bytes() for name, file in sources.items()}
    with zipfile.ZipFile(whole := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            info = zipfile.ZipInfo(name)
            is_script = name in ("setup.sh", "run_autograder")
            info.external_attr = (0o100755 if is_script else 0o100644) << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED)
    write_file(path, whole.getvalue(), mode=0o600)


def _senders(roster: Roster, users: list[dict[str, Any]]) -> list[Student]:
    keys = {folded(str(user[key])) for user in users for key in ("email", "sid") if user.get(key)}
    return [
        student
        for student in roster.students
        if keys & {*map(folded, [student.id, student.email, student.canvas.get("SIS User ID", "")])}
    ]


def _report(result: SubmissionResult) -> dict[str, Any]:
    if result.failed:
        return {"score": 0, "output": f"This could not be marked: {'; '.join(result.notes)}."}
    tests = [
        {"name": x.title, "score": x.earned, "max_score": x.points, "output": x.text or x.message}
        for x in result.exercises
        if not x.by_hand
    ]
    if result.doubts:
        tests.append({"name": "To check", "status": "failed", "output": "\n".join(result.doubts)})
    at_once = [*result.notes, *(doubt for doubt in result.doubts if doubt.startswith(OTHER_ID))]
    lines = ["Your notebook was run. The marks appear when they are published."]
    return {
        "score": round(sum(x.earned or 0 for x in result.exercises), 2),
        "output": "\n".join([*lines, *(f"Note: {note}." for note in at_once)]),
        "tests": [test | {"visibility": _LATER} for test in tests],
    }


def _results(home: Path) -> dict[str, Any]:
    course, folder = home / "source" / "course", home / "submission"
    notebooks, seconds = json.loads((course / "scheme.json").read_bytes())
    files = tuple(sorted((course / "private").glob("*.py")))
    private = [exercise.id for file in files for exercise in bank.load_private(file)]
    student, variant = "", None
    if roster := stored_roster(course):
        users = json.loads((home / "submission_metadata.json").read_bytes()).get("users", [])
        if len(found := _senders(roster, users)) != 1:
            reason = "your email and student id do not match one student on the course's roster"
            return {"score": 0, "output": f"This was not marked: {reason}. Tell your lecturer."}
        student, variant = found[0].id, roster.variant(found[0].id, private)
    scheme = MarkScheme(notebooks, course / "data", files, seconds)
    submission = Submission(student, folder, tuple(files_in(folder)))
    return _report(assess(submission, scheme, variant, threading.Event())[0])


if __name__ == "__main__":
    home = Path(sys.argv[1])
    write_file(home / "results" / "results.json", json.dumps(_results(home)))
