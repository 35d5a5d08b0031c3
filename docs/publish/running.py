"""Runs a notebook's code, to store each of its explorers as a still picture and as frames."""

import ast
import contextlib
import hashlib
import io
import json
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat

from docs.publish import ROOT
from docs.publish.recording import Recorder
from gcmc_teach.explorer import Explorer
from gcmc_teach.explorer.board.widget import Board
from gcmc_teach.syllabus import Lesson

#: Frames for the board that opens the tour, for a lesson's main explorer, and for any other.
_FRONT, _MAIN, _OTHER = 2600, 500, 200
#: The file that names, for each cell with an explorer, what was stored of it.
INDEX = "explorers.json"


def notebook_of(lesson: Lesson) -> nbformat.NotebookNode:
    """A lesson's notebook, as it is stored."""
    return nbformat.read(ROOT / "notebooks" / f"{lesson.stem}.ipynb", as_version=4)


def _shows_explorer(cell: nbformat.NotebookNode) -> bool:
    names = (output.get("data", {}).get("text/plain", "") for output in cell.get("outputs", ()))
    return any(name.startswith("<Explorer: ") for name in names)


def _explorers(cells: list[nbformat.NotebookNode]) -> Iterator[tuple[int, Explorer]]:
    names: dict[str, Any] = {"__name__": "__main__", "display": lambda *_: None}
    last = max(k for k, cell in enumerate(cells) if _shows_explorer(cell))
    for place, cell in enumerate(cells[: last + 1]):
        if cell.cell_type != "code":
            continue
        code = ast.parse(cell.source)
        shown = code.body.pop() if _shows_explorer(cell) else None
        exec(compile(code, "<cell>", "exec"), names)
        if isinstance(shown, ast.Expr):
            made = eval(compile(ast.Expression(shown.value), "<cell>", "eval"), names)
            yield place, made.explorer if isinstance(made, Board) else made


def _digest(lesson: Lesson) -> str:
    """Changes whenever the frames might."""
    files = [
        *(ROOT / "gcmc_teach").rglob("*.py"),
        Path(__file__),
        Path(__file__).with_stem("recording"),
    ]
    texts = [cell.source.encode() for cell in notebook_of(lesson).cells]
    return hashlib.sha256(b"".join([*map(Path.read_bytes, sorted(files)), *texts])).hexdigest()


def store_explorers(lesson: Lesson, folder: Path) -> str:
    """Fill `folder`, unless it is up to date, and return a line that says what it holds."""
    index, digest = folder / INDEX, _digest(lesson)
    if index.exists() and json.loads(index.read_bytes())["digest"] == digest:
        return f"{lesson.stem}: up to date"
    folder.mkdir(parents=True, exist_ok=True)
    for old in [file for file in folder.rglob("*") if file.is_file()]:
        old.unlink()
    cells, stored, total = notebook_of(lesson).cells, {}, 0
    with (
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(scratch),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for place, explorer in _explorers(cells):
            (folder / f"{place}.png").write_bytes(explorer.png)
            stored[place] = {"note": explorer.note}
            budget = _MAIN if re.search(r"\bexplorer\(", cells[place].source) else _OTHER
            recorder = Recorder(explorer, _FRONT if (lesson.number, total) == (0, 0) else budget)
            recorder.record()
            recorder.write(folder / str(place))
            total += len(recorder.frames)
    index.write_text(json.dumps({"digest": digest, "cells": stored}), "utf-8")
    return f"{lesson.stem}: {total:,} frames"
