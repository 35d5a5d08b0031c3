"""Tell the cells that the course gave a student from those that the student wrote.

Each cell of a lesson carries a stamp: its id and a digest of its text. Release 9c1f520 had no
stamps, so `unstamped.json` lists the same two facts for its cells. That file never changes.
"""

import json
from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

from gcmc_teach.runtime.digest import digest

Cell = dict[str, Any]

STAMP = "gcmc_teach_cell"
#: JupyterLab serves nothing above a student's folder, so what a lesson links to is copied here.
REFERENCE = "reference"


def cell_digest(cell: Cell) -> str:
    text = cell["source"].replace(f"]({REFERENCE}/", "](../").replace("\r\n", "\n")
    return digest(text.strip(), 10)


def stamp(cell: Cell) -> None:
    """Mark the cell, as it stands, as the course's."""
    cell["metadata"][STAMP] = f"{cell.get('id')} {cell_digest(cell)}"


@cache
def _unstamped(name: str | None) -> dict[str, str]:
    lessons = json.loads(Path(__file__).with_name("unstamped.json").read_bytes())
    text = lessons.get(name, "") if name else " ".join(lessons.values())
    return dict(pair.split(":") for pair in text.split())


def origins(name: str | None, cells: list[Cell]) -> list[str | None]:
    """For each cell, the digest of the course's cell that it is or was, if any.

    `name` is the lesson's file name, or None if the cells may be those of any lesson.
    """
    released = _unstamped(name)
    found: list[str | None] = []
    for cell in cells:
        cell_id, _, was = str(cell["metadata"].get(STAMP, "")).partition(" ")
        # A pasted copy keeps the stamp and gets a new id. Once it is edited, it is an added cell.
        stamped = was and (cell_id == cell.get("id") or was == cell_digest(cell))
        found.append(was if stamped else released.get(cell.get("id", "")))
    if not any(STAMP in cell["metadata"] for cell in cells):
        # Some editors give cells new ids, which leaves the text to go by.
        unclaimed = Counter(released.values()) - Counter(filter(None, found))
        for place, text in enumerate(map(cell_digest, cells)):
            if found[place] is None and unclaimed[text]:
                found[place] = text
                unclaimed[text] -= 1
    return found
