"""The file `course.toml`, in which an instructor chooses lessons, exercises and points."""

import difflib
import math
import tomllib
from pathlib import Path
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Exercise, Proof
from gcmc_teach.syllabus import LESSONS, Lesson

#: The points of each exercise of an assignment, in order.
Points = dict[Exercise, float]
Plan = dict[Lesson, Points]

FILE = "course.toml"

_HEAD = """\
# Each [lesson] is an assignment. Its lines are the exercises, in order, with their points.
# Delete, move, add or change lines, and run `gcmc-teach assignments` on this folder again.
version = 1

# Python files with exercises of your own, such as ["mine.py"]. Their ids can then be used below.
private = []
"""


def _lessons() -> list[Lesson]:
    modules = bank.modules()
    return [lesson for lesson in LESSONS[1:] if lesson.module in modules]


def _usual(lesson: Lesson, has_roster: bool) -> Points:
    """With a roster, what can be copied from the package is at most a sixth of what is tested."""
    points: Points = {exercise: exercise.points for exercise in bank.exercises_of(lesson.module)}
    problems = bank.credit_of(lesson.module) if has_roster else ()
    if not problems:
        return points
    practice = [exercise for exercise in points if not isinstance(exercise, Proof)]
    least = math.ceil(5 * len(practice) / len(problems))
    return points | dict.fromkeys(practice, 1) | {p: max(p.points, least) for p in problems}


def _is_set(lesson: Lesson, has_roster: bool) -> bool:
    return not has_roster or bool(bank.credit_of(lesson.module))


def copyable_share(points: Points) -> float:
    """The share of the automatic points that is for exercises which the package solves."""
    tested = {e: worth for e, worth in points.items() if not isinstance(e, Proof)}
    solved = {e.id for module in bank.modules() for e in bank.exercises_of(module)}
    return sum(worth for e, worth in tested.items() if e.id in solved) / (sum(tested.values()) or 1)


def offer_plan(root: Path, has_roster: bool) -> None:
    """Write the usual choice for the instructor to edit, unless the file is there."""
    if (root / FILE).exists() or not root.is_dir():
        return
    lines = [_HEAD]
    for lesson in _lessons():
        points = _usual(lesson, has_roster)
        spare = [problem for problem in bank.credit_of(lesson.module) if problem not in points]
        rows = [f"[{lesson.stem}]", *(_line(e, worth) for e, worth in points.items())]
        rows += [f"# {_line(problem, problem.points)}" for problem in spare]
        if not _is_set(lesson, has_roster):
            reason = "Left out, since the package holds a solution to every exercise here."
            rows = [f"# {row}" for row in (reason, *rows)]
        lines += [*rows, ""]
    (root / FILE).write_text("\n".join(lines), encoding="utf-8")


def _line(exercise: Exercise, points: float) -> str:
    kind = "for credit" if exercise.for_credit else exercise.kind
    return f"{f'{exercise.id} = {points:g}':<42} # {kind}: {exercise.title}"


def _settings(root: Path) -> dict[str, Any]:
    path = root / FILE
    if not path.is_file():
        return {}
    data = path.read_bytes()
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError:  # Only a comment or a file's name can hold such a letter.
        text = data.decode("cp1252", errors="replace")
    try:
        settings = tomllib.loads("\n".join(text.replace("\xa0", " ").splitlines()))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    if (version := settings.pop("version", 1)) != 1:
        raise InputError(f"{path} has version = {version!r}, and this gcmc-teach reads version = 1")
    return settings


def load_private(root: Path) -> dict[Path, tuple[Exercise, ...]]:
    """Run the files that the course names as private, so that `bank.find` knows their ids."""
    names = _settings(root).get("private", [])
    names = [names] if isinstance(names, str) else names
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f'{root / FILE}: private must be a list of files, such as ["mine.py"]')
    paths = [(root / Path(name).expanduser()).absolute() for name in names]
    return {path: bank.load_private(path) for path in paths}


def read_plan(root: Path, has_roster: bool) -> Plan:
    """What the course's file chooses, or the usual choice if it names no lesson."""
    load_private(root)
    tables = {name: table for name, table in _settings(root).items() if name != "private"}
    if not tables:
        return {x: _usual(x, has_roster) for x in _lessons() if _is_set(x, has_roster)}
    plan: Plan = {}
    try:
        for name, table in tables.items():
            if not isinstance(table, dict):
                raise InputError(f"{name!r} is not a setting; an exercise goes under its [lesson]")
            if (lesson := _lesson(name)) in plan:
                raise InputError(f"lesson {lesson.number} is there twice")
            plan[lesson] = _points(table) or _usual(lesson, has_roster)
    except InputError as error:
        raise InputError(f"{root / FILE}: {error}") from None
    return plan


def _lesson(name: str) -> Lesson:
    lessons = {lesson.stem: lesson for lesson in _lessons()}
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
