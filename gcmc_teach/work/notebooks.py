"""Write notebooks into a student's folder, and nowhere else, keeping what they replace."""

import itertools
import json
import re
import time
from pathlib import Path
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import Cell
from gcmc_teach.exercises.scratch import BACKUPS
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.runtime.digest import digest


def _stored(cell: Cell, taken: set[str]) -> Cell:
    """The cell as the notebook format wants it, with an id that no earlier cell has."""
    name = cell.get("id", "")
    while name in taken or not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", name):
        name = digest(ascii([name, cell["source"]]), 12)
    taken.add(name)
    stored = cell | {"id": name, "source": cell["source"].splitlines(keepends=True)}
    if cell["cell_type"] == "code":
        stored.pop("attachments", None)
        return {"outputs": [], "execution_count": None} | stored
    return {key: stored[key] for key in stored.keys() - {"outputs", "execution_count"}}


def to_bytes(notebook: dict[str, Any]) -> bytes:
    """The notebook's file, laid out as Jupyter does it."""
    taken: set[str] = set()
    cells = [_stored(cell, taken) for cell in notebook["cells"]]
    whole = {"cells": cells, "metadata": notebook["metadata"], "nbformat": 4, "nbformat_minor": 5}
    text = json.dumps(whole, indent=1, sort_keys=True, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace")


def inside(folder: Path, name: str) -> Path:
    """The path of a file to be written, unless a link or another file is in its way."""
    path = folder / name
    if not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{path} is a link that leads out of {folder}, so it was not written")
    if path.is_dir() or (path.parent.exists() and not path.parent.is_dir()):
        raise InputError(f"{path} cannot be written, for a folder or a file is in its way")
    return path


def write(folder: Path, name: str, data: bytes, overwrite: bool = False) -> None:
    write_file(inside(folder, name), data, overwrite=overwrite)


def backup_name(folder: Path, name: str) -> str:
    """A name in the folder's backups that no file has."""
    stem = f"{BACKUPS}/{Path(name).stem} {time.strftime('%Y-%m-%d %H%M')}"
    names = (f"{stem}{f' ({k})' * (k > 1)}.ipynb" for k in itertools.count(1))
    return next(name for name in names if not inside(folder, name).exists())


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
