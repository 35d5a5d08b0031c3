"""Reading a class list, and each student's own copy of an assignment."""

import json
import re

import pytest

from gcmc_teach import InputError
from gcmc_teach.assignments import write_course
from gcmc_teach.assignments.roster import read_students, stored_roster
from tests.assignments.support import LESSON, NOTEBOOK, SEED, cell, handout, make_course, seeds

PLAN = "[01]\ncut-by-hand = 1\nprice-of-the-constraint = 12\n"
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12)
,,,,,Manual Posting
    Points Possible,,,,,10.00
"Müller, Zoë",71,s9,007,A,4
"Student, Test",72,,f00d,A,
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    return read_students(tmp_path / "class.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,last_name,first_name\n007,Müller,Zoë\n", "utf-8-sig"),
        ("Autumn class;;\r\n;;\r\nSurname;First name;Student ID\r\nMüller;Zoë;007\r\n", "utf-8"),
        ("Name\tUsername\nMüller, Zoë\t007\n\t\n", "utf-16"),
        ("First name,Last name,ID number,Email address\nZoë,Müller,007,z@example.org", "utf-8"),
        (CANVAS, "utf-8"),
    ],
)
def test_a_roster_is_read_as_it_was_saved(text, encoding, tmp_path):
    (student,) = read(tmp_path, text, encoding)
    assert (student.id, student.last_name, student.first_name) == ("007", "Müller", "Zoë")
    assert student.canvas.get("ID") == ("71" if text == CANVAS else None)


@pytest.mark.parametrize("heading", ["Student ID", "student", "Email address"])
def test_one_column_is_enough(heading, tmp_path):
    assert [s.id for s in read(tmp_path, f"{heading}\nada\nbob\n")] == ["ada", "bob"]


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("ada,Ada\nbob,Bob", "no column of ids"),
        ("id,name\n", "no students"),
        ("id,name\nada,A\nADA,B", "lines 2 and 3"),
        ("id,name\nada,A\n,B", "line 3: this row has no id"),
        ("id,name\n../ada,A", "name of a folder"),
        ("id,name\n1.23457E+11,A", "rounded"),
    ],
)
def test_a_wrong_roster_is_explained(text, phrase, tmp_path):
    with pytest.raises(InputError, match=phrase):
        read(tmp_path, text)


def test_a_copy_shows_nothing_but_its_own_variant(tmp_path):
    root = make_course(tmp_path / "course", ["ada", "bob"], PLAN)
    ada, bob = handout(root, "ada"), handout(root, "bob")
    graph = "price-of-the-constraint-answer"
    assert cell(ada, graph).source != cell(bob, graph).source
    assert 'exercises.hint("price-of-the-constraint")' in "".join(c.source for c in ada.cells)
    secrets = [str(SEED), stored_roster(root).secret_and_id("ada")[0], *seeds(bob).values(), "bob"]
    assert not any(word in json.dumps(ada) for word in [*secrets, "<<", "case_seeds", "SOLUTION"])


def test_a_late_student_and_an_edit_change_nobodys_variant(tmp_path):
    root = make_course(tmp_path / "course", ["ada"], PLAN)
    before = seeds(handout(root, "ada"))
    source = root / "source" / LESSON / NOTEBOOK
    source.write_text(mine := source.read_text("utf-8").replace("Give weights", "Find weights"))
    (tmp_path / "roster.csv").write_text("id\nlate\nada\n")
    write_course(root, students=tmp_path / "roster.csv")
    assert source.read_text() == mine and seeds(handout(root, "ada")) == before
    for student in ("ada", "late"):
        prompt = cell(handout(root, student), "price-of-the-constraint-prompt").source
        assert "Find weights" in prompt and re.search(r"exactly \d+", prompt)
    with pytest.raises(InputError, match="another seed"):
        write_course(root, SEED + 1)


def test_a_lesson_that_is_dropped_is_withdrawn(tmp_path):
    root = make_course(tmp_path / "course", ["ada"], PLAN + "[02]\nclique-in-a-bag = 1")
    assert len(list(root.rglob("*.ipynb"))) == 4
    (root / "course.toml").write_text(PLAN)
    write_course(root)
    assert {path.name for path in root.rglob("*.ipynb")} == {NOTEBOOK}


def test_the_secret_is_random_unless_given_and_a_weak_choice_is_warned_of(tmp_path):
    (roster := tmp_path / "roster.csv").write_text("id\nada")
    for name, plan in {"a": PLAN, "b": "[01]\ncut-by-hand = 1"}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "course.toml").write_text(plan)
    write_course(tmp_path / "a", students=roster)
    assert stored_roster(tmp_path / "a").seed > 2**64
    with pytest.warns(UserWarning, match="so short a seed"), pytest.warns(match="100% of the"):
        write_course(tmp_path / "b", 7, students=roster)
