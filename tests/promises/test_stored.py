"""What users stored with release 9c1f520 opens today, with the same outcome."""

import csv
import hashlib
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import nbformat
import pytest

import gcmc_teach as gt
from gcmc_teach import exercises
from gcmc_teach.cli import lab, main
from tests.promises.release import STORED
from tests.test_notebooks import MACHINE_PATH

LESSON = "03_independent_set"


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_files_name_no_path_of_a_machine():
    files = [path for path in STORED.rglob("*.*") if path.is_file() and path.suffix != ".pyc"]
    assert files and [path for path in files if MACHINE_PATH.search(path.read_text("utf-8"))] == []


def test_its_answers_are_found_for_lesson_10():
    right = ("independent-set-table-entry", "independent-set-combinations")
    others = ("gluing-without-connectedness", "vertex-cover-combinations")
    assert exercises.my_answers(*right, *others, folder=STORED / "folder").mine == right


def test_the_record_still_tells_a_students_work_from_an_untouched_copy(stored):
    folder, answered = stored / "folder", f"{LESSON}.ipynb"
    record = json.loads((folder / ".gcmc-teach.json").read_text())
    # The old lessons are too large to keep here, so a short file stands in for one.
    (folder / "00_tour.ipynb").write_bytes(b"as copied")
    record["00_tour.ipynb"] = hashlib.sha256(b"as copied").hexdigest()
    (folder / ".gcmc-teach.json").write_text(json.dumps(record, indent=1))
    lab.prepare(str(folder))
    assert (folder / answered).read_bytes() == (STORED / "folder" / answered).read_bytes()
    assert nbformat.read(folder / "00_tour.ipynb", as_version=4).cells


def test_a_generated_course_gives_the_same_marks_under_nbgrader(stored):
    course = stored / "course"
    with closing(sqlite3.connect(course / "gradebook.db")) as book:
        book.executescript((course / "gradebook.sql").read_text("utf-8"))
        book.execute("UPDATE grade SET auto_score = NULL")  # so the code must earn them again
        book.commit()
    (course / "grades.csv").unlink()
    private = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), str(stored / "jupyter"))
    for step in (["autograde", LESSON], ["export"]):
        command = [sys.executable, "-m", "nbgrader", *step]
        done = subprocess.run(command, cwd=course, env=os.environ | private, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
    (row,) = rows(course / "grades.csv")
    assert [row] == rows(STORED / "course" / "grades.csv")
    assert (row["score"], row["max_score"]) == ("9.0", "18.0")


def test_a_decomposition_is_read_with_the_same_bags():
    graph = gt.read_graph(STORED / "results" / "graph.csv")
    tree = gt.read_decomposition(STORED / "results" / "graph.td", graph)
    text = (STORED / "results" / "graph.td").read_text("utf-8")
    label = dict(re.findall(r"c vertex (\d+) is '(.)'", text))
    bags = [sorted(label[k] for k in bag.split()) for bag in re.findall(r"(?m)^b \d+ (.*)", text)]
    assert sorted(map(sorted, tree.bags.values())) == sorted(bags)
    assert tree.bags[tree.root] == {"c"}


def test_results_are_written_with_the_same_fields_and_values(stored, monkeypatch):
    monkeypatch.chdir(folder := stored / "results")
    solve = "solve graph.csv --weights weights.csv --constraint independent_set"
    for name in ("today.json", "today.csv"):
        assert main([*solve.split(), "--decomposition", "graph.td", "--output", name]) == 0
    old, new = (json.loads((folder / f"{name}.json").read_text()) for name in ("result", "today"))
    assert new["vertices"] == old.pop("vertices")
    assert {key: new[key] for key in old} == pytest.approx(old, abs=1e-6)

    def values(row):
        return [float(text) if text[:1].isdigit() else text for text in row.values()]

    for old, new in zip(rows(folder / "result.csv"), rows(folder / "today.csv"), strict=True):
        assert list(new)[: len(old)] == list(old)
        assert values(new)[: len(old)] == pytest.approx(values(old), abs=1e-6)
