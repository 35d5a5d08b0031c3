"""List the files in a zip, under names that lead nowhere else, before any of it is unpacked."""

import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from gcmc_teach.errors import InputError

#: The most that one file, or a student's own zip, may unpack to.
MOST_BYTES = 100_000_000


class Member(NamedTuple):
    """A file in a zip or a folder."""

    parts: tuple[str, ...]
    size: int
    read: Callable[[], bytes]


def is_clutter(name: str) -> bool:
    """Whether a system or an editor made this file or folder, and not the student."""
    return name.startswith((".", "__pycache__", "__MACOSX")) or name in ("Thumbs.db", "desktop.ini")


def files_in(folder: Path) -> list[Path]:
    """The ordinary files under a folder. A link could lead to another student's work."""
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    kept = (path for path in paths if not path.is_symlink() and not is_clutter(path.name))
    return [file for path in kept for file in ([path] if path.is_file() else files_in(path))]


def _read(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> bytes:
    try:
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotImplementedError("it is compressed in an unusual way")  # and has no bound
        with archive.open(info) as file:
            return file.read(info.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(f"cannot be unpacked ({error})") from None


def members(file: IO[bytes], most_bytes: int, most_files: int) -> list[Member]:
    """The files of a zip. `InputError` says what is wrong with it, without naming it."""
    try:
        try:  # macOS writes names in UTF-8 without saying so.
            archive = zipfile.ZipFile(file, metadata_encoding="utf-8")
        except UnicodeDecodeError:
            archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise InputError("is not a zip, or was cut short") from None
    listed = archive.infolist()
    if len(listed) > most_files or sum(info.file_size for info in listed) > most_bytes:
        raise InputError(f"unpacks to more than {most_bytes // 10**6:,} MB or {most_files:,} files")
    found = []
    for info in listed:
        parts = tuple(part for part in re.split(r"[/\\]", info.filename) if part.strip("."))
        if parts and not info.filename.endswith(("/", "\\")) and not any(map(is_clutter, parts)):
            found.append(Member(parts, info.file_size, partial(_read, archive, info)))
    return found
