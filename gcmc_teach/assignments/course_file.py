"""The file `course.toml`, in which a lecturer chooses lessons, exercises and points."""

import difflib
import math
import tomllib
from pathlib import Path
from typing import Any

from gcmc_teach.assignments.plan import Plan, Points, is_usually_set, settable_lessons, usual_points
from gcmc_teach.errors import InputError
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.runtime.text import decode
from gcmc_teach.syllabus import Lesson

FILE = "course.toml"

#: What is not a lesson. `policy.py` reads the last three.
_OTHERS = ("private", "deadlines", "late", "exception")

_HEAD = """\
# Each [lesson] is an assignment. Its lines are the exercises, in order, with their points.
# Delete, move, add or change lines, and run `gcmc-teach assignments` on this folder again.
version = 1

# Python files with exercises of your own, such as ["mine.py"]. Their ids can then be used below.
private = []
"""


_FOOT = """\
# Deadlines, a late policy and exceptions are optional. `gcmc-teach grade` reads them.
# [deadlines]
# 01 = 2030-10-07 17:00:00
#
# [late]
# percent_per_day = 10
#
# [[exception]]
# student = "s1001"
# assignment = 1
# extra_days = 2
"""


def offer_plan(root: Path, has_roster: bool) -> None:
    """Write the usual choice for the instructor to edit, unless the file is there."""
    if (root / FILE).exists() or not root.is_dir():
        return
    lines = [_HEAD]
    for lesson in settable_lessons():
        points = usual_points(lesson, has_roster)
        spare = [problem for problem in bank.credit_of(lesson.module) if problem not in points]
        rows = [f"[{lesson.stem}]", *(_line(e, worth) for e, worth in points.items())]
        rows += [f"# {_line(problem, problem.points)}" for problem in spare]
        if not is_usually_set(lesson, has_roster):
            reason = "Left out, since the package holds a solution to every exercise here."
            rows = [f"# {row}" for row in (reason, *rows)]
        lines += [*rows, ""]
    write_file(root / FILE, "\n".join([*lines, _FOOT]))


def _line(exercise: Exercise, points: float) -> str:
    kind = "for credit" if exercise.for_credit else exercise.kind
    return f"{f'{exercise.id} = {points:g}':<42} # {kind}: {exercise.title}"


def read_settings(root: Path) -> dict[str, Any]:
    """All that the file holds, unchecked."""
    path = root / FILE
    if not path.is_file():
        return {}
    text = decode(path.read_bytes(), str(path))
    try:
        settings = tomllib.loads("\n".join(text.replace("\xa0", " ").splitlines()))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    if (version := settings.pop("version", 1)) != 1:
        raise InputError(f"{path} has version = {version!r}, and this gcmc-teach reads version = 1")
    return settings


def load_private(root: Path) -> dict[Path, tuple[Exercise, ...]]:
    """Run the files that the course names as private, so that `bank.find` knows their ids."""
    names = read_settings(root).get("private", [])
    names = [names] if isinstance(names, str) else names
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f'{root / FILE}: private must be a list of files, such as ["mine.py"]')
    paths = [(root / Path(name).expanduser()).absolute() for name in names]
    return {path: bank.load_private(path) for path in paths}


def private_ids(root: Path) -> frozenset[str]:
    """The ids of the exercises in those files."""
    return frozenset(exercise.id for found in load_private(root).values() for exercise in found)


def read_plan(root: Path, has_roster: bool) -> Plan:
    """What the course's file chooses, or the usual choice if it names no lesson."""
    load_private(root)
    tables = {name: table for name, table in read_settings(root).items() if name not in _OTHERS}
    if not tables:
        return {
            x: usual_points(x, has_roster)
            for x in settable_lessons()
            if is_usually_set(x, has_roster)
        }
    plan: Plan = {}
    try:
        for name, table in tables.items():
            if not isinstance(table, dict):
                raise InputError(f"{name!r} is not a setting; an exercise goes under its [lesson]")
            if (lesson := _lesson(name)) in plan:
                raise InputError(f"lesson {lesson.number} is there twice")
            plan[lesson] = _points(table) or usual_points(lesson, has_roster)
    except InputError as error:
        raise InputError(f"{root / FILE}: {error}") from None
    return plan


def _lesson(name: str) -> Lesson:
    lessons = {lesson.stem: lesson for lesson in settable_lessons()}
    for lesson in lessons.values():
        if name == lesson.stem or (name.isdecimal() and int(name) == lesson.number):
            return lesson
    close = difflib.get_close_matches(name, lessons, n=1, cutoff=0)
    raise InputError(f"there is no lesson [{name}] with exercises; did you mean [{close[0]}]?")


def _points(table: dict[str, Any]) -> Points:
    for name, worth in table.items():
        if name == "private" and isinstance(worth, list):
            raise InputError("the line private = [...] goes above the first [lesson]")
        if type(worth) not in (int, float) or not 0 <= worth < math.inf:
            raise InputError(f"the points of {name} must be a number from 0, not {worth!r}")
    return {bank.find(name): worth for name, worth in table.items()}
