"""What holds for every exercise in the bank. `-k <module>` selects one lesson."""

import ast
import copy
import json
import re

import nbformat
import pytest

from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import LESSON_SEED, Implement, Predict, Proof
from gcmc_teach.exercises.sync import KEY, sync_notebook
from gcmc_teach.syllabus import LESSONS
from tests.exercises.support import NOTEBOOKS, answers_for, attempt

#: These checks take seconds, so `make test` tries only two wrong answers to each.
SLOW = {"lp-constraints", "lp-build", "own-even-size", "own-no-loners", "end-to-end"}
EVERY, CHECKED, WRONG, RIGHT = [], [], [], []

for module in bank.modules():
    try:
        found, (wrong, right) = bank.exercises_of(module), answers_for(module)
    except Exception:  # test_lesson_has_enough reports it, and the other lessons still run.
        continue
    for exercise in (exercise for exercise in found if not exercise.for_credit):
        name = f"{module}-{exercise.id}"
        EVERY.append(pytest.param(exercise, id=name))
        if not isinstance(exercise, Proof):
            CHECKED.append(EVERY[-1])
        for i, (answer, fragment) in enumerate(wrong.get(exercise.id, [])):
            marks = [pytest.mark.sweep] * (exercise.id in SLOW and i > 1)
            WRONG.append(pytest.param(exercise, answer, fragment, id=f"{name}-{i}", marks=marks))
        for i, answer in enumerate(right.get(exercise.id, [])):
            RIGHT.append(pytest.param(exercise, answer, id=f"{name}-{i}"))


def notebook_of(module):
    path = NOTEBOOKS / f"{bank.lesson_in(module).stem}.ipynb"
    return nbformat.read(path, as_version=4)


def test_ids_are_unique():
    ids = [param.values[0].id for param in EVERY]
    assert sorted(ids) == sorted(set(ids))


@pytest.mark.parametrize("module", [lesson.module for lesson in LESSONS[1:]])
def test_lesson_has_enough(module):
    exercises = bank.exercises_of(module)
    wrong, right = answers_for(module)
    assert len(exercises) >= 4
    assert len({exercise.kind for exercise in exercises}) >= 3
    assert len({exercise.difficulty for exercise in exercises}) >= 2
    checked = {exercise.id for exercise in exercises if exercise.solution}
    assert {name for name in wrong if len(wrong[name]) >= 2} == checked, "two wrong answers each"
    assert right, "at least one other right answer"
    assert set(right) <= checked


@pytest.mark.parametrize("exercise", EVERY)
def test_texts_are_complete(exercise):
    assert exercise.hints
    for text in (exercise.prompt, exercise.explanation, *exercise.hints):
        assert exercise.fill(text)
        assert not re.search(r"[\a\b\f\r\t\v]", text), "LaTeX needs a raw string"
    assert "<<answer>>" not in exercise.prompt + exercise.stub + exercise.context


@pytest.mark.parametrize("exercise", [p for p in EVERY if isinstance(p.values[0], Proof)])
def test_proof_has_a_rubric_that_adds_up_to_its_points(exercise):
    assert len(exercise.rubric) >= 3
    assert sum(exercise.rubric.values()) == exercise.points


@pytest.mark.parametrize("exercise", [p for p in CHECKED if p.values[0].parts])
def test_parts_reward_a_slip_and_not_an_empty_answer(exercise):
    wrong, _ = answers_for(bank.locate(exercise.id)[0])
    assert any(0 < attempt(exercise, answer).share < 1 for answer, _ in wrong[exercise.id])
    for value in ("None", "True", "False", "[]", "[()]"):
        assert attempt(exercise, f"def {exercise.names[0]}(*_): return {value}").share == 0
    assert attempt(exercise, exercise.stub + "\npass").share == 0


@pytest.mark.parametrize("exercise", CHECKED)
@pytest.mark.parametrize("seeds", [[LESSON_SEED], pytest.param([1, 2], marks=pytest.mark.sweep)])
def test_solution_passes(exercise, seeds):
    for seed in seeds:
        report = attempt(exercise, exercise.solution, seed)
        assert report.passed, f"seed {seed}: {report.details()}"


@pytest.mark.parametrize("exercise", CHECKED)
def test_stub_does_not_pass(exercise):
    assert attempt(exercise, exercise.stub).status == "not attempted"
    if isinstance(exercise, Implement):
        for seed in (LESSON_SEED, 1, 2):
            touched = attempt(exercise, exercise.stub + "\npass", seed)
            assert not touched.passed, f"the cases of seed {seed} do not catch the stub"


@pytest.mark.parametrize("exercise", CHECKED)
def test_instances_follow_the_seed(exercise):
    assert len({exercise.fill(exercise.prompt, 7) for _ in range(2)}) == 1
    if isinstance(exercise, Predict) and exercise.instance:
        assert len({exercise.fill("<<answer>>", seed) for seed in range(8)}) > 1
        for seed in (LESSON_SEED, *range(8)):
            assert attempt(exercise, exercise.solution, seed).passed


@pytest.mark.parametrize(("exercise", "answer", "fragment"), WRONG)
def test_wrong_answer_fails_usefully(exercise, answer, fragment):
    report = attempt(exercise, answer)
    assert report.status in ("wrong", "error"), report.details()
    assert fragment and fragment in report.details()


@pytest.mark.parametrize(("exercise", "answer"), RIGHT)
def test_other_right_answer_passes(exercise, answer):
    report = attempt(exercise, answer)
    assert report.passed, report.details()


@pytest.mark.parametrize("module", bank.modules())
def test_notebook_is_in_sync(module):
    nb = notebook_of(module)
    marks = [cell.metadata[KEY] for cell in nb.cells if "role" in cell.metadata.get(KEY, {})]
    placed = [mark["exercise"] for mark in marks if mark["role"] == "prompt"]
    assert placed == [exercise.id for exercise in bank.exercises_of(module)]
    synced = copy.deepcopy(nb)
    sync_notebook(synced)
    assert synced == nb, "refresh the notebook"


@pytest.mark.parametrize("module", bank.modules())
def test_notebook_gives_nothing_away(module):
    nb = notebook_of(module)
    stored = json.dumps(nb.cells)
    for exercise in bank.exercises_of(module):
        for secret in (*exercise.hints, exercise.explanation, exercise.solution):
            assert not secret or json.dumps(exercise.fill(secret))[1:-1] not in stored
    for cell in nb.cells:
        if cell.metadata.get(KEY, {}).get("role") == "check":
            (output,) = cell.outputs
            assert "not attempted" in output.data["text/plain"]


def imported(source):
    """Each name that the source imports, with what it stands for."""
    return {
        (getattr(node, "module", None), alias.name, alias.asname)
        for node in ast.parse(source).body
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }


@pytest.mark.parametrize("exercise", CHECKED)
def test_notebook_has_made_the_preambles_imports(exercise):
    made = set()
    for cell in notebook_of(bank.locate(exercise.id)[0]).cells:
        if cell.id == f"{exercise.id}-answer":
            break
        if cell.cell_type == "code":
            made |= imported(re.sub(r"(?m)^%.*", "", cell.source))
    assert imported(exercise.fill(exercise.preamble)) <= made
