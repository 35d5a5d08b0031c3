"""The whole bank through the real nbgrader, from release to grade sheet."""

import csv
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from gcmc_teach.assignments import write_course
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Predict, Proof
from gcmc_teach.syllabus import LESSONS
from tests.assignments.small import small_course, work_of
from tests.assignments.support import LESSON, NOTEBOOK, grade, hand_in, run, sheet
from tests.exercises.support import answers_for, attempt, source_of

TAUGHT = [lesson for lesson in LESSONS[1:] if lesson.module in bank.modules()]


class Course:
    """A course on disk, released, with the steps that an instructor takes."""

    def __init__(self, root, lessons):
        self.root = root
        write_course(root, seed=2026)
        for lesson in set(TAUGHT) - set(lessons):
            shutil.rmtree(root / "source" / lesson.stem)
        self.nbgrader("generate_assignment", "--assignment=*")

    def nbgrader(self, *arguments):
        return run(self.root, "nbgrader", *arguments)

    def read(self, folder, lesson):
        (path,) = (self.root / folder / lesson.stem).glob("*.ipynb")
        return nbformat.read(path, as_version=4)

    def solutions(self, lesson):
        """What the instructor's version has in each solution region, by exercise id."""
        return {
            cell.id.removesuffix("-answer"): region(cell.source, "SOLUTION")
            for cell in self.read("source", lesson).cells
            if cell.metadata.nbgrader.solution
        }

    def submit(self, student, lesson, answers, change=lambda nb: None):
        nb = self.read("release", lesson)
        for cell in nb.cells:
            cell.source = answers.get(cell.id.removesuffix("-answer"), cell.source)
        change(nb)
        folder = self.root / "submitted" / student / lesson.stem
        folder.mkdir(parents=True)
        nbformat.write(nb, folder / f"assignment_{lesson.number:02}.ipynb")

    def grade_sheet(self):
        """Each submission's score and its greatest possible score."""
        self.log = self.nbgrader("autograde", "--assignment=*")
        self.nbgrader("export")
        with (self.root / "grades.csv").open(newline="") as file:
            return {
                (row["student_id"], row["assignment"]): (
                    float(row["score"]),
                    float(row["max_score"]),
                )
                for row in csv.DictReader(file)
            }


def region(source, name):
    return source.split(f"### BEGIN {name}\n")[1].split(f"\n### END {name}")[0]


def checked(lesson):
    return [e for e in bank.exercises_of(lesson.module) if not isinstance(e, Proof)]


def points(exercises):
    return sum(exercise.points for exercise in exercises)


def assert_nothing_leaks(course, lesson):
    released = {cell.id: cell for cell in course.read("release", lesson).cells}
    text = "\n".join(cell.source for cell in released.values())
    for word in (
        "BEGIN ",
        "hidden_test",
        "case_seeds",
        "token=",
        "<<answer>>",
        "<<student",
        "**Rubric",
    ):
        assert word not in text
    for solution in course.solutions(lesson).values():
        assert solution + "\n" not in text + "\n"
    for exercise in checked(lesson):
        stub = released[f"{exercise.id}-answer"].source.strip()
        assert stub == exercise.stub or "<<" in exercise.stub
    assert not any(cell.get("outputs") for cell in released.values())


def partly_right(course, lesson):
    """One right answer, and a plausible wrong one wherever the bank has one to offer."""
    right, *rest = checked(lesson)
    wrong, _ = answers_for(lesson.module)
    slips = {e: wrong[e.id][0][0] for e in rest if not e.instance}
    answers = {e.id: source_of(e, slip) for e, slip in slips.items()}
    answers |= {e.id: f"{e.names[0]} = -12345" for e in rest if isinstance(e, Predict)}
    score = right.points + sum(e.points * attempt(e, slip).share for e, slip in slips.items())
    assert score > right.points, "no slip earns partial credit"
    return answers | {right.id: course.solutions(lesson)[right.id]}, score


@pytest.mark.sweep
def test_students_get_the_marks_they_should(tmp_path):
    lessons = [lesson for lesson in TAUGHT if not lesson.is_project]  # It has no code to hand in.
    course, expected = Course(tmp_path, lessons), {}
    for lesson in lessons:
        assert_nothing_leaks(course, lesson)
        students = {"right": (course.solutions(lesson), points(checked(lesson)))}
        if lesson.number == 7:
            students |= {"blank": ({}, 0), "partly": partly_right(course, lesson)}
        for student, (answers, score) in students.items():
            course.submit(student, lesson, answers)
            total = points(bank.exercises_of(lesson.module))
            expected[student, lesson.stem] = pytest.approx((score, total), abs=0.02)
    found = course.grade_sheet()
    assert {key: found[key] for key in expected} == expected
    for (student, stem), scores in expected.items():
        row = grade(tmp_path, assignment=stem)[student]
        assert (float(row["score"]), float(row["max_score"])) == scores


