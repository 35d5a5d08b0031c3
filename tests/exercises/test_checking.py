"""What a student sees from check, hint and solution."""

import dataclasses
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from gcmc_teach import InputError, exercises
from gcmc_teach.exercises.authoring import Wrong, expect, reference
from gcmc_teach.exercises.checking import run_check
from tests.exercises.samples import COMPLETE, LEAVING, MAXIMAL, NOT_A_COVER, SAMPLES
from tests.exercises.support import attempt, edit

pytestmark = pytest.mark.usefixtures("sample_bank")


@pytest.fixture
def run_cell(monkeypatch):
    """Runs a cell in a real IPython shell, and returns what it displayed."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))

    def run(source):
        with capture_output() as captured:
            shell.run_cell(source).raise_error()
        return [output.data for output in captured.outputs]

    run("from gcmc_teach import exercises\nimport networkx as nx")
    yield run
    InteractiveShell.clear_instance()


@pytest.mark.parametrize("exercise", SAMPLES[:4], ids=repr)
def test_in_a_notebook_the_stub_is_not_attempted_and_the_solution_passes(exercise, run_cell):
    call = f'exercises.check("{exercise.id}", {", ".join(exercise.names)})'
    for source, verdict in [(exercise.stub, "not attempted"), (exercise.solution, "passed")]:
        run_cell(exercise.fill(source) + "  # a comment changes nothing")
        (shown,) = run_cell(call)
        assert verdict in shown["text/plain"]
        assert verdict in shown["text/html"]


def test_showing_the_solution_leaves_the_students_function(run_cell):
    run_cell("def maximal(graph): return 'mine'")
    (shown,) = run_cell('exercises.solution("sample-maximal")\nassert maximal(0) == "mine"')
    assert MAXIMAL.solution in shown["text/markdown"]
    assert MAXIMAL.explanation in shown["text/markdown"]


def test_hints_come_one_at_a_time(capsys):
    seen = []
    for _ in range(3):
        exercises.hint("sample-maximal")
        out = capsys.readouterr().out
        seen.append([hint in out for hint in MAXIMAL.hints])
    assert seen == [[True, False], [True, True], [True, True]]
    exercises.hint("sample-maximal", 2)
    assert MAXIMAL.hints[0] not in capsys.readouterr().out
    with pytest.raises(InputError, match="from 1 to 2"):
        exercises.hint("sample-maximal", 3)


def test_a_proof_is_not_said_to_pass(capsys):
    exercises.check("sample-complement", "Obvious.")
    assert "not checked" in capsys.readouterr().out


def test_a_wrong_call_names_the_cause():
    with pytest.raises(InputError, match="did you mean 'sample-maximal'"):
        exercises.check("sample-maximl", len)
    with pytest.raises(InputError, match='"sample-not-a-cover", my_graph, my_set'):
        exercises.check("sample-not-a-cover", 1)
    with pytest.raises(InputError, match="id, in quotes"):
        exercises.check(len)


def test_a_failure_shows_the_smallest_instance_drawn():
    report = attempt(LEAVING, edit("!=", ">"))
    assert list(report.case["graph"].edges) == [(0, 1)]
    assert (report.case["chosen"], report.expected, report.got) == ({1}, "1", "0")
    assert "data:image/png" in report._repr_html_()


def test_a_failure_has_an_expected_result_even_if_the_judge_names_none():
    assert attempt(MAXIMAL, "def maximal(graph): return set(graph)").expected == "for example, {0}"
    assert attempt(LEAVING, "def leaving(graph, chosen): return 1 / 0").expected == "0"


def test_an_exception_is_shown_at_the_students_lines_alone():
    report = attempt(
        MAXIMAL,
        """
        def neighbours(graph):
            return graph.neighbors("<b>")

        def maximal(graph):
            return neighbours(graph)
        """,
    )
    assert report.status == "error"
    assert "NetworkXError" in report.message
    assert report.lines == (
        "in maximal, line 5:  return neighbours(graph)",
        'in neighbours, line 2:  return graph.neighbors("<b>")',
    )
    assert "&lt;b&gt;" in report._repr_html_()


@pytest.mark.parametrize(
    ("body", "fragment"),
    [
        ("pass", "`return` missing"),
        ("return 3", "Expected a set, but a value of type int"),
        ("return {}", "empty dict"),
        ("return {'x'}", "not among {0}"),
        ("return [{}]", "cannot be in one"),
        ("yield 1 / 0", "ZeroDivisionError"),
        ("return maximal(graph)", "RecursionError"),
        ("raise SystemExit", "SystemExit"),
        ("graph.clear_edges(); return set(graph)", "Both ends"),
        ("print(len(graph)); return set(graph)", "printed: 2"),
        ("import networkx; return networkx.maximal_independent_set(graph)", "set for you"),
    ],
)
def test_a_bad_function_gets_a_short_useful_message(body, fragment, capsys):
    report = attempt(MAXIMAL, f"def maximal(graph): {body}")
    assert not report.passed
    assert fragment in report.details()
    assert len(report.details()) < 400
    assert not capsys.readouterr().out


@pytest.mark.parametrize(
    ("exercise", "source", "fragment"),
    [
        (MAXIMAL, "maximal = {0}", "itself"),
        (MAXIMAL, "def maximal(): pass", "`maximal(graph)`"),
        (LEAVING, "from networkx import cut_size as leaving", "uses networkx.cut_size"),
        (COMPLETE, "largest_cut = '132'", "type str"),
        (COMPLETE, "largest_cut = float('nan')", "finite"),
        (COMPLETE, "largest_cut = 253", "too high. That counts the pairs on one side"),
        (NOT_A_COVER, "my_graph = [(0, 1)]; my_set = {0}", "networkx graph"),
        (NOT_A_COVER, "my_graph = nx.path_graph(99); my_set = {0}", "at most 12"),
    ],
)
def test_an_answer_of_the_wrong_shape(exercise, source, fragment):
    report = attempt(exercise, source)
    assert report.status == "wrong"
    assert fragment in repr(report)
    assert "not yet right" in report._repr_html_()


def test_a_wrong_prediction_is_not_told_the_number():
    assert COMPLETE.fill("<<answer>>") not in repr(attempt(COMPLETE, "largest_cut = 1"))


def test_an_interrupt_gets_through_and_leaves_no_trace_function():
    before = sys.gettrace()
    with pytest.raises(KeyboardInterrupt):
        attempt(MAXIMAL, "def maximal(graph): raise KeyboardInterrupt")
    assert sys.gettrace() is before


def test_the_worked_solution_is_off_limits_however_it_is_reached():
    assert "worked solution" in run_check(MAXIMAL, [reference(MAXIMAL.id)]).message
    wrapped = f"""
        from gcmc_teach.exercises import bank
        def maximal(graph): return bank.reference("{MAXIMAL.id}")(graph)
    """
    assert "worked solution" in attempt(MAXIMAL, wrapped).message


def test_a_part_that_the_check_hands_over_is_allowed():
    closing = dataclasses.replace(
        LEAVING, id="closing", run=lambda answer, **case: answer(reference(LEAVING.id), **case)
    )
    assert attempt(closing, "def leaving(part, graph, chosen): return part(graph, chosen)").passed


@pytest.mark.parametrize(
    ("got", "expected"),
    [
        (np.float64(0.1) + 0.2, Fraction(3, 10)),
        (np.True_, True),
        (np.array([1, 2]), (1, 2)),
        ([{1}, set()], {frozenset({1}), frozenset()}),
        (nx.path_graph(2).nodes, {0, 1}),
        (None, None),
    ],
)
def test_expect_accepts_equivalent_forms(got, expected):
    assert expect(got, expected) is None


@pytest.mark.parametrize(
    ("got", "expected", "fragment"),
    [
        ({1, 3}, {1, 2}, "Missing: {2}. Should not be there: {3}."),
        ({"a": [1, 5]}, {"a": [1, 2]}, "At the key 'a': At position 1: 5 is too high"),
        ({}, {"a": 1}, "Among the keys: Missing"),
        (None, False, "True or False"),
        (True, 1, "a number"),
        ([1], [1, 2], "2 items"),
        (0, None, "should be None"),
    ],
)
def test_expect_names_the_first_difference(got, expected, fragment):
    with pytest.raises(Wrong) as caught:
        expect(got, expected)
    assert fragment in str(caught.value)
