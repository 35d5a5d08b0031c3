"""Bring a student's lessons up to the installed release, with their work in them."""

from pathlib import Path

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import parse_notebook
from gcmc_teach.exercises.stamps import cell_digest, origins
from gcmc_teach.work.cells import outline, own_entries
from gcmc_teach.work.checkout import committed_lessons
from gcmc_teach.work.folder import (
    COURSE_NOTEBOOKS,
    copy_notebooks,
    course_files,
    course_source,
    file_digest,
    holds_lessons,
    read_record,
    record,
)
from gcmc_teach.work.merging import Merge
from gcmc_teach.work.notebooks import backup_name, count, inside, to_bytes, write

RELOAD = "If one of them is open in JupyterLab, choose File > Reload Notebook from Disk."


def _is_behind(name: str, mine: bytes, lesson: bytes, started_as: str | None) -> bool:
    """Whether the course has changed the lesson's cells since the student's copy was made."""
    old, new = parse_notebook(mine)["cells"], parse_notebook(lesson)["cells"]
    had, has = ([was for was in origins(name, cells) if was] for cells in (old, new))
    if started_as == file_digest(lesson):  # So a cell that is missing or moved is their doing.
        kept = (
            was
            for cell, was in zip(old, origins(name, old), strict=True)
            if was == cell_digest(cell)
        )
        return not set(kept) <= set(has)
    return had != has


def _lessons(folder: Path) -> tuple[dict[str, bytes], dict[str, str]]:
    """The present lessons, and the digests of those that the folder's started from."""
    source = course_source()
    if folder == source:  # As on Binder, where only git has them without the student's work.
        lessons = committed_lessons(source)
        return lessons, {name: file_digest(data) for name, data in lessons.items()}
    files = course_files(source)
    return {name: files[name] for name in COURSE_NOTEBOOKS if name in files}, read_record(folder)


def behind(folder: Path) -> list[str]:
    """The lessons that `update` would rewrite."""
    lessons, started = _lessons(folder)
    names = []
    for name, lesson in lessons.items():
        try:
            if _is_behind(name, (folder / name).read_bytes(), lesson, started.get(name)):
                names.append(name)
        except (OSError, ValueError):
            continue
    return names


def _carry(folder: Path, name: str, lesson: bytes) -> str:
    mine = inside(folder, name).read_bytes()
    entries, notebook = outline(name, parse_notebook(mine)["cells"]), parse_notebook(lesson)
    merge = Merge(name, notebook["cells"], entries)
    data = to_bytes(notebook | {"cells": merge.cells}) if merge.placed else lesson
    write(folder, backup := backup_name(folder, name), mine)
    write(folder, name, data, overwrite=True)
    carried = f"{count(len(own_entries(entries)), 'cell')} of yours carried over"
    both = f", {merge.conflicts} kept beside the lesson's new version" * bool(merge.conflicts)
    return f"{name}: {carried}{both}. The old file is {backup}"


def update(folder: Path) -> list[str]:
    """Renew the folder's lessons, and return the lines of a report."""
    if not holds_lessons(folder):
        raise InputError(f"there are no lessons in {folder}; `gcmc-teach lab` copies them")
    source, before = course_source(), read_record(folder)
    if folder != source:
        copy_notebooks(source, folder)
    after = read_record(folder)
    renewed = [name for name in COURSE_NOTEBOOKS if before.get(name) != after.get(name)]
    lines = [f"New or renewed, with no work of yours: {', '.join(renewed)}"] * bool(renewed)
    lessons, started = _lessons(folder)
    for name, lesson in lessons.items():
        try:
            if _is_behind(name, (folder / name).read_bytes(), lesson, started.get(name)):
                lines.append(_carry(folder, name, lesson))
                renewed.append(name)
        except (OSError, ValueError, InputError) as error:
            lines.append(f"{name} was left as it is, for it cannot be read or replaced: {error}")
            continue
        if folder != source:
            record(folder, {name: lesson})
    if renewed:
        return [*lines, RELOAD]
    return lines or [f"The lessons in {folder} are those of the installed release."]
