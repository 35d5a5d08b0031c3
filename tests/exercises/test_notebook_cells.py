"""Writing exercises into a notebook."""

import copy
import dataclasses

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from gcmc_teach import InputError
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.sync import sync_notebook
from tests.exercises.samples import LEAVING, MAXIMAL, SAMPLES

pytestmark = pytest.mark.usefixtures("sample_bank")


def lesson(*exercises, above=()):
    cells = [new_markdown_cell(f"<!-- exercise: {exercise.id} -->") for exercise in exercises]
    nb = new_notebook(cells=[*map(new_code_cell, above), *cells])
    sync_notebook(nb)
    return nb


def cell(nb, cell_id):
    return next(cell for cell in nb.cells if cell.id == cell_id)


def test_placeholders_expand_the_same_way_every_time():
    nb = lesson(*SAMPLES)
    nbformat.validate(nb)
    assert nb == lesson(*SAMPLES)
    assert "Exercise 1.2: Edges that go missing\n\n*★☆☆" in cell(nb, "sample-leaving-prompt").source
    assert cell(nb, "sample-leaving-check").source == 'exercises.check("sample-leaving", leaving)'
    assert nb.cells[-1].cell_type == "markdown"
    assert "Not attempted" in nb.cells[-1].source


def test_a_second_sync_changes_nothing_and_keeps_outputs():
    nb = lesson(*SAMPLES)
    cell(nb, "sample-leaving-check").outputs.append(new_output("stream", text="kept"))
    before = copy.deepcopy(nb)
    sync_notebook(nb)
    assert nb == before


def test_a_new_first_exercise_renumbers_the_rest():
    nb = lesson(LEAVING)
    nb.cells.insert(0, new_markdown_cell("<!-- exercise: sample-maximal -->"))
    sync_notebook(nb)
    assert nb == lesson(MAXIMAL, LEAVING)


def test_a_changed_stub_replaces_an_untouched_one(monkeypatch):
    nb = lesson(MAXIMAL)
    changed = dataclasses.replace(MAXIMAL, stub="def maximal(graph): ...")
    monkeypatch.setattr(bank, "exercises_of", lambda _: [changed])
    bank.locate.cache_clear()
    sync_notebook(nb)
    assert cell(nb, "sample-maximal-answer").source == changed.stub


@pytest.mark.parametrize("name", ["sample-leaving", "sample-complement"])
def test_an_edited_answer_is_never_overwritten(name):
    nb = lesson(*SAMPLES)
    cell(nb, f"{name}-answer").source += "\n# my notes"
    cell(nb, "sample-maximal-prompt").source = "out of date"
    before = copy.deepcopy(nb)
    with pytest.raises(InputError, match=f"'{name}' has been edited"):
        sync_notebook(nb)
    assert nb == before


def test_bad_placeholders_are_refused():
    with pytest.raises(InputError, match="twice"):
        lesson(MAXIMAL, MAXIMAL)
    with pytest.raises(InputError, match="a cell of its own"):
        sync_notebook(new_notebook(cells=[new_markdown_cell("Hm. <!-- exercise: x -->")]))
