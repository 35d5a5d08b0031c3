"""A right answer stays right in whichever container a student would naturally give it."""

from collections import OrderedDict, deque
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from types import MappingProxyType

import numpy as np
import pytest

from gcmc_teach.exercises import bank
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.kinds import Implement
from gcmc_teach.exercises.sources import load
from tests.exercises.credit import can_solve, released_answer, solve

EXERCISES = [
    exercise
    for module in bank.modules()
    for exercise in (*bank.exercises_of(module), *bank.credit_of(module))
    if can_solve(exercise) and not getattr(exercise, "run", None)
    # Its answer holds the constraint's own states, which are no longer those states as lists.
    if exercise.id != "sweep-down"
]


def is_flat(value):
    kinds = set(map(type, value))
    return len(kinds) == 1 and kinds <= {int, float, str}


def with_numpy(value):
    if type(value) in (bool, int, float):
        return np.array(value)[()]
    if type(value) is dict:
        return {key: with_numpy(item) for key, item in value.items()}
    if type(value) in (list, tuple, set, frozenset) and is_flat(value):
        return np.array(list(value))
    return type(value)(map(with_numpy, value)) if type(value) in (list, tuple) else value


def with_arrays_of_one_number(value):
    if type(value) is dict:
        return OrderedDict((key, with_arrays_of_one_number(item)) for key, item in value.items())
    return np.array(value) if type(value) in (bool, int, float) else with_numpy(value)


def with_the_standard_library(value):
    if type(value) is float and np.isfinite(value):
        return Fraction(value)
    if type(value) is dict:
        return MappingProxyType({k: with_the_standard_library(v) for k, v in value.items()})
    if type(value) in (list, tuple):
        return deque(map(with_the_standard_library, value))
    return dict.fromkeys(value).keys() if type(value) in (set, frozenset) else value


def with_lists(value):
    if type(value) is dict:
        return {key: with_lists(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return (tuple if type(value) is list else list)(map(with_lists, value))
    return list(value) if type(value) in (set, frozenset) else value


FORMS = [with_numpy, with_arrays_of_one_number, with_the_standard_library, with_lists]


@pytest.mark.parametrize("exercise", EXERCISES, ids=lambda exercise: exercise.id)
def test_right_answer_passes_in_other_forms(exercise):
    answers = load(exercise, solve(exercise, 0), 0)

    def function(form, *arguments):
        result = answers[0](*arguments)
        return form(list(result) if isinstance(result, Iterator) else result)

    if isinstance(exercise, Implement):
        cases = list(exercise.cases_for(0, 0))
        few = replace(exercise, cases=lambda _: cases[:: len(cases) // 5 + 1])
        reports = [run_check(few, [partial(function, form)], 0) for form in FORMS]
    else:
        reports = [run_check(exercise, list(map(form, answers)), 0) for form in FORMS]
    assert [report.details() for report in reports if not report.passed] == []


def test_a_series_serves_as_a_list_or_as_a_dict():
    pandas = pytest.importorskip("pandas")
    problem = bank.find("profits-from-a-table")
    (profits,) = released_answer(problem.id)
    assert run_check(problem, [pandas.Series(profits)], 0).passed
    assert run_check(bank.find("sa-another-obstacle"), [pandas.Series([0, 0, 1])]).passed
