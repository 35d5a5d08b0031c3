"""The lecturer has a solution for each student's variant, and the student's notebook has none."""

import base64
import re
import zlib

import pytest

from gcmc_teach import exercises
from gcmc_teach.assignments import methods
from gcmc_teach.assignments.course_file import read_plan
from gcmc_teach.assignments.roster import stored_roster
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Proof
from tests.assignments.support import LESSON, answered, grade, hand_in, handout, make_course
from tests.kernels import NOTEBOOKS

PLAN = "[01]\nprice-to-order = 20\n[project]\n"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return make_course(tmp_path_factory.mktemp("solutions") / "course", ["ada", "ben"], PLAN)


def page(course, student, stem):
    return (course / "solutions" / student / f"{stem}.md").read_text("utf-8")


def test_a_students_solution_earns_their_marks_and_not_a_classmates(course):
    (code,) = re.findall(r"(?s)```python\n(.*?)```", page(course, "ada", LESSON))
    for student in ("ada", "ben"):
        hand_in(course, student, answered(handout(course, student), {"price-to-order": code}))
    assert {name: float(row["score"]) for name, row in grade(course).items()} == {
        "ada": 20,
        "ben": 0,
    }


def test_the_notebook_does_not_hold_the_seed_of_the_planted_answer(course):
    text = "\n".join(cell.source for cell in handout(course, "ada").cells)
    (packed,) = re.findall(r'(?s)load\("""(.*?)"""', text)
    text += zlib.decompress(base64.decodebytes(packed.encode())).decode()
    variant = stored_roster(course).variant("ada")
    assert variant.seed("price-to-order") in text
    assert variant.drawn_from("price-to-order") not in text


def test_a_project_is_solved_for_its_own_constraint(course):
    for student in ("ada", "ben"):
        variant = stored_roster(course).variant(student)
        (seed,) = {variant.seed(e.id) for e in bank.exercises_of("project") if e.for_credit}
        rule = bank.find("project-steps").given(seed)["rule"]
        assert rule.statement() in (text := page(course, student, "project"))
        assert text.count(rule.demand()) >= 3 and f'Program("{seed}")' in text


def test_every_exercise_of_a_usual_course_has_a_solution(tmp_path):
    for points in read_plan(tmp_path, has_roster=True).values():
        for exercise in points:
            words = exercise.explanation or methods.method(exercise, exercise.card(0))
            assert words and "<<" not in exercise.fill(words, 0), exercise.id


def test_students_are_shown_no_rubric(course, capsys):
    proofs = [e for m in bank.modules() for e in bank.exercises_of(m) if isinstance(e, Proof)]
    for proof in proofs:
        exercises.solution(proof.id)
    files = [*NOTEBOOKS.glob("*.ipynb"), *course.glob("release/*/*.ipynb")]
    seen = capsys.readouterr().out + "".join(path.read_text("utf-8") for path in files)
    assert len(proofs) > 10 and "A model answer" in seen
    assert [step for proof in proofs for step in proof.rubric if step in seen] == []
