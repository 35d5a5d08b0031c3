"""Lesson 14's explorer in JupyterLab: good and bad uploads, and a slow solve that is stopped."""

from functools import partial

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from gcmc_teach.explorer import UploadedFile
from gcmc_teach.explorer.controls import MAX_UPLOAD
from tests.refresh import METADATA

SOURCE = "from gcmc_teach.lessons import own_graph\nown_graph.explorer()"


def test_files_are_uploaded_and_a_slow_solve_can_be_stopped(lab):
    notebook = new_notebook(cells=[new_code_cell(SOURCE)], metadata=METADATA)
    nbformat.write(notebook, lab.server.root / "uploads.ipynb")
    lab.open("uploads")
    (explorer,) = lab.run_all(1)
    explorer.watch()

    def row(name):
        return explorer.box.locator(f".gcmc-control-{name}")

    def says(words):
        expect(explorer.note).to_contain_text(words, timeout=60_000)

    def upload(control, content):
        file = UploadedFile("mine.csv", content)
        assert explorer.changes(partial(explorer.upload, row(control), file))

    row("constraint").locator("select").select_option(label="dominating set")
    row("relaxation").locator("select").select_option(label="solve, paper LP")
    says("Press Solve")
    row("go").locator("button").click()
    says("Working")
    lab.screenshot("uploads-working", explorer.box)
    lab.choose("Kernel", "kernelmenu:interrupt")
    says("Press Solve")

    upload("graph_file", b"a,b\nb,c\nc,d\n")
    upload("weights_file", b"a,z,3\n")
    says("mend the file")
    lab.screenshot("uploads-refused", explorer.box)
    upload("weights_file", b"a,d,3\n")  # mended, under the same name
    says("no feasible set is better")
    lab.screenshot("uploads-solved", explorer.box)

    # Jupyter drops the connection on a single message of over 10 MiB.
    upload("graph_file", (b"# " + b"x" * 1021 + b"\n") * 11 * 1024 + b"a,b\nb,c\nc,d\nd,e\n")
    expect(explorer.scene).to_contain_text("5 vertices, 4 edges", timeout=60_000)
    assert len(explorer.heights()) == 1
    explorer.upload(row("graph_file"), UploadedFile("huge.csv", bytes(MAX_UPLOAD + 1)))
    expect(row("graph_file")).to_contain_text("Not uploaded", timeout=60_000)
    upload("graph_file", b"a,d\n")
    expect(explorer.scene).to_contain_text("2 vertices, 1 edge", timeout=60_000)
