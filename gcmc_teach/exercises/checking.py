"""Run an answer against its exercise, and say what happened."""

import inspect
import io
import linecache
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import redirect_stdout
from dataclasses import replace
from types import FrameType
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.judging import Wrong, as_number, expect
from gcmc_teach.exercises.kinds import (
    LESSON_SEED,
    Case,
    Construct,
    Exercise,
    FindCounterexample,
    Implement,
    Predict,
)
from gcmc_teach.exercises.limits import Limits
from gcmc_teach.exercises.parts import Mark, Part
from gcmc_teach.exercises.report import Report
from gcmc_teach.exercises.showing import show
from gcmc_teach.exercises.sources import is_stub, load
from gcmc_teach.exercises.values import copied, plain


def run_check(
    exercise: Exercise,
    answers: Sequence[Any],
    seed: object = LESSON_SEED,
    case_seeds: Sequence[object] = (),
) -> Report:
    """Check an answer to the exercise as `seed` states it, on the cases of `case_seeds`."""
    answers = [plain(answer) for answer in answers]
    if not exercise.names:
        message = "Nothing can check a proof. Compare yours with the model answer."
        return Report(exercise, "not checked", message)
    if len(answers) != len(exercise.names):
        call = ", ".join([f'"{exercise.id}"', *exercise.names])
        raise InputError(f"this exercise is checked with check({call})")
    blank = [name for name, a in zip(exercise.names, answers, strict=True) if a is ...]
    if isinstance(exercise, Construct) and len(blank) < len(answers):
        return _check_parts(exercise, answers, exercise.given(seed))
    if blank:
        message = f"Replace the dots after `{blank[0]} =` and run both cells."
        return Report(exercise, "not attempted", message)
    if isinstance(exercise, Implement):
        if is_stub(exercise, answers, seed):
            return Report(exercise, "not attempted", "Edit the cell above and run both cells.")
        cases = (case for one in case_seeds or [seed] for case in exercise.cases_for(seed, one))
        return _check_code(exercise, answers, cases)
    if isinstance(exercise, Predict):
        return _check_number(exercise, answers[0], exercise.given(seed))
    assert isinstance(exercise, FindCounterexample)
    return _check_example(exercise, answers, exercise.given(seed))


def _check_number(exercise: Predict, answer: Any, given: Case) -> Report:
    """The right number stays unsaid: it is the whole solution."""
    try:
        number = as_number(answer)
    except Wrong as wrong:
        return Report(exercise, "wrong", str(wrong), got=show(answer))
    difference = number - float(exercise.value(**given))
    if abs(difference) <= exercise.tolerance:
        return Report(exercise, "passed", f"{show(answer)} is right.")
    message = f"{show(answer)} is too {'high' if difference > 0 else 'low'}."
    for mistake, advice in exercise.mistakes(**given).items():
        if abs(number - float(mistake)) <= exercise.tolerance:
            message += f" {advice}"
    return Report(exercise, "wrong", message)


def _check_example(exercise: FindCounterexample, answers: Sequence[Any], given: Case) -> Report:
    shown = {**given, **dict(zip(exercise.names, answers, strict=True))}
    try:
        exercise.judge(*map(copied, answers), **given)
    except Exception as error:
        return _failure(exercise, error, answers, shown)
    return Report(exercise, "passed", "That is a counterexample.")


def _check_parts(exercise: Construct, answers: Sequence[Any], given: Case) -> Report:
    marks = []
    for part in exercise.parts:
        assert part.judge
        try:
            part.judge(*map(copied, answers), **copied(dict(given)))
        except Exception as error:
            message = _failure(exercise, error, answers, {}).message
            marks.append(Mark(part.name, part.weight, False, message))
        else:
            marks.append(Mark(part.name, part.weight, True))
    if failed := [mark for mark in marks if not mark.passed]:
        return Report(exercise, "wrong", failed[0].message, parts=tuple(marks))
    return Report(exercise, "passed", "Every part is right.", parts=tuple(marks))


def _check_code(exercise: Implement, answers: Sequence[Any], cases: Iterable[Case]) -> Report:
    """Run the cases up to the first failure, and then those that can still decide a part."""
    for name, answer in zip(exercise.names, answers, strict=True):
        if not callable(answer):
            return Report(exercise, "wrong", f"Pass `{name}` itself to the check, not its result.")
    limits = Limits(exercise, answers)
    first: Report | None = None
    faults: dict[str, str] = {}
    tried: set[str] = set()
    count = 0
    for case in cases:
        count += 1
        alive = [part for part in exercise.parts if part.name not in faults]
        if first and not alive:
            break
        parts = [part for part in alive if part.when is None or part.when(**case)]
        if first and not parts:
            continue
        tried.update(part.name for part in parts)
        failures = _try_case(exercise, answers, case, limits, parts)
        if first is None and (first := failures.get(None)) is not None:
            first = replace(first, expected=first.expected or _one_right(exercise, case))
        faults |= {name: report.message for name, report in failures.items() if name}
    if first and exercise.parts:  # No part comes free, and only a right answer earns them all.
        faults |= {part.name: first.message for part in exercise.parts if part.name not in tried}
        faults = faults or {exercise.parts[-1].name: first.message}
    marks = tuple(
        Mark(part.name, part.weight, not (first and part.name in faults), faults.get(part.name, ""))
        for part in exercise.parts
    )
    passed = Report(exercise, "passed", f"Right on {count} instance{'s' * (count != 1)}.")
    return replace(first or passed, parts=marks)


