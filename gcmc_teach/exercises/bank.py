"""Finds the exercises in each lesson's `exercises.py` and `credit.py`.

Every exercise that such a file assigns to a name is found, in the order of the file.
"""

import difflib
import importlib
import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises import private
from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.exercises.sources import SOLUTION, load
from gcmc_teach.syllabus import FOLDER, LESSONS, Lesson

_private: dict[str, Exercise] = {}


def _files(name: str = "exercises") -> dict[str, Path]:
    paths = {lesson.module: FOLDER / lesson.module / f"{name}.py" for lesson in LESSONS}
    return {module: path for module, path in paths.items() if path.exists()}


def lesson_in(module: str) -> Lesson:
    """The lesson in this folder."""
    return {lesson.module: lesson for lesson in LESSONS}[module]


def modules() -> list[str]:
    """The folders of the lessons that have exercises, in order."""
    return list(_files())


def exercises_of(module: str) -> tuple[Exercise, ...]:
    """One lesson's exercises, in order."""
    return _exercises_in(vars(importlib.import_module(f"gcmc_teach.lessons.{module}.exercises")))


def credit_of(module: str) -> tuple[Exercise, ...]:
    """One lesson's problems for credit, in order. Lessons after the tenth have none."""
    if module not in _files("credit"):
        return ()
    return _exercises_in(vars(importlib.import_module(f"gcmc_teach.lessons.{module}.credit")))


def _exercises_in(names: Mapping[str, Any]) -> tuple[Exercise, ...]:
    return tuple(dict.fromkeys(value for value in names.values() if isinstance(value, Exercise)))


def load_private(path: str | os.PathLike[str]) -> tuple[Exercise, ...]:
    """Run an instructor's file, and return its exercises. From then on `find` knows them."""
    return load_private_source(private.read(path), os.fspath(path))


def load_private_source(source: str, label: str) -> tuple[Exercise, ...]:
    """As `load_private`, for the text of a file. `label` names it in messages."""
    found = _exercises_in(private.run(source, label))
    if not found:
        raise InputError(f"{label} assigns no exercise to a name")
    ids = [exercise.id for exercise in found]
    texts = [path.read_text("utf-8") for path in (*_files().values(), *_files("credit").values())]
    for name in ids:
        if ids.count(name) > 1:
            raise InputError(f"{label} has two exercises with the id {name!r}")
        if any(f'id="{name}"' in text for text in texts):
            raise InputError(f"{label}: the id {name!r} belongs to an exercise of the course")
    _private.update(zip(ids, found, strict=True))
    return found


@cache
def locate(exercise_id: str) -> tuple[str, Exercise]:
    """The file that holds an exercise, and the exercise."""
    # Looking first where the id is written spares a student the imports of every other lesson.
    places = [(module, path, exercises_of) for module, path in _files().items()]
    places += [(module, path, credit_of) for module, path in _files("credit").items()]
    places.sort(key=lambda place: f'id="{exercise_id}"' not in place[1].read_text("utf-8"))
    known = list(_private)
    for module, _, listed in places:
        for exercise in listed(module):
            if exercise.id == exercise_id:
                return module, exercise
            known.append(exercise.id)
    close = difflib.get_close_matches(exercise_id, known, n=1)
    advice = f"; did you mean {close[0]!r}?" if close else ""
    raise InputError(f"there is no exercise {exercise_id!r}{advice}")


def find(exercise_id: str) -> Exercise:
    """The exercise with this id: a lesson's, a problem for credit, or a private one."""
    if not isinstance(exercise_id, str):
        raise InputError("the first argument is the exercise's id, in quotes")
    if exercise_id not in _private:
        for path in filter(None, os.environ.get(private.VARIABLE, "").split(os.pathsep)):
            load_private(path)
    return _private.get(exercise_id) or locate(exercise_id)[1]


def reference(exercise_id: str) -> Any:
    """What an exercise's worked solution defines: one object, or a tuple if there are several."""
    exercise = find(exercise_id)
    if not exercise.names:
        raise InputError(f"{exercise_id!r} is a proof, so it has no code to run")
    if exercise.for_credit or not exercise.solution:
        raise InputError(f"{exercise_id!r} has no worked solution to give")
    answers = load(exercise, exercise.solution, module=SOLUTION + exercise.id)
    return answers[0] if len(answers) == 1 else answers
