"""The whole path, from made-up downloads of Canvas and Moodle to what is uploaded again."""

import json
import shutil
import zipfile

import pytest

from gcmc_teach.assignments import write_course
from gcmc_teach.assignments.grading import download
from gcmc_teach.cli import main
from tests.assignments.platforms import unzipped, zip_at, zipped
from tests.assignments.small import (
    MINE,
    NUMBER,
    PLAN,
    PRIVATE,
    SEARCH,
    add_to_plan,
    mark_proof,
    work_of,
)
from tests.assignments.support import LESSON, NOTEBOOK, SEED, answered, grade, marks, sheet
from tests.exercises.support import NOTEBOOKS

pytestmark = pytest.mark.filterwarnings("ignore:.*can be copied")

CANVAS = """\
LastName,FirstName,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,,
Müller,Zoë,71,u1,zoe,A
Lee,Sam,72,u2,sam1,A
Lee,Sam,73,u3,sam2,A
Ng,Bo,74,u4,bo,A
Away,Al,75,u5,al,A
Student,Test,99,,f00d,A
"""
MOODLE = """\
First name,Last name,Username,Email address
Zoë,Müller,zoe,z@example.org
Sam,Lee,sam1,s1@example.org
Sam,Lee,sam2,s2@example.org
Al,Away,al,
"""
WORKSHEET = """\ufeff\
Identifier,"Full name","Email address",Status,Grade,"Maximum Grade",\
"Last modified (submission)","Last modified (grade)"
"Participant 501","Zoë Müller",z@example.org,Submitted,,100.00,"Monday, 5 October 2020, 4:59 PM",-
"Participant 502","Sam Lee",s2@example.org,Submitted,,100.00,"Tuesday, 6 October 2020, 5:30 PM",-
"Participant 503","Sam Lee",S1@example.org,Submitted,,100.00,"Monday, 5 October 2020, 9:00 AM",-
"Participant 504","Al Away",,"No submission",,100.00,-,-
"""
FEEDBACK = f"feedback-{LESSON}.zip"


def course_for(folder, roster):
    (root := folder / "course").mkdir()
    (root / "mine.py").write_text(PRIVATE)
    (root / "course.toml").write_text(PLAN)
    (folder / "roster.csv").write_text(roster, encoding="utf-8")
    write_course(root, SEED, students=folder / "roster.csv")
    return root


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    return course_for(tmp_path_factory.mktemp("canvas"), CANVAS)


@pytest.fixture
def root(written, tmp_path):
    return shutil.copytree(written, tmp_path / "deep" / "course")


def saved_work(folder, nb):
    """The file of Save my work, with an assignment and a module in it."""
    folder.mkdir()
    (folder / NOTEBOOK).write_text(json.dumps(nb))
    (folder / "both.py").write_text("def f(n): return 2 * n, n * n")
    (folder / f"{LESSON}.ipynb").write_bytes((NOTEBOOKS / f"{LESSON}.ipynb").read_bytes())
    assert main(["work", "save", str(folder / "work.json"), str(folder)]) == 0
    return (folder / "work.json").read_bytes()


def test_a_week_on_canvas(root, tmp_path, capsys):
    helped = answered(work_of(root, "bo"), {MINE: "from both import f\ndouble, square = f(n)"})
    files = {
        "müllerzoë_71_1000_assignment_01.ipynb": work_of(root, "zoe", NUMBER),
        "müllerzoë_71_1010_assignment_01-1.ipynb": work_of(root, "zoe", proof="Proved."),
        "__MACOSX/._müllerzoë_71_1010_assignment_01-1.ipynb": b"\0\5",
        "leesam_LATE_72_1001_week_1_2_final.ipynb": work_of(root, "sam1"),
        "leesam_73_1002_all.zip": zipped(
            {"all/mine.ipynb": work_of(root, "sam2", SEARCH), "../../../out.py": "", "all/.x": ""}
        ),
        "ngbo_74_1003_work.json": saved_work(tmp_path / "home", helped),
        "studenttest_99_1004_assignment_01.ipynb": work_of(root, "zoe"),
        "../../notes.txt": "",
    }
    add_to_plan(root, "[late]\npercent = 50")
    rows = grade(root, "--from", zip_at(tmp_path / "submissions.zip", files))
    assert marks(rows) == {
        "zoe": ("11.0", "not yet marked"),
        "sam1": ("4.0", "marked"),
        "sam2": ("1.0", "marked"),
        "bo": ("11.0", "marked"),
        "al": ("", "missing"),
    }
    assert (rows["sam1"]["raw_score"], rows["sam1"]["late_submission_penalty"]) == ("11.0", "7.0")
    printed = capsys.readouterr().out
    assert "studenttest_99_1004_assignment_01.ipynb matches nobody" in printed
    assert "notes.txt is not named as" in printed
    assert [path.name for path in root.parent.iterdir()] == ["course"]
    assert not [*tmp_path.rglob("out.py"), *tmp_path.glob("notes.txt")]
    assert [(x["ID"], x[LESSON]) for x in sheet(root, "grades-canvas.csv")[1:]] == [
        ("72", "4.0"),
        ("73", "1.0"),
        ("74", "11.0"),
    ]

    mark_proof(root, "zoe", 2)
    files["leesam_73_1020_again.ipynb"] = work_of(root, "sam2")
    del files["leesam_73_1002_all.zip"]
    rows = grade(root, "--from", zip_at(tmp_path / "again.zip", files))
    assert "1 new and 3 unchanged" in (printed := capsys.readouterr().out) and "[1/1]" in printed
    assert (marks(rows)["zoe"], marks(rows)["sam2"]) == (("13.0", "marked"), ("11.0", "marked"))
    assert (root / "replaced" / LESSON / "sam2" / "1" / "all.zip").is_file()
    pages = unzipped(root / FEEDBACK)
    assert list(pages) == [
        "müllerzoë_71_1010_feedback.html",
        "leesam_LATE_72_1001_feedback.html",
        "leesam_73_1020_feedback.html",
        "ngbo_74_1003_feedback.html",
    ]
    assert "Lateness cost 7." in pages["leesam_LATE_72_1001_feedback.html"]
    assert (
        grade(root, "--from", tmp_path / "submissions.zip") == rows
    )  # The old zip undoes nothing.


