"""From a path to a file's text, within the limits that keep a reading inside 2 GB."""

import gzip
import os
import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from gcmc_teach.errors import InputError
from gcmc_teach.files.workbook import MAX_BYTES, read_sheet
from gcmc_teach.runtime.text import decode

FilePath: TypeAlias = str | os.PathLike[str]

MAX_LINES = 2_000_000
_NOT_TEXT: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "an .xls or a locked workbook; save the sheet as CSV or .xlsx",
    (b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "compressed, but not with gzip; unpack it",
}


@dataclass(frozen=True)
class Source:
    """A file's name and its text, in which every line ends with a line feed."""

    name: str
    text: str = ""
    #: For a workbook, the sheet that was read and its rows.
    sheet: str | None = None
    cells: list[list[str]] | None = None

    @property
    def suffix(self) -> str:
        return Path(self.name.lower().removesuffix(".gz")).suffix

    def error(self, line: int | None, cause: str) -> InputError:
        place = f"{self.name}, {'row' if self.sheet else 'line'} {line}" if line else self.name
        return InputError(f"{place}: {cause}")

    def limit(self, count: int, most: int, what: str, line: int | None = None) -> None:
        if count > most:
            raise self.error(line, f"{count:,} {what} are too many; at most {most:,} are read")

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1


def as_path(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not a {type(path).__name__}")
    return Path(os.path.expanduser(path))


def load(path: FilePath, encoding: str | None = None, sheet: str | None = None) -> Source:
    """Read, unpack and decode a file."""
    file, blank = as_path(path), Source(os.fspath(path))
    data = _bytes(blank, file)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(blank, data, sheet)
    if sheet is not None:
        raise blank.error(None, f"this is not a workbook, so it has no sheet {sheet!r}")
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise blank.error(None, f"the file is {what}")
    # DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
    text = decode(data, blank.name, encoding).rstrip("\x1a").replace("\ufeff", "")
    for line_end in ("\r\r\n", "\r\n", *"\r\x85\u2028\u2029"):
        text = text.replace(line_end, "\n")
    source = Source(blank.name, text)
    source.limit(text.count("\n"), MAX_LINES, "lines")
    if control := re.search(r"[\x00-\x08\x0e-\x1f]", text):
        cause = f"the control character {control[0]!r} has no place in a text file"
        raise source.error(source.line_at(control.start()), cause)
    if not text.strip():
        raise source.error(None, "the file is empty")
    return source


def _bytes(source: Source, file: Path) -> bytes:
    if file.is_dir():
        raise source.error(None, "this is a directory, not a file")
    try:
        with file.open("rb") as stream:
            packed = stream.peek(2).startswith(b"\x1f\x8b")
            data = (gzip.open(stream) if packed else stream).read(MAX_BYTES + 1)  # noqa: SIM115
    except FileNotFoundError:
        raise source.error(None, "no such file") from None
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise source.error(None, f"the gzip file is damaged ({error})") from None
    except OSError as error:
        raise source.error(None, f"cannot be read ({error.strerror})") from None
    if len(data) > MAX_BYTES:
        raise source.error(None, f"the file holds more than {MAX_BYTES // 10**6} MB, the limit")
    if data[257:262] == b"ustar":
        raise source.error(None, "this is a tar archive; unpack it, and name one of its files")
    return data


def _workbook(source: Source, data: bytes, sheet: str | None) -> Source:
    try:
        sheet, cells = read_sheet(data, sheet)
    except InputError as error:
        raise source.error(None, str(error)) from None
    text = "".join("\t".join(row).replace("\n", " ").strip("\t") + "\n" for row in cells)
    # A CSV file that was opened with the wrong separator has whole lines in one column.
    unsplit = "\t" not in text and re.search("[,;].*\n.*[,;]", text)
    return Source(source.name, text, sheet, None if unsplit else cells)
