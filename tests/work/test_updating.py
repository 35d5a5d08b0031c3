"""`work update`, and a clone that can be pulled."""

import hashlib
import json
import random
import shutil
import subprocess

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from gcmc_teach.cli import lab
from gcmc_teach.exercises.stamps import stamp
from gcmc_teach.syllabus import LESSONS
from gcmc_teach.work import folder
from gcmc_teach.work.saving import collect
from tests.promises.release import STORED, released
from tests.work.student import LESSON, RIGHT, add, answer, edit, read, snapshot, sources

NAMES = [f"{lesson.stem}.ipynb" for lesson in LESSONS[:15]]


@pytest.fixture
def old(tmp_path):
    """The lessons and the record that `gcmc-teach lab` of release 9c1f520 leaves in a folder."""
    (place := tmp_path / "old").mkdir()
    record = {}
    for name in NAMES:
        data = released(f"notebooks/{name}").replace(b"](../", b"](reference/")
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
            text, luck = f"mine_{k}_ = 'é'", rng.random() * (k > 0)
            if cell.id.endswith("-answer"):
                cell.source = answers[name, cell.id] = text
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
        assert all(sum(text in c.source for c in cells) == 1 for text in written[name])
        assert all(c.source == answers.get((name, c.id), c.source) for c in cells)
        extra = [c.source for c in cells if c.source not in course and "mine_" not in c.source]
        assert all(text.startswith(("**This exercise's", "# Your next cell")) for text in extra)
    after = snapshot(old)
    assert "those of the installed release" in run("update", old)
    assert snapshot(old) == after
    lab.prepare(str(old))
    assert "work update" not in capsys.readouterr().out


def test_the_stored_folder_of_the_release_keeps_its_work(tmp_path, run):
    place = shutil.copytree(STORED / "folder", tmp_path / "folder")
    (name, entries), *_ = collect(place)[0].lessons.items()
    texts = [entry["cell"]["source"] for entry in entries if isinstance(entry, dict)]
    run("update", place)
    assert texts and all(text in "\n".join(sources(place / name)) for text in texts)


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
        cells = [new_code_cell(text, id=text.split()[0]) for text in texts]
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
