"""Makes each of a notebook's explorers, and stores what its page needs before Python is there."""

import contextlib
import gzip
import io
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nbformat

from docs.publish import ROOT
from docs.publish.page.live import LiveFigure, as_json
from docs.publish.programs import program_of
from gcmc_teach.syllabus import Lesson

#: The file that has, for each cell with an explorer, the note under its opening picture.
INDEX = "explorers.json"


def notebook_of(lesson: Lesson) -> nbformat.NotebookNode:
    """A lesson's notebook, as it is stored."""
    return nbformat.read(ROOT / "notebooks" / f"{lesson.stem}.ipynb", as_version=4)


def programs_of(lesson: Lesson) -> Iterator[tuple[int, str]]:
    """The place of each cell that shows an explorer, and the program that makes that explorer."""
    sources = []
    for place, cell in enumerate(notebook_of(lesson).cells):
        if cell.cell_type == "code":
            sources.append(cell.source)
            names = (output.get("data", {}).get("text/plain", "") for output in cell.outputs)
            if any(name.startswith("<Explorer: ") for name in names):
                yield place, program_of(sources)


def store_explorers(lesson: Lesson, folder: Path) -> None:
    """Fill `folder` with each opening picture: as a PNG, and as data beside its program."""
    folder.mkdir(parents=True)
    notes = {}
    with (
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(scratch),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for place, program in programs_of(lesson):
            figure = LiveFigure(program)
            opening = as_json(figure.picture() | {"code": program}).encode()
            (folder / f"{place}.bin").write_bytes(gzip.compress(opening, mtime=0))
            (folder / f"{place}.png").write_bytes(figure.explorer.png)
            notes[place] = figure.explorer.note
    (folder / INDEX).write_text(json.dumps(notes), "utf-8")
