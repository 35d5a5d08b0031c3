"""A small course that is quick to mark: a number, a function, a proof and a private problem."""

import warnings

from nbgrader.api import Gradebook

from gcmc_teach.assignments.grading.gradebook import mark_by_hand
from gcmc_teach.exercises import bank
from tests.assignments.support import LESSON, answered, handout, make_course, seeds

PRIVATE = """
from gcmc_teach.exercises.authoring import Construct, Part, expect

MINE = Construct(
    id="double-and-square", title="Mine", difficulty=1, hints=[], for_credit=True,
    instance=lambda rng: {"n": rng.randrange(10**6)},
    prompt="Double and square n.", preamble="n = <<n>>", stub="double = ...\\nsquare = ...",
    solution="double, square = 2 * <<n>>, <<n>> ** 2  # private",
    parts=[
        Part("double", 1, judge=lambda double, square, n: expect(double, 2 * n)),
        Part("square", 3, judge=lambda double, square, n: expect(square, n * n)),
    ],
)
"""
NUMBER, SEARCH, PROOF, MINE = (
    "cut-by-hand",
    "connected-set-search",
    "hard-on-a-star",
    "double-and-square",
)
PLAN = f'private = ["mine.py"]\n[01]\n{NUMBER} = 2\n{SEARCH} = 1\n{PROOF} = 3\n{MINE} = 8\n'


def small_course(root, students):
    root.mkdir(parents=True)
    (root / "mine.py").write_text(PRIVATE)
    with warnings.catch_warnings(action="ignore"):  # Much of so small a course can be copied.
        return make_course(root, students, PLAN)


def right_answers(nb):
    """Each is typed out, so it is right for this notebook's id alone. They are worth 11 points."""
    return {
        name: bank.find(name).fill(bank.find(name).solution, s) for name, s in seeds(nb).items()
    }


def work_of(root, student, *names, proof="", typed=None):
    """The student's notebook, with these exercises answered rightly, or else all three."""
    nb = handout(root, student, typed=typed)
    chosen = {name: text for name, text in right_answers(nb).items() if name in names or not names}
    return answered(nb, chosen | ({PROOF: proof} if proof else {}))


def mark_proof(root, student, points, comment=""):
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}", "gcmc") as book:
        mark_by_hand(book, LESSON, student, "assignment_01", f"{PROOF}-answer", points, comment)


def add_to_plan(root, text):
    (root / "course.toml").write_text(f"{PLAN}\n{text}", encoding="utf-8")
