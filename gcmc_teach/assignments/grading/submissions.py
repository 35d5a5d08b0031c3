"""Find what each student handed in, whatever it is called and however it is packed."""

import hashlib
import io
import json
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gcmc_teach.assignments.grading.archives import MOST_BYTES, files_in, members
from gcmc_teach.assignments.names import file_name
from gcmc_teach.errors import InputError
from gcmc_teach.work import archive

_NOTEBOOK = re.compile(r"\.ipynb(\.\w+)?$", re.IGNORECASE)


@dataclass
class Contents:
    """A submission, unpacked: notebooks as JSON, other files, and what could not be read."""

    notebooks: dict[str, Any] = field(default_factory=dict)
    others: dict[str, bytes] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def add(self, name: str, data: bytes, *, may_unpack: bool = True) -> None:
        """Take in one file. What it is follows from what it holds."""
        start = data[:200].replace(b"\0", b"")
        try:
            if name.lower().endswith(".zip") and may_unpack:
                for member in members(io.BytesIO(data), MOST_BYTES, 5000):
                    inner = "/".join([name, *map(file_name, member.parts)])
                    self.add(inner, member.read(), may_unpack=False)
            elif archive.FORMAT.encode() in start:
                self._add_work(name, data)
            elif _NOTEBOOK.search(name) or re.match(rb'\W*\{\s*"(cells|nbformat|metadata)"', start):
                self.notebooks[name] = json.loads(data)
            else:
                self.others[name] = data
        except InputError as error:
            self.faults.append(f"{name} {error}")
        except (ValueError, RecursionError) as error:
            self.faults.append(f"{name} is not a readable notebook ({error})")

    def _add_work(self, name: str, data: bytes) -> None:
        try:
            work = archive.decode(data, "")
        except InputError as error:
            raise InputError(str(error).strip().removesuffix(". Nothing was changed.")) from None
        self.notebooks |= {f"{name}/{inner}": nb for inner, nb in work.notebooks.items()}
        for inner, text in work.files.items():
            self.others[f"{name}/{inner}"] = text.encode(errors="surrogateescape")
        if not work.notebooks:
            self.others[f"{name} (saved work that holds only lessons)"] = b""

    def holds(self, cells: Collection[str]) -> bool:
        """Whether any notebook has a cell of one of these names."""
        text = json.dumps(self.notebooks)
        return any(f'"{name}"' in text for name in cells)


@dataclass(frozen=True)
class Submission:
    """The files in `submitted/STUDENT/ASSIGNMENT/`, and those for it that lie near that folder."""

    student: str
    folder: Path
    files: tuple[Path, ...]
    fault: str = ""

    def digest(self) -> str:
        """Changes when the student hands in again."""
        total = hashlib.sha256()
        for path in self.files:
            with suppress(OSError), path.open("rb") as file:
                total.update(hashlib.file_digest(file, "sha256").digest())
            total.update(path.name.encode(errors="replace"))
        return total.hexdigest()[:16]

    def contents(self) -> Contents:
        """Read the files."""
        found = Contents(faults=[self.fault] * bool(self.fault))
        names: set[str] = set()
        for path in self.files:
            inside = path.is_relative_to(self.folder)
            name = path.relative_to(self.folder).as_posix() if inside else path.name
            name = f"{path.parent.name}/{name}" if name in names else name
            names.add(name)
            try:
                if path.stat().st_size > MOST_BYTES:
                    found.faults.append(f"{name} is larger than 100 MB")
                else:
                    found.add(name, path.read_bytes())
            except OSError as error:
                found.faults.append(f"{name} cannot be read ({error.strerror})")
        return found


def submission_in(
    homes: list[Path], student: str, assignment: str, cells: Collection[str], every: Collection[str]
) -> Submission | None:
    """What a student's folders hold for the assignment, whose cells have these names.

    A file outside the folders of `every` assignment counts if it holds such a cell. So does one
    that cannot be read, since it might.
    """
    folders = [home / assignment for home in homes]
    folder = next(filter(Path.is_dir, folders), folders[0])
    try:
        files = [path for one in folders for path in files_in(one)]
        loose = [p for h in homes for p in files_in(h) if p.relative_to(h).parts[0] not in every]
    except OSError as error:
        return Submission(student, folder, (), f"its folder cannot be read ({error.strerror})")
    read = {path: Submission(student, folder, (path,)).contents() for path in loose}
    if any(found.holds(cells) or found.faults for found in read.values()):
        files += [path for path, found in read.items() if found.holds(cells) or not found.notebooks]
    return Submission(student, folder, tuple(files)) if files else None
