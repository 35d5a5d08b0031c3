"""Reading a class list, and keeping each student's id and variant."""

import pytest

from gcmc_teach import InputError
from gcmc_teach.assignments import write_course
from gcmc_teach.assignments.class_list import read_class_list
from gcmc_teach.assignments.roster import stored_roster
from tests.assignments.support import NOTEBOOK, SEED, make_course

PLAN = "[01]\ncut-by-hand = 1\nprice-of-the-constraint = 12\n"
SPLIT = """\
LastName,FirstName,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,,
Müller,Zoë,71,s9,007,A
Student,Test,72,,f00d,A
"""
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12)
,,,,,Manual Posting
    Points Possible,,,,,10.00
"Müller, Zoë",71,s9,007,A,4
"Student, Test",72,,f00d,A,
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    return read_class_list(tmp_path / "class.csv", "cp1252" if encoding == "cp1252" else None)[0]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,last_name,first_name\n007,Müller,Zoë\n", "utf-8-sig"),
        ("Autumn class;;\r\n;;\r\nSurname;First name;Student ID\r\nMüller;Zoë;007\r\n", "utf-8"),
        ("Name\tUsername\nMüller, Zoë\t007\n\t\n", "utf-16"),
        ("First name,Last name,ID number,Email address\nZoë,Müller,007,z@example.org", "utf-8"),
        (CANVAS, "utf-8"),
        (SPLIT, "utf-8"),
        (SPLIT.replace("Student,Test,72,,f00d", "Teilnehmer,Test,72,," + "0f" * 20), "utf-8"),
    ],
)
def test_a_roster_is_read_as_it_was_saved(text, encoding, tmp_path):
    (student,) = read(tmp_path, text, encoding)
    assert (student.id, student.last_name, student.first_name) == ("007", "Müller", "Zoë")
    assert student.canvas.get("ID") == ("71" if "SIS" in text else None)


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
        ("id,name,email\nada,Ng, Ada,a@example.org", "line 2: there are more cells"),
    ],
)
def test_a_wrong_roster_is_explained(text, phrase, tmp_path):
    with pytest.raises(InputError, match=phrase):
        read(tmp_path, text)


def test_a_code_page_is_not_guessed(tmp_path):
    (tmp_path / "class.csv").write_bytes("id,name\nzoe,Zoë".encode("cp1252"))
    with pytest.raises(InputError, match="encoding="):
        read_class_list(tmp_path / "class.csv")


def test_no_later_class_list_changes_an_id_or_a_variant(tmp_path):
    root, roster = tmp_path / "course", tmp_path / "roster.csv"
    root.mkdir()
    (root / "course.toml").write_text(PLAN)

    def variants(*lines):
        roster.write_text("\n".join(lines))
        write_course(root, students=roster)
        stored = stored_roster(root)
        return {student.id: stored.variant(student.id) for student in stored.students}

    head, ada, bob = "Username,Email address,Name", "ada,a@example.org,A A", "bob,b@example.org,B B"
    first = variants(head, ada, bob)
    second = variants(head, ",c@example.org,C C", ada, bob)
    assert list(second) == ["c@example.org", "ada", "bob"] and first.items() < second.items()
    with pytest.warns(UserWarning, match="leaves out bob"):
        assert list(variants(head, "cy,c@example.org,C C", ada)) == ["c@example.org", "ada"]
    assert variants("email", "a@example.org", "B@example.org", "c@example.org") == second
    with pytest.raises(InputError, match="knows a B B as 'bob'"):
        variants(head, ada, "b2,new@example.org,B B")
    with pytest.raises(InputError, match="none of this course's students"):
        variants("id", "1", "2")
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
