"""`work save` and `work restore`."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from gcmc_teach import work
from gcmc_teach.cli import lab
from gcmc_teach.errors import InputError
from gcmc_teach.work.archive import Work, decode, encode
from gcmc_teach.work.restoring import restore
from gcmc_teach.work.saving import collect
from tests.work.student import LESSON, RIGHT, add, answer, edit, place_of, read, snapshot, sources

PICTURE = {"p.png": {"image/png": "aGVsbG8="}}


@pytest.fixture
def saved(new_folder, run, tmp_path):
    """A file with an answer, a proof, two added cells, an edit and a notebook of the student's."""
    home = new_folder("home")
    answer(home / LESSON)
    answer(home / LESSON, "sa-clique-is-slow", "Mój dowód: $n/r$ 🙂 ![](attachment:p.png)")
    add(home / LESSON, "sa-another-obstacle-check", f"open({str(tmp_path / 'ran')!r}, 'w')")
    add(home / LESSON, "sa-glue-a-path-prompt", "A note", code=False)

    def annotate(cells):
        cells[0].source += "\n\nAsk about this."
        next(c for c in cells if c.id == "sa-clique-is-slow-answer").attachments = PICTURE

    edit(home / LESSON, annotate)
    (home / "mine").mkdir()
    nbformat.write(new_notebook(cells=[new_code_cell("1 + 1")]), home / "mine" / "scratch.ipynb")
    report = run("save", tmp_path / "work.json", home)
    assert "2 answers and 3 other cells from 1 lesson, and 1 other notebook" in report
    assert "only on screen" in report
    return tmp_path / "work.json"


def test_untouched_lessons_hold_no_work(new_folder):
    assert collect(new_folder("home")) == (Work({}, {}, {}), [])


@pytest.mark.parametrize("has_lessons", [True, False])
def test_all_of_it_comes_back_and_none_of_it_runs(saved, new_folder, run, tmp_path, has_lessons):
    away = new_folder("away") if has_lessons else tmp_path / "away"
    run("restore", saved, away)
    assert saved.stat().st_size < 10_000
    assert sources(away / LESSON) == sources(tmp_path / "home" / LESSON)
    assert [c.attachments for c in read(away / LESSON) if "attachments" in c] == [PICTURE]
    assert sources(away / "mine" / "scratch.ipynb") == ["1 + 1"]
    assert not (tmp_path / "ran").exists()
    before = snapshot(away)
    assert "already here" in run("restore", saved, away)
    assert snapshot(away) == before


def test_a_conflict_keeps_both_versions(saved, new_folder, run):
    away = new_folder("away")
    answer(away / LESSON, text="cut_chances = (1, 0, 0)")
    edit(away / LESSON, lambda cells: cells[0].update(source="# My own title"))
    (away / "mine").mkdir()
    nbformat.write(new_notebook(cells=[new_code_cell("2 + 2")]), away / "mine" / "scratch.ipynb")
    old = (away / LESSON).read_bytes()
    assert "both are kept" in run("restore", saved, away)
    texts = sources(away / LESSON)
    assert "cut_chances = (1, 0, 0)" in texts[texts.index(RIGHT) - 1]
    assert "# My own title" in texts[0] and "Ask about this." in texts[1]
    assert [path.read_bytes() for path in (away / "backups").iterdir()] == [old]
    assert sources(away / "mine" / "scratch (before restore).ipynb") == ["2 + 2"]
    assert sources(away / "mine" / "scratch.ipynb") == ["1 + 1"]
    assert "already here" in run("restore", saved, away)


