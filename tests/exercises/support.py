"""What the tests of the exercises share."""

import importlib
import textwrap
from pathlib import Path
from typing import NamedTuple

from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.kinds import LESSON_SEED
from gcmc_teach.exercises.sources import load

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


class edit(NamedTuple):
    """An answer that is the worked solution with one piece of text replaced."""

    old: str
    new: str


def source_of(exercise, answer):
    """The cell that an entry of an answers file stands for."""
    if isinstance(answer, edit):
        assert answer.old in exercise.solution, f"{answer.old!r} is not in the solution"
        return exercise.solution.replace(answer.old, answer.new)
    return textwrap.dedent(answer).strip()


def attempt(exercise, answer, seed=LESSON_SEED):
    """The report on a cell that a student might have written."""
    return run_check(exercise, load(exercise, source_of(exercise, answer), seed), seed)


def answers_for(module):
    """The wrong answers and the other right answers for one lesson, each by exercise id."""
    if not (Path(__file__).parents[1] / "lessons" / module / "answers.py").exists():
        return {}, {}
    answers = importlib.import_module(f"tests.lessons.{module}.answers")
    return answers.WRONG, getattr(answers, "RIGHT", {})
