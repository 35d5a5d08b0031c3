"""`work update`, and a clone that can be pulled."""

import hashlib
import json
import random
import re
import shutil
import subprocess

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from gcmc_teach.cli import lab
from gcmc_teach.exercises import my_answers
from gcmc_teach.exercises.stamps import stamp
from gcmc_teach.syllabus import LESSONS
from gcmc_teach.work import folder
from gcmc_teach.work.saving import collect
from tests.promises.release import released
from tests.work.student import LESSON, RIGHT, add, answer, edit, read, snapshot, sources

NAMES = [f"{lesson.stem}.ipynb" for lesson in LESSONS if lesson.number in (0, 3, 4, 7, 10, 14)]


@pytest.fixture(params=["9c1f520", "ea7a462"])
def old(tmp_path, request):
    """The lessons and the record that `gcmc-teach lab` of a release leaves in a folder."""
    (place := tmp_path / "old").mkdir()
    record = {}
    for name in NAMES:
        data = released(f"notebooks/{name}", request.param).replace(b"](../", b"](reference/")
        (place / name).write_bytes(data)
        record[name] = hashlib.sha256(data).hexdigest()
    (place / ".gcmc-teach.json").write_text(json.dumps(record))
    return place


def test_old_lessons_that_were_only_saved_are_renewed_whole(old, new_folder, run):
    for name in NAMES:
        edit(old / name, lambda cells: cells[0].metadata.update(trusted=True))
    assert collect(old)[0].lessons == {}
    run("update", old)
    new = new_folder("new")
    assert all(sources(old / name) == sources(new / name) for name in NAMES)
    assert (old / "progress.ipynb").is_file()


def test_nothing_written_in_old_lessons_is_lost(old, new_folder, run, capsys, monkeypatch):
    monkeypatch.setattr("gcmc_teach.work.updating._trouble", lambda *_: [])  # which runs them
    rng, answers, written = random.Random(0), {}, {name: [] for name in NAMES}

    def scribble(cells):
        for k, cell in enumerate(list(cells)):
            text, luck = f"mine_{name[:2]}_{k}_ = 'é'", rng.random() * (k > 0)
            if cell.id.endswith("-answer"):
                cell.source = answers[cell.id] = text
            elif luck < 0.1:
                cell.source += f"\n{text}"
            elif luck < 0.25:
                make = rng.choice([new_code_cell, new_markdown_cell])
                cells.insert(cells.index(cell) + rng.randrange(2), make(text))
            else:
                continue
            written[name].append(text)

    for name in NAMES:
        edit(old / name, scribble)
    before = {name: (old / name).read_bytes() for name in NAMES}
    lab.prepare(str(old))
    assert "gcmc-teach work update" in capsys.readouterr().out
    run("update", old)
    new = new_folder("new")
    backups = {path.read_bytes() for path in (old / "backups").iterdir()}
    for name in NAMES:
        cells, course = read(old / name), sources(new / name)
        assert before[name] in backups | {(old / name).read_bytes()}
        assert all(c.source == answers.get(c.id, c.source) for c in cells)
        extra = [c.source for c in cells if c.source not in course and "mine_" not in c.source]
        assert all(text.startswith(("**This exercise", "**Your answer", "# ")) for text in extra)
    whole = [text for path in old.glob("*.ipynb") for text in sources(path)]
    assert all(sum(text in cell for cell in whole) == 1 for x in written.values() for text in x)
    after = snapshot(old)
    assert "those of the installed release" in run("update", old)
    assert snapshot(old) == after
    lab.prepare(str(old))
    assert "work update" not in capsys.readouterr().out


@pytest.fixture
def publish(tmp_path, monkeypatch):
    """Makes a checkout the installed release, and gives its tour the cells of these sources."""
    root = tmp_path / "clone"
    for name in ("pyproject.toml", "gcmc_teach/__init__.py", "notebooks/.keep"):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()
    shutil.copy(folder.course_source() / LESSON, root / "notebooks")
    shutil.copy(folder.PACKAGE.parent / ".gitignore", root)
    monkeypatch.setattr(folder, "PACKAGE", root / "gcmc_teach")
    monkeypatch.chdir(root)

    def write(*texts, into=root):
        cells = [new_code_cell(text, id=re.match(r"\w+", text)[0]) for text in texts]
        for cell in cells:
            stamp(cell)
        nbformat.write(new_notebook(cells=cells), into / "notebooks" / folder.TOUR)

    return write


