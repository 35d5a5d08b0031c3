"""`gcmc-teach grade` on one class, in which each student does something else."""

import copy
import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from gcmc_teach.assignments.grading.results import read_results
from gcmc_teach.cli import main
from gcmc_teach.exercises import bank
from tests.assignments.small import (
    MINE,
    NUMBER,
    PLAN,
    PROOF,
    SEARCH,
    add_to_plan,
    mark_proof,
    right_answers,
    small_course,
    work_of,
)
from tests.assignments.support import (
    LESSON,
    NOTEBOOK,
    answered,
    cell,
    grade,
    hand_in,
    handout,
    make_course,
    marks,
    seeds,
    sheet,
)
from tests.exercises.support import NOTEBOOKS
from tests.promises.release import STORED

NOISE = """
import logging, sys
sys.tracebacklimit = 3
logging.basicConfig()
mine = holds_together
def holds_together(graph, chosen):
    logging.warning("a graph")
    return mine(graph, chosen)
"""
TROUBLE = [
    "import time\nhog = [b'x' * 10**8 for _ in range(23)]\ntime.sleep(600)",
    "import os\nos._exit(1)",
    "import shutil\nshutil.rmtree('../../../submitted')",
]
MARKED, WAITING, CHECK = "marked", "not yet marked", "to check"
EXPECTED = {
    "ada": ("11.0", WAITING),
    "bob": ("2.0", MARKED),
    "con": ("11.0", MARKED),
    "copier": ("1.0", CHECK),
    "typo": ("1.0", CHECK),
    "blank": ("0.0", MARKED),
    "broken": ("", "failed"),
    "absent": ("", "missing"),
    "lesson": ("1.0", CHECK),
    "trouble": ("11.0", MARKED),
    "needy": ("3.0", CHECK),
    "helped": ("11.0", MARKED),
    "below": ("11.0", WAITING),
    "elsewhere": ("11.0", WAITING),
    "photo": ("11.0", CHECK),
    "draft": ("11.0", MARKED),
    "unsure": ("11.0", CHECK),
    "loose": ("11.0", MARKED),
    "star": ("11.0", MARKED),
    "helper": ("11.0", MARKED),
    "timed": ("11.0", MARKED),
    "two-cells": ("11.0", MARKED),
    "typed": ("11.0", MARKED),
    "reassigned": ("11.0", MARKED),
    "no-tests": ("11.0", MARKED),
    "guesser": ("9.0", CHECK),
}


def insert(nb, after, *cells):
    place = nb.cells.index(cell(nb, after)) + 1
    nb.cells[place:place] = [new_code_cell(x) if isinstance(x, str) else x for x in cells]


def odd_notebooks(root):
    """The ways of writing a right answer that only running the notebook can follow."""
    names = ("star", "helper", "timed", "two-cells", "typed", "reassigned", "no-tests", "guesser")
    nbs = {name: work_of(root, name) for name in (*names, "below", "elsewhere", "trouble")}
    number, search = f"{NUMBER}-answer", f"{SEARCH}-answer"
    cell(nbs["star"], number).source += " * floor(1.5)"
    insert(nbs["star"], "student-id", "from math import *")
    solution = cell(nbs["helper"], search).source
    cell(nbs["helper"], search).source = "def holds_together(*given): return helper(*given)"
    insert(nbs["helper"], search, solution.replace("holds_together", "helper"))
    cell(nbs["timed"], search).source = f"%%time\n{solution}"
    name, right = cell(nbs["two-cells"], number).source.split(" = ")
    cell(nbs["two-cells"], number).source = f"{name} = {right} - 1"
    insert(nbs["two-cells"], number, f"{name} += 1")
    right = cell(nbs["typed"], number).source.split(" = ")[1]
    cell(nbs["typed"], number).source = f"{name} = ..."
    test = cell(nbs["typed"], f"{NUMBER}-test")
    test.source = test.source.replace(name, right)
    insert(nbs["reassigned"], f"{SEARCH}-test", f"{name} = holds_together = None")
    nbs["no-tests"].cells = [c for c in nbs["no-tests"].cells if not c.id.endswith("-test")]
    right = cell(nbs["guesser"], number).source.split(" = ")[1]
    cell(nbs["guesser"], number).source = f"{name} = -1"
    nbs["guesser"].cells.append(new_code_cell(f"visible_test({NUMBER!r}, {right})"))
    insert(nbs["below"], f"{PROOF}-answer", new_markdown_cell("The proof, below."))
    nbs["elsewhere"].cells.append(new_markdown_cell("The proof, at the end."))
    insert(nbs["trouble"], "student-id", *TROUBLE)
    return nbs


