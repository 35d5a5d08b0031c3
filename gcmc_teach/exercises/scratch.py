"""A throwaway copy of a student's folder, in which their cells can run without changing it."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from gcmc_teach.exercises.stamps import REFERENCE
from gcmc_teach.runtime.digest import digest

#: The subfolder for the files that an update or a restore has replaced.
BACKUPS = "backups"
_MOST_FILES = 2000
_LARGEST_COPY = 2**20  # bytes
_WRITES = os.O_WRONLY | os.O_RDWR
#: Python's audit events that change files, and how many of their first arguments are paths.
_CHANGES = {"open": 1, "os.remove": 1, "os.rename": 2, "os.rmdir": 1, "os.truncate": 1}


def contents(folder: Path) -> Iterator[Path]:
    """The files and folders within, short of hidden ones, environments and the course's copies."""
    for place, folders, files in os.walk(folder):
        skipped = ["__pycache__", "node_modules", *[BACKUPS, REFERENCE] * (Path(place) == folder)]
        folders[:] = [
            name
            for name in sorted(folders)
            if name[0] != "." and name not in skipped
            if not any(os.path.exists(Path(place, name, x)) for x in ("pyvenv.cfg", "conda-meta"))
        ]
        yield from (Path(place, name) for name in [*sorted(files), *folders] if name[0] != ".")


def _is_copied(path: Path) -> bool:
    return path.suffix != ".ipynb" and path.is_file() and path.stat().st_size <= _LARGEST_COPY


def fingerprints(folder: Path) -> dict[str, str]:
    """For each file that a cell might read, a text that changes with it."""
    found = {}
    for path in islice(contents(folder), _MOST_FILES):
        with suppress(OSError):
            if path.is_file():
                state = path.read_bytes() if _is_copied(path) else str(path.stat().st_mtime_ns)
                found[path.relative_to(folder).as_posix()] = digest(state)
    return found


def copy_folder(folder: Path, scratch: Path) -> Path:
    """The copy, made in `scratch`. Large files, and what lies beside the folder, are links."""
    (copy := scratch / "beside" / folder.name).mkdir(parents=True)
    for path in islice(contents(folder), _MOST_FILES):
        with suppress(OSError):
            target = copy / path.relative_to(folder)
            if _is_copied(path):
                shutil.copy(path, target)
            elif path.is_dir() and not path.is_symlink():
                target.mkdir()
            else:
                target.symlink_to(path)
    with suppress(OSError):
        for path in islice(folder.parent.iterdir(), _MOST_FILES):
            if path != folder:
                (copy.parent / path.name).symlink_to(path)
    return copy


def protect(folder: Path, *writable: Path) -> None:
    """From now on, refuse this process any change to a file in the folder or beside it.

    This guards against an accident, such as a cell that names a file in full. It is no sandbox.
    """
    allowed = [path.resolve() for path in (*writable, Path(os.devnull))]

    def refuse(event: str, arguments: tuple[Any, ...]) -> None:
        if event not in _CHANGES or (event == "open" and not arguments[2] & _WRITES):
            return
        for name in arguments[: _CHANGES[event]]:
            if isinstance(name, int):
                continue
            path = Path(os.path.realpath(os.fsdecode(name)))
            if path.is_relative_to(folder.parent) and not any(map(path.is_relative_to, allowed)):
                parts = path.relative_to(folder.parent).parts
                if not any(part[0] == "." for part in parts[:1]):  # such as a library's cache
                    raise PermissionError(f"{path.name} is not changed while answers are checked")

    sys.addaudithook(refuse)
