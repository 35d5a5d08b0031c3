"""Check an answer, ask for a hint, read the solution."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.kinds import LESSON_SEED
from gcmc_teach.exercises.report import Report

_hints_shown: dict[str, int] = {}
#: For each exercise that has been attempted in this kernel, the last report and its answer.
latest_checks: dict[str, tuple[Report, tuple[Any, ...]]] = {}

Listener = Callable[[str, tuple[Any, ...], Any], object]
#: Empty in a student's own kernel. Where their notebook is run for them, it hears each check.
listeners: list[Listener] = []


@dataclass(frozen=True, repr=False)
class _Markdown:
    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


def present(thing: object) -> None:
    """Display in a notebook, and print anywhere else."""
    ipython = sys.modules.get("IPython")
    if ipython and ipython.get_ipython():
        from IPython.display import display

        display(thing)
    else:
        print(repr(thing))


def intercepted(exercise_id: str, answer: tuple[Any, ...], seed: object) -> bool:
    """Hand a check's arguments to whoever is running the notebook, and say whether anyone is."""
    for listener in listeners:
        listener(exercise_id, answer, seed)
    return bool(listeners)


def check(exercise_id: str, *answer: Any, seed: object = LESSON_SEED) -> None:
    """Check an answer, and show the verdict with the smallest instance on which it fails.

    A wrong or missing answer raises nothing, so the rest of the notebook still runs. `seed` is
    for a question that is drawn for each reader, as the project's are.
    """
    exercise = find(exercise_id)
    if exercise.for_credit and exercise.instance and not exercise.seed_name:
        message = "This problem is drawn for each student. Run the test cell under your answer."
        present(Report(exercise, "not checked", message))
    elif not intercepted(exercise_id, answer, seed):
        latest_checks.pop(exercise_id, None)
        report = run_check(exercise, answer, seed)
        if report.status in ("passed", "wrong", "error"):
            latest_checks[exercise_id] = report, answer
        present(report)


def hint(exercise_id: str, number: int | None = None) -> None:
    """Show the hints so far and one more, or else the hint with this number, counted from 1."""
    exercise = find(exercise_id)
    total = len(exercise.hints)
    if not total:
        present(_Markdown("This exercise has no hints."))
        return
    if number is None:
        last = _hints_shown[exercise.id] = min(_hints_shown.get(exercise.id, 0) + 1, total)
        numbers = range(1, last + 1)
    elif isinstance(number, int) and 1 <= number <= total:
        numbers = range(number, number + 1)
    else:
        raise InputError(f"the hints for {exercise.id!r} are numbered from 1 to {total}")
    parts = [f"**Hint {n} of {total}.** {exercise.fill(exercise.hints[n - 1])}" for n in numbers]
    if numbers[-1] == total and exercise.for_credit:
        parts.append("That is the last hint.")
    elif numbers[-1] == total:
        parts.append(f'That is the last hint. Next: `exercises.solution("{exercise.id}")`')
    elif number is None:
        parts.append("*Run this again for the next hint.*")
    present(_Markdown("\n\n".join(parts)))


def solution(exercise_id: str) -> None:
    """Show the worked solution. It is only shown: your own answer stays as it is."""
    exercise = find(exercise_id)
    if exercise.for_credit:
        message = "This problem is set for credit, so it has no worked solution. It has hints:"
        present(_Markdown(f'{message} `exercises.hint("{exercise.id}")`'))
        return
    parts = [f"**{'A solution' if exercise.names else 'A model answer'}: {exercise.title}**"]
    if exercise.solution:
        parts.append(f"```python\n{exercise.solution}\n```")
    parts.append(exercise.explanation)
    present(_Markdown(exercise.fill("\n\n".join(parts))))
