"""Files that a command writes: notebooks, stamped so that edits can be told, and records."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gcmc_teach.errors import InputError
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.runtime.digest import digest

if TYPE_CHECKING:  # nbformat is slow to import, and the processes that mark do without it.
    from nbformat import NotebookNode

_KEY = "gcmc_teach_assignment"


def _digest(nb: NotebookNode) -> str:
    """What an instructor can edit: the cells' text, kind and grading, but not their outputs."""
    cells = []
    for cell in nb.cells:
        grading = cell.metadata.get("nbgrader", {})
        flags = [bool(grading.get(name)) for name in ("grade", "solution", "locked", "task")]
        points = float(grading.get("points", 0))
        cells.append([cell.cell_type, cell.source, grading.get("grade_id"), points, flags])
    kernel = nb.metadata.get("kernelspec", {}).get("name")
    return digest(json.dumps([kernel, cells]), 16)


def stamp(nb: NotebookNode, **facts: str) -> NotebookNode:
    """The notebook, with its digest and these facts in its metadata."""
    nb.metadata[_KEY] = {"version": 1, "digest": _digest(nb), **facts}
    return nb


def stamp_of(nb: Any) -> dict[str, Any]:
    """What `stamp` recorded, or nothing for a notebook from elsewhere."""
    metadata = nb.get("metadata")
    found = metadata.get(_KEY) if isinstance(metadata, dict) else None
    return found if isinstance(found, dict) else {}


def examine(path: Path) -> tuple[dict[str, Any], bool]:
    """The stamp of the notebook at `path`, and whether the notebook is still as it was written."""
    import nbformat

    try:
        nb = nbformat.v4.to_notebook(json.loads(path.read_bytes()))
        return stamp_of(nb), stamp_of(nb).get("digest") == _digest(nb)
    except (OSError, ValueError, AttributeError, TypeError):
        return {}, False


def save(path: Path, nb: NotebookNode) -> None:
    """Write a notebook."""
    import nbformat

    write_file(path, nbformat.v4.writes(nb) + "\n")


def refresh(path: Path, content: bytes | str) -> None:
    """Write the file, unless it is so already."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if not path.is_file() or path.read_bytes() != data:
        write_file(path, data)


def read_record(path: Path, newest: int = 1) -> dict[str, Any]:
    """One of the course's JSON records, or nothing if there is no such file."""
    if not path.is_file():
        return {}
    try:
        record = json.loads(path.read_bytes())
        version = record["version"]
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged, or was not written by gcmc-teach") from None
    if version not in range(1, newest + 1):
        raise InputError(f"{path} has version {version!r}, so it needs a newer gcmc-teach")
    return record


def save_record(path: Path, record: dict[str, Any], version: int = 1, mode: int = 0o666) -> None:
    """Write what `read_record` reads."""
    text = json.dumps({**record, "version": version}, indent=1, ensure_ascii=False)
    write_file(path, text + "\n", mode=mode)
