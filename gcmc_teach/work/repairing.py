"""Mend the course's files that were cut short, as a full disk leaves them."""

import json
import re
from contextlib import suppress
from pathlib import Path

from gcmc_teach.exercises.marks import Cell, parse_cell, parse_notebook
from gcmc_teach.work.cells import outline
from gcmc_teach.work.folder import COURSE_NOTEBOOKS
from gcmc_teach.work.merging import Merge
from gcmc_teach.work.notebooks import backup_name, count, to_bytes, write


def _whole_cells(data: bytes) -> list[Cell]:
    """The cells that a notebook's file holds before the damage."""
    text, cells = data.decode(errors="replace"), []
    gap = re.search(r'"cells"\s*:\s*\[\s*', text)
    with suppress(ValueError):
        while gap:
            cell, end = json.JSONDecoder().raw_decode(text, gap.end())
            cells.append(parse_cell(cell))
            gap = re.compile(r"\s*,\s*").match(text, end)
    return cells


def _is_notebook(data: bytes) -> bool:
    with suppress(ValueError):
        return bool(parse_notebook(data))
    return False


def repairs(folder: Path, course: dict[str, bytes]) -> tuple[dict[str, bytes], list[str]]:
    """The files to write, each backup before its lesson, and the lines of a report."""
    files, lines = {}, []
    for name, data in course.items():
        if not (path := folder / name).is_file() or (present := path.read_bytes()) == data:
            continue
        if data.startswith(present) and not _is_notebook(present):
            files[name] = data
            lines.append(f"{name} had been cut short, and is whole again.")
        elif name in COURSE_NOTEBOOKS and not _is_notebook(present):
            notebook = parse_notebook(data)
            merge = Merge(name, notebook["cells"], outline(name, _whole_cells(present)))
            files[backup := backup_name(folder, name)] = present
            files[name] = to_bytes(notebook | {"cells": merge.cells}) if merge.placed else data
            lines.append(
                f"{name} was damaged. It is now a fresh lesson with the "
                f"{count(merge.placed, 'cell')} of yours that could be read. "
                f"The old file is {backup}"
            )
    return files, lines


def repair(folder: Path, course: dict[str, bytes]) -> list[str]:
    """Make those repairs, and return the report."""
    files, lines = repairs(folder, course)
    for name, data in files.items():
        write(folder, name, data, overwrite=True)
    return lines