def _try_case(
    exercise: Implement, answers: Sequence[Any], case: Case, limits: Limits, parts: Sequence[Part]
) -> dict[str | None, Report]:
    """The failures on one case, by the part's name, and under None for the whole exercise."""
    printed = io.StringIO()
    got: Any = ...
    failures: dict[str | None, Report] = {}
    try:
        with redirect_stdout(printed), limits.watch():
            got = _call(exercise, answers, case)
    except (Exception, SystemExit) as error:
        report = _failure(exercise, error, answers, case, ..., printed.getvalue())
        return dict.fromkeys([None, *(part.name for part in parts)], report)

    def whole(got: Any, **case: Any) -> None:
        if exercise.expected:
            expect(got, exercise.expected(**case))
        elif exercise.judge:
            exercise.judge(got, **case)

    for name, judge in [(None, whole), *((part.name, part.judge) for part in parts)]:
        try:
            if judge is None:
                failures[name] = failures[None]
            else:
                judge(got, **case)
        except (Exception, SystemExit) as error:
            failures[name] = _failure(exercise, error, answers, case, got, printed.getvalue())
        if not failures:  # A case that is wholly right is right in every part.
            break
    return failures


def _one_right(exercise: Implement, case: Case) -> str:
    """A result that would have passed. What `run` returns may mean nothing to the student."""
    if exercise.expected:
        return show(exercise.expected(**case))
    if exercise.run or exercise.for_credit or not exercise.solution:
        return ""
    ours = _call(exercise, load(exercise, exercise.solution), case)
    return f"for example, {show(ours)}"


def _call(exercise: Implement, answers: Sequence[Any], case: Case) -> Any:
    case = copied(_visible(case))
    if exercise.run:
        got = exercise.run(*answers, **case)
    else:
        try:
            inspect.signature(answers[0]).bind(*case.values())
        except TypeError:
            call = f"{exercise.names[0]}({', '.join(case)})"
            raise Wrong(f"The check calls `{call}`, and your parameters do not fit.") from None
        except ValueError:  # A built-in function need not have a signature.
            pass
        got = answers[0](*case.values())
    return plain(list(got) if isinstance(got, Iterator) else got)


def _visible(case: Case) -> dict[str, Any]:
    return {name: value for name, value in case.items() if not name.startswith("_")}


def _failure(
    exercise: Exercise,
    error: BaseException,
    answers: Sequence[Any],
    case: Case,
    got: Any = ...,
    printed: str = "",
) -> Report:
    if instance := getattr(error, "failing_instance", None):
        case, got = instance, ...
    about: dict[str, Any] = {"case": _visible(case), "printed": printed, "got": _text(got, show)}
    if isinstance(error, Wrong):
        about["got"] = _text(error.got) or about["got"]
        expected = _text(error.expected)
        return Report(
            exercise, "wrong", str(error), expected=expected, marked=error.marked, **about
        )
    summary = type(error).__name__ + (f": {error}" if str(error) else "")
    if lines := _own_lines(error, answers):
        return Report(exercise, "error", f"Your code raised {summary}", lines=lines, **about)
    if got is None:
        return Report(exercise, "wrong", "None came. Is a `return` missing?", **about)
    message = f"The answer is not in the form that the exercise asks for ({summary})."
    return Report(exercise, "wrong", message, **about)


def _text(value: Any, phrase: Any = str) -> str:
    if value is ...:
        return ""
    return phrase(value) if isinstance(value, str) else show(value)


def _own_lines(error: BaseException, answers: Sequence[Any]) -> tuple[str, ...]:
    """The last few frames of the traceback that are in the student's code."""
    modules = {"__main__", *(getattr(a, "__module__", None) for a in answers if callable(a))}

    def describe(frame: FrameType, number: int) -> str:
        line = linecache.getline(frame.f_code.co_filename, number).strip()
        return f"in {frame.f_code.co_name}, line {number}:  {line}"

    lines = [
        describe(frame, number)
        for frame, number in traceback.walk_tb(error.__traceback__)
        if frame.f_globals.get("__name__") in modules
    ]
    return tuple(dict.fromkeys(reversed(lines)))[:5][::-1]
