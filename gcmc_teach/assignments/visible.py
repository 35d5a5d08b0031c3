"""The test that a student sees in an assignment."""

import dataclasses
import os
import time
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, suppress
from io import StringIO
from typing import Any

from gcmc_teach.assignments import my_variant
from gcmc_teach.assignments.history import cells_run, objections
from gcmc_teach.assignments.my_variant import NotPassed
from gcmc_teach.assignments.screening import ruled_out
from gcmc_teach.exercises.bank import find, load_private
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.judging import Wrong, as_number
from gcmc_teach.exercises.kinds import Exercise, Implement, Predict
from gcmc_teach.exercises.report import Report
from gcmc_teach.exercises.student import intercepted, present

#: Marking runs code on three times as many instances, and allows a minute.
_SLOW_SECONDS = 15
#: At marking, this hears the report of each hidden test.
report_listeners: list[Callable[[Report], object]] = []


def conclude(report: Report, partial_credit: bool = True) -> None:
    """Show the report, and raise unless it allows full marks."""
    parts = report.parts if partial_credit else ()
    present(report := dataclasses.replace(report, offers_help=False, parts=parts))
    if report.status not in ("passed", "not checked"):
        marks = "Only some of the marks" if report.share else "No marks yet"
        raise NotPassed(f"{marks} for {report.exercise.title!r}.")


def _report(exercise: Exercise, answer: Sequence[Any], seed: str) -> Report:
    if isinstance(exercise, Predict):
        with suppress(Wrong):
            as_number(answer[0])
            return Report(exercise, "not checked", "Your number will be compared at marking.")
    started = time.monotonic()
    with redirect_stderr(StringIO()):  # nbgrader takes a mere warning there for a failure.
        report = run_check(exercise, answer, seed)
    if isinstance(exercise, Implement) and (taken := time.monotonic() - started) > _SLOW_SECONDS:
        print(f"This took {taken:.0f} s. Marking runs three times as much, and may stop it.")
    return report


def visible_test(
    exercise_id: str, *answer: Any, seed: str = "", partial_credit: bool = False, private: str = ""
) -> None:
    """Show the verdict on an answer in an assignment, and raise unless it is wholly right.

    A predicted number is only checked for being a number, or it could be found by trial. The
    cells run so far are screened as they will be at marking.

    Parameters
    ----------
    exercise_id : str
        The exercise.
    *answer
        The values of the names that the exercise asks for.
    seed : str, optional
        The seed of the question and of the visible instances. The default is the one for the id
        that was given to `my_variant.enter_id`.
    partial_credit : bool, default False
        Whether named parts earn points. At marking, the hidden test then gives the whole verdict.
    private : str, optional
        The instructor's file that holds the exercise. If the student has no such file, the answer
        is checked only at marking.

    Raises
    ------
    AssertionError
        If the answer is missing or wrong, or needs a cell that would not be run at marking.

    Examples
    --------
    >>> visible_test("cut-by-hand", 12, seed="a")  # doctest: +ELLIPSIS
    ○ ...: not checked. Your number will be compared at marking.
    """
    seed = seed or my_variant.seed(exercise_id)
    if intercepted(exercise_id, answer, seed):
        return
    at_marking = os.environ.get("NBGRADER_EXECUTION") == "autograde"
    if at_marking and partial_credit:
        return
    cells = [] if at_marking else cells_run()
    if private and not os.path.isfile(private):
        return _unchecked(answer, cells)
    if private:
        load_private(private)
    exercise = find(exercise_id)
    for sentence, is_needed in objections(cells, exercise.names, ruled_out(exercise)):
        if is_needed:
            message = f"{sentence} This answer needs that cell, so change it and run it again."
            conclude(Report(exercise, "wrong", message))
        print(f"Warning. {sentence} Once you have mended it, restart the kernel.")
    conclude(_report(exercise, answer, seed), partial_credit)


def _unchecked(answer: Sequence[Any], cells: list[str]) -> None:
    """What can be said of an answer to an exercise that only the instructor has."""
    for sentence, _ in objections(cells, (), ()):
        print(f"Warning. {sentence} Once you have mended it, restart the kernel.")
    if all(value is ... for value in answer):
        raise NotPassed("Not attempted. Replace the dots above and run both cells.")
    print("○ This exercise is your instructor's own. Your answer will be checked at marking.")
