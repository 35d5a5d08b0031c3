"""A lesson or a work file that was saved with an earlier release reaches today."""

import json
import shutil

import nbformat
import pytest

from gcmc_teach import work
from gcmc_teach.cli import main
from gcmc_teach.work.cells import own_entries
from gcmc_teach.work.saving import collect
from tests.promises.release import STORED, released
from tests.refresh import execute
from tests.work.student import add, read, sources

LESSON = "03_independent_set.ipynb"
STATES = {
    "independent-set-table-entry": "solved",
    "independent-set-combinations": "solved",
    "claim-1-converse": "written",
    "vertex-cover-combinations": "tried",
}


def assert_the_work_is_whole(folder, texts):
    """It is all there, the checks say what they said, and a real kernel runs every cell."""
    whole = "\n".join(text for path in folder.glob("*.ipynb") for text in sources(path))
    assert len(texts) >= 5 and all(text in whole for text in texts)
    states = work.status(folder).states
    assert {name: state for name, state in states.items() if state != "untouched"} == STATES
    execute(nbformat.read(folder / LESSON, as_version=4), folder)


@pytest.mark.parametrize("stored", ["folder", "ea7a462/folder"])
def test_a_saved_lesson_is_updated(stored, tmp_path, capsys):
    folder = shutil.copytree(STORED / stored, tmp_path / "folder")
    texts = [entry["cell"]["source"] for entry in own_entries(collect(folder)[0].lessons[LESSON])]
    assert main(["work", "update", str(folder)]) == 0
    assert "stops:" not in capsys.readouterr().out
    assert_the_work_is_whole(folder, texts)


def test_a_work_file_is_restored(tmp_path):
    file, folder = STORED / "ea7a462" / "work.json", tmp_path / "folder"
    entries = json.loads(file.read_bytes())["lessons"][LESSON]
    assert main(["work", "restore", str(file), str(folder)]) == 0
    assert sources(folder / "scratch.ipynb") == ["1 + 1"]
    assert_the_work_is_whole(folder, [e["cell"]["source"] for e in entries if isinstance(e, dict)])


#: For two lessons of the first release: a cell to add under the one that holds each text.
ADDED = {
    LESSON: {
        "def profit(": 'assert profit("ab") == 10 and independent({"a"})',
        "def best_row(": "assert set(table[0]) == set(states(0))",
        "def stands_for(": "assert frozenset() in stands_for(0, frozenset())",
    },
    "04_dominating_set.ipynb": {
        "def dominated(": 'assert dominated({"a"}) == {"a", *graph["a"]}',
        "def cost(": 'assert cost("ab") == 11 and state_of(tree.root, frozenset("a"))',
    },
}


@pytest.mark.parametrize("name", ADDED)
def test_added_cells_still_run_though_the_lessons_functions_have_changed(name, tmp_path, capsys):
    (path := tmp_path / name).write_bytes(released(f"notebooks/{name}"))
    for text, source in ADDED[name].items():
        add(path, next(cell.id for cell in read(path) if text in cell.source), source)
    assert main(["work", "update", str(tmp_path)]) == 0
    report = capsys.readouterr().out
    assert f"{len(ADDED[name])} cells of yours carried over" in report
    assert "To mend" not in report, report
    assert set(ADDED[name].values()) <= set(sources(path))
