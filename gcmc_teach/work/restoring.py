"""Put saved work into a folder. Every write is planned and checked before the first is made."""

import itertools
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import Cell, parse_notebook
from gcmc_teach.files.writers import check_target
from gcmc_teach.work.archive import Work
from gcmc_teach.work.cells import Outline, bare, content, outline, own_entries, relocated
from gcmc_teach.work.folder import (
    COURSE_NOTEBOOKS,
    RECORD,
    course_files,
    course_source,
    holds_lessons,
    record,
)
from gcmc_teach.work.merging import Merge
from gcmc_teach.work.notebooks import backup_name, count, inside, to_bytes, write
from gcmc_teach.work.repairing import repairs


@dataclass
class Restoration:
    """The files to write, in order, and the lines of a report."""

    folder: Path
    course: dict[str, bytes]
    files: dict[str, bytes] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    #: The files that were there and are rewritten, which an open tab would still show as before.
    replaced: list[str] = field(default_factory=list)

    def _present(self, name: str) -> bytes | None:
        planned = (data for other, data in self.files.items() if other.lower() == name.lower())
        path = inside(self.folder, name)
        return next(planned, path.read_bytes() if path.exists() else None)

    def lessons(self) -> dict[str, list[Cell]]:
        """The cells of each lesson, as it will be before any work is put in."""
        found = {}
        for name in COURSE_NOTEBOOKS:
            with suppress(ValueError):
                found[name] = parse_notebook(self._present(name) or self.course.get(name, b""))[
                    "cells"
                ]
        return found

    def add_lesson(self, name: str, entries: Outline) -> None:
        if not own_entries(entries):
            return
        if name not in COURSE_NOTEBOOKS or not (name in self.course or self._present(name)):
            # It is another release's, and nothing here resembles it.
            cells = [entry["cell"] for entry in own_entries(entries)]
            self.add_notebook(name, {"cells": cells, "metadata": {}})
            return
        present, remark = self._present(name), ""
        notebook = parse_notebook(self.course[name] if present is None else present)
        has_work = bool(own_entries(outline(name, notebook["cells"])))
        merge = Merge(name, notebook["cells"], entries)
        if not merge.placed:
            return
        if present is not None and (self.folder / name).exists():
            if name not in self.replaced:
                self.replaced.append(name)
            if has_work and name not in self.files:
                self.files[backup := backup_name(self.folder, name)] = present
                remark += f" The old file is {backup}"
        self.files[name] = to_bytes(notebook | {"cells": merge.cells})
        both = f", {merge.conflicts} with two versions (both are kept)" * bool(merge.conflicts)
        self.lines.append(f"{name}: {count(merge.placed, 'cell')} restored{both}.{remark}")

    def add_notebook(self, name: str, notebook: dict[str, Any]) -> None:
        def is_same(present: bytes) -> bool:
            with suppress(ValueError):
                return [*map(content, parse_notebook(present)["cells"])] == [*map(content, cells)]
            return False

        cells = [*map(bare, notebook["cells"])]
        self.add_file(name, to_bytes(notebook | {"cells": cells}), is_same)

    def add_file(self, name: str, data: bytes, is_same: Callable[[bytes], bool]) -> None:
        """The saved file takes the name, since that is the one that is imported or handed in."""
        present, remark = self._present(name), ""
        if present is not None:
            if is_same(present):
                return
            stem, _, suffix = name.rpartition(".")
            copies = (
                f"{stem} (before restore{f' {k}' * (k > 1)}).{suffix}" for k in itertools.count(1)
            )
            other = next(copy for copy in copies if self._present(copy) in (None, present))
            self.files[other] = present
            self.files.pop(name, None)
            self.replaced += [name, other] if (self.folder / other).exists() else [name]
            remark = f" The version that was here is now {other}"
        self.files[name] = data
        self.lines.append(f"{name}: restored.{remark}")


def restore(work: Work, folder: Path, unsaved: Collection[str] = ()) -> Restoration:
    """Restore the work, unless that would rewrite one of the `unsaved` notebooks."""
    plan = Restoration(folder, course_files(course_source()))
    # A first copy that was cut short has left no record.
    is_whole = holds_lessons(folder) and (folder == course_source() or (folder / RECORD).exists())
    absent = {} if is_whole else plan.course
    fresh = {name: data for name, data in absent.items() if not (folder / name).exists()}
    repaired, plan.lines = repairs(folder, plan.course)
    plan.files = fresh | repaired
    plan.replaced = [name for name in repaired if name in plan.course]
    for name, entries in relocated(work.lessons, plan.lessons()).items():
        plan.add_lesson(name, entries)
    for name, notebook in work.notebooks.items():
        plan.add_notebook(name, notebook)
    for name, text in work.files.items():
        data = text.encode(errors="surrogateescape")
        plan.add_file(name, data, data.__eq__)
    if waiting := [name for name in plan.replaced if name in unsaved]:
        raise InputError(
            f"Nothing was restored, because {', '.join(waiting)} has unsaved changes. "
            "Save it, and restore again."
        )
    for name in [*plan.files, *[RECORD] * bool(fresh)]:
        if (path := inside(folder, name)).parent.exists():
            check_target(path, overwrite=True)
    for name, data in plan.files.items():
        write(folder, name, data, overwrite=name in plan.replaced)
    record(folder, fresh)
    if not plan.lines:
        empty = not any(work)
        plan.lines.append("The file holds no work." if empty else "All of it was already here.")
    return plan
