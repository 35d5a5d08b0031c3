"""The hidden test of an assignment.

A test cell runs this file with `runpy`, and the file imports the checker anew. So whatever
earlier cells have assigned to the names of the checker has no part in the verdict.
"""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr
from io import StringIO
from typing import Any

from gcmc_teach.assignments.visible import report_listeners
from gcmc_teach.syllabus import is_checker

__all__ = ["hidden_test"]


def receipt(exercise_id: str) -> str:
    """The line that a test cell without a token must print to earn its marks."""
    return f"The hidden tests of {exercise_id} passed."


def share_earned(exercise_id: str, test: str, printed: str) -> float:
    """The share of the points for which the test cell with this source has printed a receipt."""
    if token := re.search(r"""\btoken=["'](\w+)""", test):
        stated = re.search(rf"Receipt {token[1]}: this answer earns ([\d.]+)%", printed)
        return min(float(stated[1]) / 100, 1.0) if stated else 0.0
    return float(receipt(exercise_id) in printed)


def _unload() -> dict[str, Any]:
    """Forget the checker's modules, also in their packages, where `from a import b` looks first."""
    modules = {name: sys.modules.pop(name) for name in list(sys.modules) if is_checker(name)}
    for package, _, module in (name.rpartition(".") for name in modules):
        if package in sys.modules:
            vars(sys.modules[package]).pop(module, None)
    return modules


@contextmanager
def _fresh_imports() -> Iterator[None]:
    modules = _unload()
    try:
        yield
    finally:
        _unload()
        sys.modules.update(modules)
        for name, module in modules.items():
            package, _, last = name.rpartition(".")
            if package in sys.modules and not is_checker(package):
                setattr(sys.modules[package], last, module)


def hidden_test(
    exercise_id: str, *answer: Any, seed: str, case_seeds: Sequence[str], token: str = ""
) -> None:
    """Mark an answer, and print the receipt that `guards.RequireReceipts` looks for.

    Parameters
    ----------
    exercise_id : str
        The exercise.
    *answer
        The values of the names that the exercise asks for.
    seed : str
        The seed of the question.
    case_seeds : sequence of str
        The seeds of the instances on which code is run.
    token : str, optional
        A word that the student has not seen. With it, the receipt states the share of the points
        that the answer earns. Without it, an answer earns all or nothing.

    Raises
    ------
    AssertionError
        Unless the answer is wholly right.
    """
    with _fresh_imports(), redirect_stderr(StringIO()):
        from gcmc_teach.assignments.visible import conclude
        from gcmc_teach.exercises.bank import find
        from gcmc_teach.exercises.checking import run_check

        report = run_check(find(exercise_id), answer, seed, case_seeds)
        for listener in report_listeners:
            listener(report)
        if token:
            print(f"Receipt {token}: this answer earns {100 * report.share:g}% of the points.")
        if token or not report.passed:
            conclude(report)
    if not token:
        print(receipt(exercise_id))
