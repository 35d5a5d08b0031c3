"""Each lesson in JupyterLab: `pytest tests/browser [-k 03] [--screenshots DIR]`."""

from functools import partial

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from playwright.sync_api import expect

from gcmc_teach.explorer import Upload
from gcmc_teach.syllabus import LESSONS
from tests.refresh import METADATA


@pytest.mark.parametrize("stem", [lesson.stem for lesson in LESSONS])
def test_a_lesson_runs_and_its_explorers_move(lab, stem):
    notebook = nbformat.read(lab.server.root / f"{stem}.ipynb", as_version=4)
    bundles = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", ())]
    count = sum(bundle.get("text/plain", "").startswith("<Explorer") for bundle in bundles)
    pictures = sum("image/png" in bundle for bundle in bundles)
    assert count > 0

    lab.open(stem)
    stored = lab.page.locator(".jp-OutputArea .jp-RenderedImage img")
    expect(stored).to_have_count(pictures, timeout=60_000)
    expect(lab.page.get_by_text("model not found")).to_have_count(0)
    assert lab.broken_maths() == []
    lab.screenshot(f"{stem}-stored")

    for k, explorer in enumerate(lab.run_all(count)):
        explorer.watch()
        lab.screenshot(f"{stem}-{k}-before", explorer.box)
        sliders = explorer.box.locator(".gcmc-step, .gcmc-slider").all()
        others = explorer.box.locator(".gcmc-choice, .gcmc-toggle").all()
        uploads = explorer.box.locator(".gcmc-upload").all()
        gestures = explorer.gestures()
        assert not gestures or any(explorer.changes(gesture, 1) for gesture in gestures)
        if sliders or others:
            # A control may be idle at the defaults, so wait long only after the last.
            moves = [partial(explorer.nudge, row) for row in sliders + others]
            assert any(explorer.changes(move, 30 if move is moves[-1] else 8) for move in moves)
        if uploads:  # any further ones hold files that go with the first
            assert explorer.changes(partial(explorer.upload, uploads[0], Upload("file").example))
        assert len(explorer.heights()) == 1
        lab.screenshot(f"{stem}-{k}-after", explorer.box)
    assert lab.faults == []


def test_a_broken_formula_is_noticed(lab):
    cells = [new_markdown_cell("$x^2$"), new_markdown_cell("$x^2^3$")]
    nbformat.write(new_notebook(cells=cells, metadata=METADATA), lab.server.root / "maths.ipynb")
    lab.open("maths")
    assert len(set(lab.broken_maths())) == 1
