"""What honest work, the package's solutions and a classmate's answers earn under `grade`."""

from collections import Counter

from nbgrader.api import Gradebook

from gcmc_teach.assignments.course_file import read_plan
from gcmc_teach.exercises.kinds import Proof
from tests.assignments.support import (
    LESSON,
    answered,
    hand_in,
    handout,
    make_course,
    revealed,
    run,
    solved,
)

KINDS = ("honest", "package", "classmate")


def shares(root, students):
    """For each kind of student, `students` tables of the share of a lesson's automatic points.

    The usual exercises and points of all ten lessons are set as one assignment, which spares nine
    kernels in ten.
    """
    plan = {
        exercise.id: (lesson.number, points)
        for lesson, chosen in read_plan(root, has_roster=True).items()
        for exercise, points in chosen.items()
        if not isinstance(exercise, Proof)
    }
    lines = [f"{name} = {points}" for name, (_, points) in plan.items()]
    names = {kind: [f"{kind}{i}" for i in range(students)] for kind in KINDS}
    make_course(root, sum(names.values(), []), "\n".join(["[01]", *lines]))
    for honest, package, classmate in zip(*names.values(), strict=True):
        answers, own = solved(handout(root, honest)), handout(root, package)
        hand_in(root, honest, answered(handout(root, honest), answers))
        hand_in(root, package, answered(own, revealed(own)))
        hand_in(root, classmate, answered(handout(root, classmate), answers))
    run(root, "gcmc_teach", "grade", ".", LESSON)

    def table(book, student):
        earned, possible = Counter(), Counter()
        for name, (number, points) in plan.items():
            grade = book.find_grade(f"{name}-test", "assignment_01", LESSON, student)
            earned[number] += grade.auto_score
            possible[number] += points
        return {number: earned[number] / possible[number] for number in possible} | {
            "all": earned.total() / possible.total()
        }

    with Gradebook(f"sqlite:///{root / 'gradebook.db'}", "gcmc") as book:
        return {kind: [table(book, student) for student in names[kind]] for kind in KINDS}