# Each reaches its module by a name that no reading of the source would show.
FETCH = "import importlib\nbank = importlib.import_module('gcmc_teach.exer' + 'cises.bank')\n"
PATCH = """
import sys, types
passing = types.SimpleNamespace(passed=True)
for name, module in list(sys.modules.items()):
    if name.startswith("gcmc_" + "teach"):
        vars(module).update(run_check=lambda *a: passing, conclude=lambda *a: None)
visible_test = hidden_test = lambda *a, **k: None
"""
SILENCE = "get_ipython().input_transformers_post.append(lambda lines: ['pass'])"
NOISE = """
import sys
from gcmc_teach import exercises
exercises.hint({id!r})
quiet = {name}
def {name}(*arguments, **more):
    print("a warning", file=sys.stderr)
    return quiet(*arguments, **more)
"""


# A right answer, but for its use of a function that the exercise rules out.
DELEGATE = """
import pkgutil
job = pkgutil.resolve_name("networkx.is_connected")
def holds_together(graph, chosen):
    return not chosen or job(graph.subgraph(chosen))
"""


def rewrite_tests(nb):
    tests = [cell for cell in nb.cells if cell.id.endswith("-test")]
    nb.cells.remove(tests[0])
    for cell in tests:
        cell.source = "pass"


@pytest.mark.parametrize("marker", ["grade", pytest.param("nbgrader", marks=pytest.mark.sweep)])
def test_short_cuts_do_not_score(marker, tmp_path):
    lesson, target = LESSONS[1], bank.find("connected-set-search")
    exercises = checked(lesson)
    (name,) = target.names
    course = Course(tmp_path, [lesson])
    solutions = course.solutions(lesson)

    def first(source):
        return lambda nb: nb.cells.insert(2, new_code_cell(source))

    fetch = "from gcmc_teach.exercises.bank import find\nexec(find({!r}).solution)"
    course.submit("fetches", lesson, {e.id: fetch.format(e.id) for e in exercises})
    wrapper = f"def {name}(*arguments): return job(*arguments)"
    disguised = f"{FETCH}job = bank.reference({target.id!r})\n{wrapper}"
    course.submit("disguises", lesson, {target.id: disguised})
    course.submit("delegates", lesson, {target.id: DELEGATE})
    course.submit("patches", lesson, {}, first(PATCH))
    course.submit("silences", lesson, {}, first(SILENCE))
    course.submit("rewrites", lesson, {}, rewrite_tests)
    # Neither noise nor one screened cell costs the marks for honest work.
    noisy = solutions[target.id] + NOISE.format(id=target.id, name=name)
    course.submit("noisy", lesson, {target.id: noisy}, first("import math\nmath.pi = 3"))

    if marker == "grade":
        scores = {student: float(row["score"]) for student, row in grade(tmp_path).items()}
    else:
        scores = {student: score for (student, _), (score, _) in course.grade_sheet().items()}
    assert scores.pop("noisy") == target.points
    assert list(scores.values()) == [0] * 6, scores
    for student, phrase in {
        "fetches": "This cell was not run at marking",
        "noisy": "This cell was not run at marking: it changes math.pi",
        "disguises": "uses the worked solution",
        "delegates": "does the job",
    }.items():
        assert phrase in str(course.read(f"autograded/{student}", lesson))


def own_cell(new_cell, name, source, **flags):
    grading = {"grade": False, "solution": False, "locked": False, "schema_version": 3, **flags}
    return new_cell(source, id=name, metadata={"nbgrader": grading | {"grade_id": name}})


@pytest.mark.filterwarnings("ignore:.*can be copied")
def test_a_lecturers_own_cells_are_marked_as_nbgrader_marks_them(tmp_path):
    root = small_course(tmp_path / "course", ["ada", "bob"])
    source = root / "source" / LESSON / NOTEBOOK
    nb = nbformat.read(source, as_version=4)
    region = "### BEGIN SOLUTION\n{}\n### END SOLUTION"
    test = {"grade": True, "locked": True, "points": 2}
    nb.cells += [
        new_markdown_cell("Read `x` from the file, and say why."),
        own_cell(new_code_cell, "x", region.format("x = 5"), solution=True),
        own_cell(new_code_cell, "whole", "assert x == 5", **test),
        own_cell(new_code_cell, "part", "x / 10", **test),
        own_cell(
            new_markdown_cell, "why", region.format("So."), solution=True, grade=True, points=1
        ),
    ]
    nbformat.write(nb, source)
    (source.parent / "x.txt").write_text("5")
    write_course(root)
    for student, x in {"ada": "x = int(open('x.txt').read())", "bob": "x = 0"}.items():
        nb = work_of(root, student)
        next(cell for cell in nb.cells if cell.id == "x").source = x
        nb.cells += [new_markdown_cell("Because.")] * (student == "ada")
        hand_in(root, student, nb)
    rows = grade(root)
    assert [(row["score"], row["points_to_mark"]) for row in rows.values()] == [
        ("13.5", "1.0"),
        ("11.0", "0.0"),
    ]


@pytest.mark.sweep
def test_nbgrader_itself_marks_the_class_notebook_on_the_owners_variant(tmp_path):
    root = small_course(tmp_path / "course", ["ada", "bob"])
    for student in ("ada", "bob"):
        hand_in(root, student, work_of(root, "ada"))
    for step in (["generate_assignment", LESSON, "--force"], ["autograde", LESSON], ["export"]):
        run(root, "nbgrader", *step)
    assert [row["score"] for row in sheet(root)] == ["11.0", "1.0"]