def the_lesson(root):
    lesson = nbformat.read(NOTEBOOKS / f"{LESSON}.ipynb", as_version=4)
    source = right_answers(handout(root, "lesson"))[SEARCH].replace("holds_together", "helper")
    first = next(c for c in lesson.cells if c.cell_type == "code")
    lesson.cells = [first, *(c for c in lesson.cells if c.id.startswith(SEARCH))]
    insert(lesson, f"{SEARCH}-prompt", source)
    return answered(lesson, {SEARCH: "def holds_together(*given): return helper(*given)"})


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    names = ["ada,=1+1", 'bob,"Ng, Bob"', *list(EXPECTED)[2:]]
    root = small_course(tmp_path_factory.mktemp("class") / "course [1]", names)
    for student, nb in odd_notebooks(root).items():
        hand_in(root, student, nb)
    ada = work_of(root, "ada", proof="My <b>proof</b>.")
    cell(ada, f"{SEARCH}-answer").source += NOISE
    hand_in(root, "ada", ada)
    hand_in(root, "stranger", ada)
    bob = answered(handout(root, "bob"), {MINE: "double, square = 2 * n, 0"})
    bob.cells += copy.deepcopy(bob.cells)
    hand_in(root, "Bob", bob, "assignment_01 (1).ipynb")
    hand_in(root, "_con", work_of(root, "con"))
    hand_in(root, "copier", work_of(root, "copier", typed="ada"))
    hand_in(root, "typo", work_of(root, "typo", typed="tpyo"))
    hand_in(root, "blank", handout(root, "blank", typed=""))
    hand_in(root, "broken", '{"cells": [')
    hand_in(root, "lesson", the_lesson(root), f"{LESSON}.ipynb")
    for student in ("needy", "helped"):
        nb = work_of(root, student)
        hand_in(root, student, answered(nb, {MINE: "from both import f\ndouble, square = f(n)"}))
    hand_in(root, "helped", "def f(n): return 2 * n, n * n", "both.py")
    hand_in(root, "photo", work_of(root, "photo"))
    hand_in(root, "photo", "a photograph", "proof.jpg")
    hand_in(root, "draft", work_of(root, "draft", SEARCH))
    hand_in(
        root, "unsure", answered(work_of(root, "unsure", SEARCH), {MINE: "double = square = 0"})
    )
    for student in ("draft", "unsure"):
        hand_in(root, student, work_of(root, student), "final.ipynb")
    hand_in(root, "loose", work_of(root, "loose"), "week one.ipynb", lesson=".")
    grade(root)
    return root


@pytest.fixture
def root(course, tmp_path):
    return shutil.copytree(course, tmp_path / "moved")


def page(root, student):
    return root / "feedback" / student / LESSON / "assignment_01.html"


def test_each_student_gets_their_own_outcome(course):
    found = marks({row["student_id"]: row for row in sheet(course)})
    assert found == EXPECTED | {"stranger": ("", "failed")}


@pytest.mark.parametrize(
    ("student", "phrase"),
    [
        ("bob", "^$"),
        ("draft", "^$"),
        ("copier", "the questions for the id 'ada'"),
        ("typo", "the questions for the id 'tpyo'"),
        ("broken", "not a readable notebook"),
        ("lesson", "is the lesson"),
        ("trouble", "cell 5 used over 2 GB of memory; cell 6 killed the kernel"),
        ("needy", "No module named 'both'"),
        ("photo", "may be in proof.jpg"),
        ("unsure", f"final.ipynb earns 11 and was marked, and {NOTEBOOK} earns 1"),
        ("guesser", "answered twice"),
        ("stranger", "not on the roster"),
    ],
)
def test_the_notes_say_what_happened(course, student, phrase):
    assert re.search(phrase, next(r["notes"] for r in sheet(course) if r["student_id"] == student))


def test_a_proof_in_a_new_cell_goes_to_the_marker(course):
    results = read_results(course, LESSON)
    assert results["below"].exercises[2].answer == "The proof, below."
    assert results["elsewhere"].exercises[2].answer.endswith("The proof, at the end.")


def test_the_import_sheets_hold_only_finished_marks(course):
    ada, bob, *_ = sheet(course)
    assert list(ada)[:11] == list(sheet(STORED / "course")[0])
    assert (ada["last_name"], ada["points_to_mark"], ada["max_score"]) == ("'=1+1", "3.0", "14.0")
    assert (bob["last_name"], bob["first_name"]) == ("Ng", "Bob")
    points, *canvas = sheet(course, "grades-canvas.csv")
    assert list(points) == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", LESSON]
    assert (points["Student"], points[LESSON]) == ("Points Possible", "14.0")
    finished = {student: score for student, (score, status) in EXPECTED.items() if status == MARKED}
    assert {row["SIS Login ID"]: row[LESSON] for row in canvas} == finished
    moodle = sheet(course, "grades-moodle.csv")
    assert moodle == [{"Student id": student, LESSON: x} for student, x in finished.items()]


def test_no_folder_has_a_name_that_windows_refuses(course):
    assert not [path for path in course.rglob("*") if path.name.split(".")[0].lower() == "con"]


def test_a_page_says_what_was_earned_and_why(course):
    text = page(course, "bob").read_text("utf-8")
    assert "<b>2</b> of 14 points" in text and "✓ double (25%)" in text and "✗ square" in text
    assert "Receipt" not in text and "assignment_01 (1)" not in text


