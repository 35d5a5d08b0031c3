"""What holds for every problem for credit. `-k <id>` selects one."""

import os
import re
import subprocess
import sys
from functools import cache
from itertools import permutations

import pytest

from gcmc_teach import exercises
from gcmc_teach.errors import InputError
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Implement
from gcmc_teach.syllabus import LESSONS
from tests.exercises.credit import solve
from tests.exercises.support import attempt

MODULES = [lesson.module for lesson in LESSONS[1:11]]
PROBLEMS = [problem for module in MODULES for problem in bank.credit_of(module)]
every_problem = pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.id)
solved = cache(solve)


@pytest.mark.parametrize("module", MODULES)
def test_lesson_has_two_problems_with_parts(module):
    problems = bank.credit_of(module)
    assert len(problems) >= 2
    assert all(p.for_credit and p.instance and len(p.parts) >= 2 for p in problems)
    assert all(bank.find(problem.id) is problem for problem in problems)


@every_problem
def test_every_variant_can_be_solved(problem):
    for seed in range(4 if isinstance(problem, Implement) else 20):
        report = attempt(problem, solved(problem, seed), seed)
        assert report.passed, f"seed {seed}: {report.details()}"


@every_problem
def test_another_students_cell_earns_little(problem):
    pairs = list(permutations(range(3 if isinstance(problem, Implement) else 4), 2))
    shares = [attempt(problem, solved(problem, friend), own).share for friend, own in pairs]
    assert max(shares) < 1
    assert sum(shares) / len(shares) <= 0.1


@every_problem
def test_a_friends_general_code_would_read_the_friends_data(problem):
    """The preamble is a locked cell, which marking replaces with the student's own."""
    assert "<<" not in problem.preamble
    if isinstance(problem, Implement):
        assert problem.given(0).keys().isdisjoint(next(iter(problem.cases_for(0, 0))))


@every_problem
def test_the_student_sees_all_that_the_solver_is_given(problem):
    assert set(re.findall(r"<<(\w+)>>", problem.prompt + problem.stub)) == set(problem.given(0))
    for text in (problem.context, problem.prompt, problem.stub, *problem.hints):
        assert not re.search(r"[\a\b\f\r\t\v]|<<|^    [A-Z]", problem.fill(text, 0), re.M)


@every_problem
def test_the_stub_and_empty_answers_earn_nothing(problem):
    assert attempt(problem, problem.stub, 0).status == "not attempted"
    for value in ("None", "0", "[]", "{}", "'ab'", "{'': 1}", "(set(), 0)", "(set(), set())"):
        source = problem.stub.replace("= ...", f"= {value}")
        report = attempt(problem, source.replace("raise NotImplementedError", f"return {value}"), 0)
        assert (report.status, report.share) == ("wrong", 0), value
        assert "Error" not in report.details(), value


@every_problem
def test_the_package_gives_no_solution(problem, capsys):
    assert not problem.solution and not problem.explanation
    exercises.solution(problem.id)
    assert "no worked solution" in capsys.readouterr().out
    with pytest.raises(InputError, match="no worked solution"):
        bank.reference(problem.id)


def test_a_variant_is_the_same_in_every_process():
    """Student and marker draw it separately, each with its own order of sets."""
    script = (
        "from gcmc_teach.exercises.bank import find\n"
        f"for e in map(find, {[problem.id for problem in PROBLEMS]}):\n"
        "    print(ascii([e.fill(e.prompt + e.stub, seed) for seed in range(3)]))"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": k}
        )
        for k in "12"
    )
    assert first == second and len(first.splitlines()) == len(PROBLEMS)
