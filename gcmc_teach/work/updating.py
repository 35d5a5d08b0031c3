"""Bring a student's lessons up to the installed release, with their work in them."""

from contextlib import suppress
from pathlib import Path

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import Cell, parse_notebook, role_of
from gcmc_teach.exercises.replay import replay
from gcmc_teach.exercises.stamps import cell_digest, origins
from gcmc_teach.runtime.digest import digest
from gcmc_teach.work.cells import Outline, answer_cells, outline, own_entries, relocated
from gcmc_teach.work.checkout import committed_lessons
from gcmc_teach.work.folder import (
    COURSE_NOTEBOOKS,
    copy_notebooks,
    course_files,
    course_source,
    holds_lessons,
    read_record,
    record,
)
from gcmc_teach.work.merging import Merge
from gcmc_teach.work.notebooks import backup_name, count, inside, to_bytes, write
from gcmc_teach.work.repairing import repair

RELOAD = "If one of them is open in JupyterLab, choose File > Reload Notebook from Disk."


def _is_behind(name: str, mine: bytes, lesson: bytes, started_as: str | None) -> bool:
    """Whether the course has changed the lesson's cells since the student's copy was made."""
    old, new = parse_notebook(mine)["cells"], parse_notebook(lesson)["cells"]
    had, has = ([was for was in origins(name, cells) if was] for cells in (old, new))
    if started_as == digest(lesson):  # So a cell that is missing or moved is their doing.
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
        return lessons, {name: digest(data) for name, data in lessons.items()}
    files = course_files(source)
    return {name: files[name] for name in COURSE_NOTEBOOKS if name in files}, read_record(folder)


def _outdated(folder: Path) -> dict[str, Outline]:
    """The outline of each lesson that the course has changed, renamed or divided."""
    lessons, started = _lessons(folder)
    former = [name for name in started if name.endswith(".ipynb") and "/" not in name]
    found = {}
    for name in dict.fromkeys([*lessons, *former]):
        with suppress(OSError, ValueError):
            mine = (folder / name).read_bytes()
            if name in lessons and not _is_behind(name, mine, lessons[name], started.get(name)):
                continue
            entries = outline(name, parse_notebook(mine)["cells"])
            if name in lessons or name not in relocated({name: entries}, _cells(lessons)):
                found[name] = entries
    return found


def _cells(lessons: dict[str, bytes]) -> dict[str, list[Cell]]:
    return {name: parse_notebook(data)["cells"] for name, data in lessons.items()}


def behind(folder: Path) -> list[str]:
    """The lessons that `update` would rewrite."""
    return list(_outdated(folder))


def _trouble(folder: Path, name: str, cells: list[Cell]) -> list[str]:
    """Run a lesson that holds the student's code, and name each cell and answer that fails."""
    code = {i: cell["source"] for i, cell in enumerate(cells) if cell["cell_type"] == "code"}
    given = origins(name, cells)
    own = [i for i in code if given[i] != cell_digest(cells[i])]
    if not own:
        return []
    checks = [i for i in code if i > own[-1] and role_of(cells[i])[1] == "check"]
    sources = {i: source for i, source in code.items() if i <= min(checks, default=own[-1])}
    run = replay(folder, name, sources, list(answer_cells(cells)))
    lines = []
    for place, error in sorted(run.errors.items()):
        texts = [line for line in code[place].splitlines() if line.strip() and line[0] != "#"]
        lines.append(f"cell {place + 1}, `{''.join(texts[:1])[:50]}`, stops: {error}")
    for _, exercise, verdict in run.verdicts:
        lines += [f"your answer to {exercise} {verdict.note}"] * (verdict.state == "tried")
    return [f"  To mend in {name}: {line}" for line in lines]


def update(folder: Path) -> list[str]:
    """Renew the folder's lessons, and return the lines of a report."""
    if not holds_lessons(folder):
        raise InputError(f"there are no lessons in {folder}; `gcmc-teach lab` copies them")
    source, (lessons, before) = course_source(), _lessons(folder)
    lines = repair(folder, lessons if folder == source else course_files(source))
    if folder != source:
        copy_notebooks(source, folder)
        after = read_record(folder)
        if renewed := [name for name in lessons if before.get(name) != after.get(name)]:
            lines.append(f"New or renewed, with no work of yours: {', '.join(renewed)}")
    old, files = _outdated(folder), {}
    # A lesson that is up to date changes only if an exercise brings work from another.
    moved = relocated(old, _cells(lessons))
    for name in sorted(moved, key=lambda name: name in old):
        if name in old or own_entries(moved[name]):
            data = lessons[name] if name in old else (folder / name).read_bytes()
            merge = Merge(name, (notebook := parse_notebook(data))["cells"], moved[name])
            files[name] = (
                merge,
                to_bytes(notebook | {"cells": merge.cells}) if merge.placed else data,
            )
    backups = {name: backup_name(folder, name) for name in [*old, *files]}
    for name, backup in backups.items():
        write(folder, backup, inside(folder, name).read_bytes())
    for name, (_, data) in files.items():
        write(folder, name, data, overwrite=True)
    for name in old.keys() - files.keys():
        (folder / name).unlink()
        lines.append(f"{name} is now part of other lessons. The old file is {backups[name]}")
    if folder != source:
        record(folder, lessons)
    for name, (merge, _) in sorted(files.items()):
        carried = f"{count(merge.placed, 'cell')} of yours carried over"
        both = f", {merge.conflicts} kept beside the lesson's new version" * bool(merge.conflicts)
        lines.append(f"{name}: {carried}{both}. The old file is {backups[name]}")
        lines += _trouble(folder, name, merge.cells)
    if lines:
        return [*lines, RELOAD]
    return [f"The lessons in {folder} are those of the installed release."]