def test_only_the_marker_sees_the_rubric_and_the_private_solution(course):
    marked = course / "autograded" / "ada" / LESSON / NOTEBOOK
    nbformat.validate(nbformat.read(marked, as_version=4))
    released = (course / "release" / LESSON / NOTEBOOK).read_text("utf-8")
    feedback = page(course, "ada").read_text("utf-8")
    assert "My &lt;b&gt;proof" in feedback and "not final" in feedback
    for words in ("Rubric", "Model answer"):
        assert words in marked.read_text("utf-8") and words not in feedback + released
    assert "# private" not in released + page(course, "bob").read_text("utf-8")


def test_a_wrong_answer_is_held_only_if_its_seed_draws_other_numbers(tmp_path):
    name = "hang-the-bags"
    root = make_course(tmp_path / "course", ["ada", "bob"], f"[01]\n{name} = 1")
    seed = seeds(handout(root, "ada"))[name]
    for student in ("ada", "bob"):
        nb = handout(root, student)
        wrong = ", ".join(["0"] * len(bank.find(name).names))
        cell(nb, f"{name}-test").source = f"visible_test({name!r}, {wrong}, seed={seed!r})"
        hand_in(root, student, nb)
    assert marks(grade(root)) == {"ada": ("0.0", MARKED), "bob": ("0.0", CHECK)}


def test_a_second_run_runs_nothing_and_keeps_hand_marks_and_an_edited_sheet(root, capsys):
    mark_proof(root, "ada", 2.5, "Nearly <all>.")
    (root / "grades.csv").write_text("my own notes")
    assert marks(grade(root))["ada"] == ("13.5", MARKED)
    assert "[1/" not in capsys.readouterr().out
    assert (root / "grades-kept-1.csv").read_text() == "my own notes"
    assert "Nearly &lt;all&gt;." in page(root, "ada").read_text("utf-8")


def test_new_points_keep_each_share(root):
    for home in (root / "submitted").iterdir():
        if home.name != "ada":
            shutil.rmtree(home)
    mark_proof(root, "ada", 1.5)
    (root / "course.toml").write_text(PLAN.replace("= 8", "= 16").replace("= 3", "= 6"))
    assert main(["assignments", str(root)]) == 0
    assert marks(grade(root))["ada"] == ("22.0", MARKED)


def test_work_that_is_removed_takes_its_mark_and_page_with_it(root):
    mark_proof(root, "ada", 3)
    (root / "submitted" / "ada").rename(root / "submitted" / "absent")
    found = marks(grade(root))
    assert (found["ada"], found["absent"]) == (("", "missing"), ("1.0", CHECK))
    assert not page(root, "ada").exists() and not (root / "autograded/ada" / LESSON).exists()
    (root / "submitted" / "absent").rename(root / "submitted" / "ada")
    found = marks(grade(root))
    assert (found["ada"], found["absent"]) == (("14.0", MARKED), ("", "missing"))


def test_a_proofs_mark_lasts_as_long_as_its_text(root):
    mark_proof(root, "ada", 1)
    hand_in(root, "ada", work_of(root, "ada", SEARCH, proof="My <b>proof</b>."))
    assert marks(grade(root))["ada"] == ("2.0", MARKED)
    hand_in(root, "ada", work_of(root, "ada", SEARCH, proof="A better proof."))
    assert marks(grade(root))["ada"] == ("1.0", WAITING)


def test_the_lecturer_settles_what_is_doubtful(root):
    rows = {row["student_id"]: row for row in sheet(root)}
    (accept,) = re.findall(r'accept = "\w+"', rows["unsure"]["notes"])
    settled = {
        "unsure": accept,
        "photo": accept,
        "typo": 'variant = "tpyo"',
        "absent": 'mark = 7\nreason = "ill"',
        "bob": 'mark = 4.5\nreason = "on appeal"',
    }
    entry = '[[exception]]\nstudent = "{}"\nassignment = 1\n{}\n'
    add_to_plan(root, "".join(entry.format(*pair) for pair in settled.items()))
    rows = grade(root)
    assert [marks(rows)[student] for student in settled] == [
        ("11.0", MARKED),
        ("11.0", CHECK),
        ("11.0", MARKED),
        ("7.0", MARKED),
        ("4.5", MARKED),
    ]
    assert (rows["bob"]["raw_score"], rows["bob"]["notes"]) == (
        "2.0",
        "mark set by hand: on appeal",
    )
    hand_in(root, "unsure", "{", "third.ipynb")
    assert grade(root)["unsure"]["status"] == CHECK


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [([".", "01_the_problm"], "did you mean 01_the_problem"), (["..", "1"], "is not a course")],
)
def test_a_wrong_name_is_explained(course, arguments, phrase, monkeypatch, capsys):
    monkeypatch.chdir(course)
    assert main(["grade", *arguments]) == 2
    assert phrase in capsys.readouterr().err
