"""A course that an earlier release wrote keeps its variants, submissions and marks."""

import json
import shutil
import sqlite3
from contextlib import closing

import nbformat
import pytest

from gcmc_teach.assignments import my_variant, write_course
from gcmc_teach.assignments.grading.marking import Marking
from gcmc_teach.assignments.roster import stored_roster
from gcmc_teach.exercises.bank import find
from gcmc_teach.runtime.digest import digest
from tests.assignments.platforms import zip_at
from tests.assignments.support import LESSON, NOTEBOOK, answered, cell, grade, handout, marks, sheet
from tests.promises.release import STORED

OLD = STORED / "ea7a462"


def opened(stored, tmp_path):
    root = shutil.copytree(stored, tmp_path / "course")
    with closing(sqlite3.connect(root / "gradebook.db")) as book:
        book.executescript((root / "gradebook.sql").read_text("utf-8"))
    return root


def test_students_json_implies_the_same_variant_of_every_exercise():
    roster = stored_roster(OLD / "course")
    for name, stored in json.loads((OLD / "variants.json").read_bytes()).items():
        blanks = " ".join(f"<<{blank}>>" for blank in stored.pop("blanks"))
        for student, expected in stored.items():
            variant = roster.variant(student)
            values = digest(find(name).fill(blanks, variant.seed(name)), 8)
            assert [variant.drawn_from(name), values] == expected, name


def test_the_marks_of_ea7a462_stand_before_and_after_marking_again(tmp_path):
    root = opened(OLD / "course", tmp_path)
    assert [(row.score, row.status) for row in Marking(root).standings(LESSON)] == [
        (16.5, "marked"),
        (2.0, "marked"),
        (None, "missing"),
    ]
    assert list(grade(root).values()) == sheet(OLD / "course")
    page = root / "feedback" / "S1001" / LESSON / "assignment_01.html"
    assert "Say why the cut is the same." in page.read_text("utf-8")
    assert not list(root.glob("*kept*"))


def test_it_goes_on_with_one_notebook_and_a_download(tmp_path):
    root = opened(OLD / "course", tmp_path)
    write_course(root)
    assert stored_roster(root).variant("S1001") == stored_roster(OLD / "course").variant("S1001")
    old = nbformat.read(root / "submitted" / "S1001" / LESSON / NOTEBOOK, as_version=4)
    new, price = handout(root, "S1001"), "price-of-the-constraint"
    exec(f"{cell(new, 'questions').source}\n{cell(new, 'student-id').source}", {})
    assert f'seed="{my_variant.seed(price)}"' in cell(old, f"{price}-test").source
    answers = {c.id.removesuffix("-answer"): c.source for c in old.cells if "-answer" in c.id}
    files = {"mullerzoe_71_1_new.ipynb": answered(new, answers), "examplecy_73_2_old.ipynb": old}
    assert marks(grade(root, "--from", zip_at(tmp_path / "submissions.zip", files))) == {
        "S1001": ("16.5", "marked"),
        "s1002": ("2.0", "marked"),
        "s1003": ("1.0", "to check"),
    }


def test_new_usual_exercises_do_not_replace_those_that_were_handed_out(tmp_path):
    root = shutil.copytree(OLD / "course", tmp_path / "course")
    (root / "autograded").rename(root / "release")  # where that release put each student's copy
    (root / "course.toml").write_text("[01]")
    with pytest.warns(UserWarning, match="students have their own copies"):
        write_course(root)
    assert cell(handout(root, "s1003"), "price-of-the-constraint-test")


def test_a_course_of_release_9c1f520_gives_the_same_marks(tmp_path):
    root = opened(STORED / "course", tmp_path)
    with closing(sqlite3.connect(root / "gradebook.db")) as book:
        book.execute("UPDATE grade SET auto_score = NULL")
        book.commit()
    ((old,), (new,)) = (
        sheet(STORED / "course"),
        grade(root, assignment="03_independent_set").values(),
    )
    assert {key: new[key] for key in old} == old