def test_a_bad_file_is_refused_and_changes_nothing(saved, new_folder, run, tmp_path):
    away, good = new_folder("away"), saved.read_bytes()
    empty = {"cells": [], "metadata": {}}
    causes = {
        b"": "is empty",
        good[: len(good) // 2]: "cut short",
        good.replace(b"(0, 0, 1)", b"(0, 1, 1)"): "altered",
        good.replace(b'"version":2', b'"version":3'): "newer gcmc-teach",
        b"name,mark\n": "not a file of saved work",
        b"[1]": "not a file of saved work",
        b"[" * 100_000: "not a file of saved work",
        b"\x89PNG\xff\x00": "not a file of saved work",
        (away / LESSON).read_bytes(): "is a notebook",
        encode(Work({LESSON: [{"cell": 3}]}, {}, {})): "wrong kind",
        encode(Work({}, {"a.ipynb": {"cells": [{"cell_type": "code"}]}}, {})): "wrong kind",
    }
    outside = ("../a.ipynb", str(tmp_path / "a.ipynb"), "a/../../b.ipynb", r"..\a.ipynb")
    for name in (*outside, "C:a.ipynb", ".hidden/a.ipynb", "a.py", "nul.ipynb"):
        causes[encode(Work({}, {"fine.ipynb": empty, name: empty}, {}))] = "file within"
        causes[encode(Work({}, {}, {name.replace(".py", ".sh").replace("ipynb", "py"): ""}))] = (
            "file within"
        )
    before = snapshot(tmp_path) | {saved: None}
    for data, cause in causes.items():
        saved.write_bytes(data)
        assert cause in run("restore", saved, away, succeeds=False)
    assert snapshot(tmp_path) | {saved: None} == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_has_saved_again_still_opens(saved, encoding):
    text = json.dumps(json.loads(saved.read_bytes()), indent=2, ensure_ascii=False, sort_keys=True)
    again = text.replace("\n", "\r\n").encode(encoding)
    assert decode(again, "again") == decode(saved.read_bytes(), "first")


def test_a_link_out_of_the_folder_stops_every_write(saved, new_folder, run, tmp_path):
    away = new_folder("away")
    (tmp_path / "elsewhere").mkdir()
    try:
        (away / "mine").symlink_to(tmp_path / "elsewhere")
    except OSError:
        pytest.skip("needs symbolic links")
    before = snapshot(tmp_path)
    assert "leads out of" in run("restore", saved, away, succeeds=False)
    assert snapshot(tmp_path) == before


def test_a_lesson_with_unsaved_changes_is_not_rewritten(saved, new_folder):
    before = snapshot(away := new_folder("away"))
    with pytest.raises(InputError, match="unsaved changes"):
        restore(decode(saved.read_bytes(), "work"), away, unsaved=[LESSON])
    assert snapshot(away) == before


def test_a_damaged_lesson_is_named_when_saving_and_kept_when_restoring(saved, new_folder, run):
    away = new_folder("away")
    (away / LESSON).write_text('{"cells": [3')
    assert f"{LESSON} is left out" in run("save", away / "other.json", away)
    assert "was damaged" in run("restore", saved, away)
    assert RIGHT in sources(away / LESSON)
    assert [path.read_text() for path in (away / "backups").iterdir()] == ['{"cells": [3']


def test_saving_replaces_a_file_only_when_told(saved, run, tmp_path):
    home = tmp_path / "home"
    assert "--overwrite" in run("save", saved, home, succeeds=False)
    run("save", saved, home, "--overwrite")
    assert "not a notebook" in run("save", home / LESSON, home, "--overwrite", succeeds=False)
    assert "no notebooks" in run("save", tmp_path / "b.json", tmp_path / "none", succeeds=False)


def test_a_save_never_destroys_work_that_it_does_not_hold(saved, new_folder, run, tmp_path):
    good, home = saved.read_bytes(), tmp_path / "home"
    refusal = run("save", saved, new_folder("fresh"), "--overwrite", succeeds=False)
    assert "the answer to sa-another-obstacle" in refusal and saved.read_bytes() == good
    add(home / LESSON, "sa-glue-a-path-prompt", "More")
    assert "earlier" not in run("save", saved, home, "--overwrite")
    good = saved.read_bytes()
    answer(home / LESSON, text="cut_chances = None")
    assert "work (earlier 1).json" in run("save", saved, home, "--overwrite")
    assert (tmp_path / "work (earlier 1).json").read_bytes() == good != saved.read_bytes()


def test_every_file_of_a_students_is_saved_or_named(new_folder, run, tmp_path):
    home, notebook = new_folder("home"), nbformat.writes(new_notebook(cells=[new_code_cell("1")]))
    modules = {"mine.py": b"# caf\xe9\r\nx = 1\n", "a/b/more.py": b""}
    others = ["a/b/c/deep.ipynb", "../Untitled.ipynb", "../next/door.ipynb", "data.csv"]
    others += ["env/pyvenv.cfg", "env/site.py", ".ipynb_checkpoints/old.ipynb"]
    for name, data in (modules | dict.fromkeys(others, notebook.encode())).items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_bytes(data)
    report = run("save", tmp_path / "work.json", home)
    assert "1 other notebook, and 2 Python files" in report and "yourself: data.csv\n" in report
    assert "not saved: ../Untitled.ipynb, ../next/door.ipynb." in report
    (away := tmp_path / "away").mkdir()
    (away / "mine.py").write_text("x = 0")
    run("restore", tmp_path / "work.json", away)
    assert {name: (away / name).read_bytes() for name in modules} == modules
    assert (away / "mine (before restore).py").read_text() == "x = 0"
    assert sources(away / others[0]) == ["1"]


def test_the_restored_answer_is_the_one_that_counts(saved, new_folder, run):
    away, name = new_folder("away"), "sa-another-obstacle"
    older = ["cut_chances = (1, 0, 0)", "cut_chances = (0, 1, 0)", f'exercises.check("{name}", 0)']
    answer(away / LESSON, text=older[0])
    add(away / LESSON, f"{name}-answer", older[1])
    edit(away / LESSON, lambda c: c[place_of(c, f"{name}-check")].update(source=older[2]))
    run("restore", saved, away)
    assert work.status(away).states[name] == "solved"
    prose = "".join(cell.source for cell in read(away / LESSON) if cell.cell_type == "markdown")
    assert all(text in prose for text in older)


@pytest.mark.parametrize("command", ["lab", "update", "restore"])
def test_files_that_a_full_disk_cut_short_are_repaired(saved, new_folder, run, command):
    away, fresh = new_folder("away"), new_folder("fresh")
    answer(away / LESSON)
    cut = {LESSON: -300, "00_tour.ipynb": 0, "progress.ipynb": 99, "reference/docs/your-work.md": 9}
    for name, length in cut.items():
        (away / name).write_bytes((away / name).read_bytes()[:length])
    if command == "lab":
        lab.prepare(str(away))
    else:
        assert "cut short" in run(command, *[saved] * (command == "restore"), away)
    assert all((away / name).read_bytes() == (fresh / name).read_bytes() for name in [*cut][1:])
    assert sources(away / LESSON).count(RIGHT) == 1
    assert len(list((away / "backups").iterdir())) == 1
