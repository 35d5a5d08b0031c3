"""Move a student's work out of a clone's own `notebooks/`, where it would stop `git pull`."""

import subprocess
from pathlib import Path

from gcmc_teach.exercises.marks import holds_stub, parse_notebook
from gcmc_teach.exercises.stamps import cell_digest, origins
from gcmc_teach.work.cells import answer_cells, outline
from gcmc_teach.work.folder import COURSE_NOTEBOOKS, RECORD, copy_notebooks
from gcmc_teach.work.merging import Merge
from gcmc_teach.work.notebooks import backup_name, to_bytes, write


def _git(source: Path, *arguments: str) -> bytes | None:
    """What git prints, or None if it fails or is not there."""
    try:
        done = subprocess.run(["git", *arguments], cwd=source, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout


def committed_lessons(source: Path) -> dict[str, bytes]:
    """The last commit's version of each lesson that has been changed since."""
    listing = _git(source, "diff", "HEAD", "--name-only", "--relative", "--diff-filter=M") or b""
    names = [name for name in listing.decode().splitlines() if name in COURSE_NOTEBOOKS]
    return {name: data for name in names if (data := _git(source, "show", f"HEAD:./{name}"))}


def _is_a_students(name: str, mine: bytes, committed: bytes, first_time: bool) -> bool:
    """Whether a changed lesson holds a student's work, and not an author's new version."""
    try:
        cells, known = parse_notebook(mine)["cells"], parse_notebook(committed)["cells"]
    except ValueError:
        return False
    if not all(map(holds_stub, answer_cells(cells).values())):
        return True
    # `make notebooks` stamps an author's cells. A student's old lesson is known by its name alone.
    old = origins(name, [cell | {"metadata": {}} for cell in cells])
    pairs = zip(cells, origins(name, cells), old, strict=True)
    stamped = {was for cell, was, released in pairs if was == cell_digest(cell) != released}
    return first_time and stamped <= set(map(cell_digest, known))


def move_work(source: Path, target: Path) -> list[str]:
    """Carry the work in a clone's lessons to `target`, and put those lessons back as committed."""
    if any(_git(source, "rev-parse", "--verify", head) for head in ("MERGE_HEAD", "REBASE_HEAD")):
        return []
    first_time, moved = not (target / RECORD).exists(), {}
    for name, committed in committed_lessons(source).items():
        on_disk = (source / name).read_bytes()
        # After `git stash pop` has met a conflict, the student's whole notebook is stage 3.
        mine = _git(source, "show", f":3:./{name}") or on_disk
        if _is_a_students(name, mine, committed, first_time or mine != on_disk):
            for version in dict.fromkeys([mine, on_disk]):
                write(target, backup_name(target, name), version)
            if _git(source, "checkout", "HEAD", "--", name) is not None:
                moved[name] = outline(name, parse_notebook(mine)["cells"])
    if moved:
        copy_notebooks(source, target)
    for name, entries in moved.items():
        notebook = parse_notebook((target / name).read_bytes())
        if (merge := Merge(name, notebook["cells"], entries)).placed:
            write(target, name, to_bytes(notebook | {"cells": merge.cells}), overwrite=True)
    return list(moved)
