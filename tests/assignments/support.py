"""A course with a roster, and students who hand work in to it."""

import csv
import json
import os
import subprocess
import sys

import nbformat

from gcmc_teach.assignments import write_course
from gcmc_teach.assignments.course_file import private_ids
from gcmc_teach.assignments.roster import stored_roster
from gcmc_teach.cli import main
from gcmc_teach.exercises import bank
from tests.exercises.credit import solve

SEED = 581_736_204_917
LESSON, NOTEBOOK = "01_the_problem", "assignment_01.ipynb"


def make_course(root, students, plan=""):
    root.mkdir(parents=True, exist_ok=True)
    if plan:
        (root / "course.toml").write_text(plan)
    roster = root.parent / "roster.csv"
    roster.write_text("\n".join(["id,name", *students]), encoding="utf-8")
    write_course(root, SEED, students=roster)
    return root


def handout(root, student, lesson=LESSON, typed=None):
    """The class's notebook, in which this student has typed their id, or else `typed`."""
    (path,) = (root / "release" / lesson).glob("*.ipynb")
    nb = nbformat.read(path, as_version=4)
    typed = student if typed is None else typed
    cell(nb, "student-id").source = f"my_variant.enter_id({typed!r}, joined_late=True)"
    variant = stored_roster(root).variant(typed, private_ids(root))
    names = [c.id.removesuffix("-test") for c in nb.cells if c.id.endswith("-test")]
    nb.metadata.seeds_for_tests = {name: variant.drawn_from(name) for name in names}
    return nb


def cell(nb, name):
    return next(c for c in nb.cells if c.id == name)


def seeds(nb):
    """The seed that drew each tested exercise of a `handout`."""
    return dict(nb.metadata.seeds_for_tests)


def revealed(nb):
    """The package's own solutions, with each number worked out for this notebook's instance."""
    found = {bank.find(name): seed for name, seed in seeds(nb).items()}
    return {e.id: e.fill(e.solution, seed) for e, seed in found.items() if e.solution}


def solved(nb):
    """A right answer to every tested exercise of this notebook's variant."""
    return {name: solve(bank.find(name), seed) for name, seed in seeds(nb).items()}


def answered(nb, answers):
    for name, source in answers.items():
        cell(nb, f"{name}-answer").source = source
    return nb


def hand_in(root, student, content, name=NOTEBOOK, lesson=LESSON):
    path = root / "submitted" / student / lesson / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(content if isinstance(content, str) else json.dumps(content), encoding="utf-8")
    return path


def run(root, *arguments):
    """Run a Python module in the folder, with none of the user's settings for Jupyter."""
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")
    private = dict.fromkeys(folders, str(root / ".private"))
    private["PATH"] = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    command, env = [sys.executable, "-m", *map(str, arguments)], os.environ | private
    done = subprocess.run(command, cwd=root, env=env, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def grade(root, *options, assignment=LESSON):
    """Run the command in this process, and return each student's row of `grades.csv`."""
    assert main(["grade", str(root), assignment, *map(str, options)]) == 0
    return {row["student_id"]: row for row in sheet(root) if row["assignment"] == assignment}


def marks(rows):
    return {student: (row["score"], row["status"]) for student, row in rows.items()}


def sheet(root, name="grades.csv"):
    with (root / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