def test_a_week_on_moodle(tmp_path, capsys):
    root = course_for(tmp_path, MOODLE)
    files = {
        "Zoe\u0308 Mu\u0308ller_501_assignsubmission_file/Übung.ipynb": work_of(root, "zoe"),
        "Sam Lee_502_assignsubmission_file_/a/b.ipynb": work_of(root, "sam2"),
        "Sam Lee_503_assignsubmission_file_c.ipynb": work_of(root, "sam1", NUMBER),
    }
    options = ["--from", zip_at(tmp_path / "GCMC-Week 1-7.zip", files)]
    rows = grade(root, *options)
    assert [row["status"] for row in rows.values()] == ["marked", "missing", "missing", "missing"]
    assert capsys.readouterr().out.count("could be from sam1 or sam2; give --worksheet") == 2

    add_to_plan(root, "[deadlines]\n01 = 2020-10-05 17:00:00\n[late]\npercent_per_day = 25")
    assert "nothing says when it came" in grade(root)["zoe"]["notes"]
    (tmp_path / "Grades.csv").write_text(WORKSHEET, encoding="utf-8")
    rows = grade(root, *options, "--worksheet", tmp_path / "Grades.csv")
    assert marks(rows) == {
        "zoe": ("11.0", "marked"),
        "sam1": ("2.0", "marked"),
        "sam2": ("4.0", "marked"),
        "al": ("", "missing"),
    }
    assert rows["sam2"]["notes"] == "2 days late"
    assert grade(root, *options) == rows  # The worksheet is remembered.
    assert [(x["Identifier"], x["Grade"]) for x in sheet(root, f"worksheet-{LESSON}.csv")] == [
        ("Participant 501", "78.57"),
        ("Participant 503", "14.29"),
        ("Participant 502", "28.57"),
    ]
    assert list(unzipped(root / FEEDBACK)) == [
        "Zoe\u0308 Mu\u0308ller_501_assignsubmission_file/feedback.html",
        "Sam Lee_503_assignsubmission_file_feedback.html",
        "Sam Lee_502_assignsubmission_file_/feedback.html",
    ]
    assert [x["Email address"][:2] for x in sheet(root, "grades-moodle.csv")] == ["z@", "s1", "s2"]

    add_to_plan(root, '[[exception]]\nstudent = "al"\nassignment = 1\nmark = 0\nreason = "absent"')
    grade(root)
    moodle = sheet(root, "grades-moodle.csv")
    assert len(moodle) == 4 and "Email address" not in moodle[0] and all(moodle[3].values())


def test_a_roster_without_canvas_numbers_matches_only_a_name_that_is_one_students(tmp_path):
    root = course_for(tmp_path, "id,name\nzoe,Zoë van Müller\nsam1,Sam Lee\nsam2,Sam Lee\nbo,Bo Ng")
    names = ("vanmllerzo_71_1", "leesam_72_2", "ngbo_73_3", "ngbo_74_4")
    files = {f"{name}_a.ipynb": work_of(root, "zoe", NUMBER) for name in names}
    rows = grade(root, "--from", zip_at(tmp_path / "submissions.zip", files))
    assert [row["score"] for row in rows.values()] == ["2.0", "", "", ""]
    assert len(list((root / "unmatched" / LESSON).iterdir())) == 3
    assert sheet(root, "grades-canvas.csv")[1]["ID"] == "71"


@pytest.mark.parametrize(
    ("files", "phrase"),
    [
        (None, "is not a zip"),
        ({"assignment_01.ipynb": "{}"}, "no file that is named as Canvas or Moodle"),
        ({"ngbo_74_1_a.ipynb": '{"cells": []}'}, f"is of {LESSON}, so nothing was taken"),
        ({"ngbo_74_1_a.ipynb": bytes(2_000_001)}, "unpacks to more than 2 MB"),
    ],
)
def test_a_wrong_download_is_refused(root, files, phrase, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(download, "_MOST_UNPACKED", 2_000_000)
    (tmp_path / "x.zip").write_bytes(zipped(files) if files else b"PK\3\4 cut short")
    assert main(["grade", str(root), "1", "--from", str(tmp_path / "x.zip")]) == 2
    assert phrase in capsys.readouterr().err and not (root / "submitted").exists()


def test_one_students_bad_file_costs_the_others_nothing(root, tmp_path):
    with zipfile.ZipFile(bomb := tmp_path / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("zeros", bytes(100_000_001))
    files = {
        "ngbo_74_1_big.zip": bomb.read_bytes(),
        "leesam_72_2_text.html": "<p>Sent by email.</p>",
        "mllerzo_71_3_con.ipynb": work_of(root, "zoe", NUMBER),
    }
    rows = grade(root, "--from", zip_at(tmp_path / "submissions.zip", files))
    assert [rows[x]["status"] for x in ("zoe", "sam1", "bo")] == ["marked", "failed", "failed"]
    assert "big.zip unpacks to more than 100 MB" in rows["bo"]["notes"]
    assert (root / "submitted" / "zoe" / LESSON / "_con.ipynb").is_file()
