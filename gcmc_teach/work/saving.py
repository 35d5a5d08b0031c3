"""Gather a student's work, name what is left behind, and write it without destroying any."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import parse_notebook, role_of
from gcmc_teach.exercises.scratch import contents
from gcmc_teach.files.writers import check_target
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.work.archive import FORMAT, Work, decode, encode, safe_name
from gcmc_teach.work.cells import bare, content, outline, own_entries
from gcmc_teach.work.folder import COURSE_NOTEBOOKS, is_checkout, read_record

#: The folders of a clone that are the project's own.
_PROJECT = ("binder", "docs", "gcmc_teach", "tests")


def _some(names: list[str]) -> str:
    return ", ".join(names[:12]) + f" and {len(names) - 12} more" * (len(names) > 12)


def _is_saved_work(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return FORMAT.encode() in file.read(40)
    return False


def _beside(folder: Path) -> Iterator[Path]:
    """The notebooks and Python files in the folder above, and in its other folders."""
    above = folder.parent
    skipped = [folder.name, *_PROJECT * is_checkout(above)]
    with suppress(OSError):
        for path in sorted(above.glob("[!.]*")):
            if path.name not in skipped:
                within = itertools.islice(contents(path), 2000)
                files = within if path.is_dir() else [path]
                yield from (f for f in files if f.suffix in (".ipynb", ".py"))


def collect(folder: Path) -> tuple[Work, list[str]]:
    """The work in a folder and all below it, and warnings that name what is left out."""
    work, warnings, others = Work({}, {}, {}), [], []
    given = read_record(folder)
    for path in filter(Path.is_file, contents(folder)):
        name = path.relative_to(folder).as_posix()
        if path.suffix not in (".ipynb", ".py"):
            others += [name] * (name not in given and not _is_saved_work(path))
            continue
        try:
            data = path.read_bytes()
            notebook = parse_notebook(data) if path.suffix == ".ipynb" else None
        except (OSError, ValueError) as error:
            warnings.append(f"{name} is left out, for it cannot be read ({error}).")
            continue
        if notebook and name in COURSE_NOTEBOOKS:
            if own_entries(entries := outline(name, notebook["cells"])):
                work.lessons[name] = entries
            continue
        name = safe_name(name)
        while name in work.notebooks or name in work.files:
            name = f"{name.removesuffix(path.suffix)}_{path.suffix}"
        if notebook:
            metadata = {k: v for k, v in notebook["metadata"].items() if k != "widgets"}
            work.notebooks[name] = {"cells": [*map(bare, notebook["cells"])], "metadata": metadata}
        else:
            work.files[name] = data.decode(errors="surrogateescape")
    if others:
        warnings.append(
            f"Only notebooks and Python files are saved. Copy these yourself: {_some(others)}"
        )
    beside = sorted(_beside(folder), key=lambda path: (len(path.parts), path.suffix))
    if outside := [
        f"../{p.relative_to(folder.parent).as_posix()}"
        for p in beside
        if p.name not in COURSE_NOTEBOOKS
    ]:
        warnings.append(
            f"These are outside {folder.name}/, so they are not saved: {_some(outside)}. "
            "To keep one, move it in and save again."
        )
    return work, warnings


def _pieces(work: Work) -> set[tuple[str, Any]]:
    """Each piece of the work, as where it belongs and what it says."""
    pieces: set[tuple[str, Any]] = set(work.files.items())
    for name, notebook in work.notebooks.items():
        pieces |= {(name, repr(content(cell))) for cell in notebook["cells"]}
    for entry in (entry for entries in work.lessons.values() for entry in own_entries(entries)):
        place = f"the answer to {role_of(entry['cell'])[0]}" if entry["answer"] else ""
        pieces.add((place, repr(content(entry["cell"]))))
    return pieces


def save(work: Work, file: Path, overwrite: bool) -> Path | None:
    """Write the file. If one that it replaces holds anything else, keep that, and say where."""
    check_target(file, overwrite)
    kept = None
    if file.is_file() and (before := file.read_bytes()):
        try:
            had, has = _pieces(decode(before, file.name)), _pieces(work)
        except InputError:  # It is damaged, or is some other file.
            had, has = {("", before)}, _pieces(work)
        gone = sorted({place for place, _ in had if place} - {place for place, _ in has})
        if gone or (had and not has):
            raise InputError(
                f"{file} holds work that this folder lacks ({_some(gone) or 'all of it'}), so it "
                "was not replaced. Restore it into the folder first, or save under another name"
            )
        if had - has:
            copies = (file.with_stem(f"{file.stem} (earlier {k})") for k in itertools.count(1))
            write_file(kept := next(copy for copy in copies if not copy.exists()), before)
    write_file(file, encode(work))
    return kept