def test_added_cells_follow_their_neighbours_and_keep_what_they_need(publish, run):
    publish("a = 1", "b = 2", "c = 3", "d = 4")
    tour = lab.prepare(None)[0] / folder.TOUR
    add(tour, "a", "print(a)")
    add(tour, "b", "print(b)")
    edit(tour, lambda cells: [cell.update(source=cell.source + "0") for cell in cells[-2:]])
    publish("c = 3", "d = 5", "e = 6", "a = 1")
    run("update")
    texts = sources(tour)
    assert texts[texts.index("a = 1") + 1] == "print(a)"
    assert texts[texts.index("print(b)") - 1].endswith("\nb = 2")
    assert "c = 30" in texts and "c = 3" not in texts
    quoted = [cell.cell_type for cell in read(tour) if "d = 40" in cell.source]
    assert "d = 5" in texts and quoted == ["markdown"]


def values(path):
    """What the notebook's cells pass to `note`, when plain Python runs them in order."""
    noted = []
    namespace = {"note": lambda *values: noted.append(values)}
    for cell in read(path):
        exec(cell.source * (cell.cell_type == "code"), namespace)
    return noted


def test_added_cells_keep_their_meaning_and_the_lesson_keeps_its_own(publish, run, monkeypatch):
    monkeypatch.setattr("gcmc_teach.work.updating._trouble", lambda *_: [])
    publish("from math import *", "size = 2\ndef area(): return size * size", "end = 0")
    tour = lab.prepare(None)[0] / folder.TOUR
    add(tour, "size", "def mine(): return area() + floor(0.5)\ntotal = mine()")
    add(tour, "end", "note(mine(), total, size)")
    assert values(tour) == [(4, 4, 2)]
    for size in (3, 5):  # The second update meets the cells that the first has added.
        second = f"size = {size}\ndef area(side): return side * side"
        publish("total = 7", second, "a = note(total)", "end = 0", "b = note(area(size), total)")
        run("update")
        assert values(tour) == [(7,), (4, 4, 2), (size * size, 7)]


def test_a_cell_that_cannot_be_carried_is_named(publish, run):
    publish("from gcmc_teach.lessons.independence import no_such_helper", "a = 1")
    add(lab.prepare(None)[0] / folder.TOUR, "a", "no_such_helper(a)")
    publish("a = 1")
    assert "To mend in 00_tour.ipynb: cell 2, `no_such_helper(a)`, stops: NameError" in run(
        "update"
    )


@pytest.mark.parametrize("way", ["update", "restore"])
@pytest.mark.parametrize("is_renamed", [False, True])
def test_work_follows_an_exercise_to_another_notebook(publish, run, tmp_path, way, is_renamed):
    publish("a = 1")
    place, name = lab.prepare(None)[0], "sa-another-obstacle"
    add(place / LESSON, read(place / LESSON)[0].id, "ZERO = 0")
    answer(place / LESSON, text="cut_chances = [ZERO, ZERO]")
    add(place / LESSON, f"{name}-answer", "cut_chances.append(1)")
    run("save", tmp_path / "work.json")
    source, (second, third) = folder.course_source(), folder.COURSE_NOTEBOOKS[7:9]
    moved = [cell for cell in read(source / LESSON) if cell.id.startswith(name)]
    stamp(imports := new_code_cell("from gcmc_teach import exercises"))
    nbformat.write(new_notebook(cells=[imports, *moved]), source / second)
    edit(source / LESSON, lambda cells: [cells.remove(cell) for cell in moved])
    if is_renamed:
        (source / LESSON).rename(source / third)
    if way == "update":
        assert "To mend" not in run("update")
    else:
        run("restore", tmp_path / "work.json", place := tmp_path / "away")
    assert my_answers(name, folder=place).notes[name] == f"yours, from {second}"
    assert "ZERO = 0" in sources(place / (third if is_renamed else LESSON))
    assert (place / LESSON).exists() != is_renamed


def git(place, *arguments, check=True):
    who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    done = subprocess.run(["git", *who, *arguments], cwd=place, capture_output=True, check=check)
    return done.stdout.decode()


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("way", ["in the copy", "in the clone", "in the clone, and stashed"])
def test_lab_leaves_a_clone_that_can_be_pulled(publish, run, tmp_path, way):
    clone, origin = tmp_path / "clone", tmp_path / "origin"
    publish("a = 1")
    for command in ("init", "add .", "commit -m first", f"clone . ../{origin.name}"):
        git(clone, *command.split())
    publish("a = 2", into=origin)
    git(origin, "commit", "-am", "second")
    place = lab.prepare(None)[0] if way == "in the copy" else clone / "notebooks"
    answer(place / LESSON)
    add(place / folder.TOUR, "a", "mine = 1")
    if "stashed" in way:
        for command in ("stash", "pull ../origin", "stash pop"):
            git(clone, *command.split(), check=False)
    place, _ = lab.prepare(None)
    assert git(clone, "status", "--porcelain") == ""
    git(clone, "pull", "../origin")
    run("update")
    assert sorted(sources(place / folder.TOUR)) == ["a = 2", "mine = 1"]
    assert RIGHT in sources(place / LESSON)
