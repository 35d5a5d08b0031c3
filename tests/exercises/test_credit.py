"""What holds for every problem for credit. `-k <id>` selects one."""

import hashlib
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
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.kinds import Implement
from gcmc_teach.exercises.showing import show
from gcmc_teach.syllabus import LESSONS
from tests.exercises.credit import RELEASED, released_answer, solve
from tests.exercises.support import attempt
from tests.kernels import ROOT

PROBLEMS = [problem for lesson in LESSONS for problem in bank.credit_of(lesson.module)]
solved = cache(solve)


def every(problems):
    return pytest.mark.parametrize("problem", problems, ids=lambda problem: problem.id)


every_problem = every(PROBLEMS)
every_planted = every([problem for problem in PROBLEMS if problem.plant])
every_program = every([problem for problem in PROBLEMS if isinstance(problem, Implement)])


@pytest.mark.parametrize("lesson", LESSONS[1:11], ids=lambda lesson: lesson.stem)
def test_a_lesson_sets_one_problem_and_it_tests_one_of_its_aims(lesson):
    (problem,) = (problem for problem in bank.credit_of(lesson.module) if problem.aim)
    syllabus = (ROOT / "docs" / "syllabus.md").read_text("utf-8")
    (aims,) = re.findall(rf"(?m)^\| {re.escape(lesson.heading)} \| (.*) \|$", syllabus)
    assert problem.aim in aims.split("; ")
    assert problem.for_credit and len(problem.parts) >= 2
    assert problem.plant or isinstance(problem, Implement)


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_problem_keeps_its_variants_and_its_marks(name):
    problem = bank.find(name)
    blanks = " ".join(f"<<{key}>>" for key in sorted(problem.given(0)))
    text = "".join(problem.fill(blanks, seed) for seed in range(5))
    assert hashlib.sha256(text.encode()).hexdigest()[:8] == RELEASED[name]["variants"]
    if "answer" in RELEASED[name]:
        assert run_check(problem, released_answer(name), 0).passed
        assert not run_check(problem, released_answer(name), 1).passed


@every_planted
def test_the_planted_answer_passes_on_the_card_that_the_student_gets(problem):
    for seed in range(10):
        assert problem.given(card := problem.card(seed)) == problem.given(seed)
        report = attempt(problem, solved(problem, seed), card)
        assert report.passed, f"seed {seed}: {report.details()}"


@every_planted
def test_planting_again_from_the_card_does_not_give_the_answer(problem):
    for card in map(problem.card, range(3)):
        assert not attempt(problem, solve(problem, card), card).passed


@every_planted
def test_another_students_cell_earns_little(problem):
    pairs = list(permutations(range(4), 2))
    shares = [attempt(problem, solved(problem, friend), own).share for friend, own in pairs]
    assert max(shares) < 1
    assert sum(shares) / len(shares) <= 0.1


def looked_up(problem, seed, cases_of):
    """A function that knows the states of one variant's cases by heart."""
    table = {}
    for case in problem.cases_for(seed, cases_of):
        key = show([value for name, value in case.items() if name[0] != "_"], 10_000)
        state = None if case["_fault"] else case["_state"]
        assert table.setdefault(key, state) == state, "the arguments must settle the state"
    return lambda *arguments: table[show(list(arguments), 10_000)]


@every_program
def test_the_right_states_pass_but_not_on_hidden_cases_or_for_a_classmate(problem):
    assert run_check(problem, [looked_up(problem, 0, 0)], 0).passed
    assert run_check(problem, [looked_up(problem, 0, 0)], 0, [0, "hidden"]).share == 0
    assert run_check(problem, [looked_up(problem, 1, 0)], 0).share <= 0.1


@every_problem
def test_a_friends_general_code_would_read_the_friends_data(problem):
    """The preamble is a locked cell, which marking replaces with the student's own."""
    assert "<<" not in problem.preamble
    if isinstance(problem, Implement):
        assert problem.given(0).keys().isdisjoint(next(iter(problem.cases_for(0, 0))))


@every_problem
def test_the_student_sees_all_that_the_judge_is_given(problem):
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
