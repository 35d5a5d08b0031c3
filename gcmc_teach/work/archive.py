"""The one file that holds a student's work: how it is made, and how it is checked when read."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import parse_cell, parse_notebook
from gcmc_teach.exercises.scratch import BACKUPS
from gcmc_teach.exercises.stamps import REFERENCE
from gcmc_teach.work.cells import Outline, bare, outline, own_entries
from gcmc_teach.work.folder import COURSE_NOTEBOOKS
from gcmc_teach.work.notebooks import count

FORMAT = "gcmc-teach work"
VERSION = 1
# What some system forbids in a file's name, or takes for a path, a hidden file or a device.
_UNSAFE = re.compile(
    r'[\x00-\x1f\ud800-\udfff<>:"/\\|?*]|^\.|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)', re.I
)


class Work(NamedTuple):
    """The student's cells in each lesson, and their other notebooks whole, by file name."""

    lessons: dict[str, Outline]
    notebooks: dict[str, dict[str, Any]]

    def summary(self) -> str:
        own = [entry for entries in self.lessons.values() for entry in own_entries(entries)]
        answers = sum(entry["answer"] for entry in own)
        cells = f"{count(answers, 'answer')} and {count(len(own) - answers, 'other cell')}"
        others = f", and {count(len(self.notebooks), 'other notebook')}" * bool(self.notebooks)
        return f"{cells} from {count(len(self.lessons), 'lesson')}{others}"


def _safe(name: str) -> str:
    return "/".join(_UNSAFE.sub("_", part) or "_" for part in name.split("/", 1))


def collect(folder: Path) -> tuple[Work, list[str]]:
    """The work in a folder and its subfolders, and a warning for each notebook left out."""
    work, warnings = Work({}, {}), []
    for path in sorted([*folder.glob("[!.]*.ipynb"), *folder.glob("[!.]*/[!.]*.ipynb")]):
        name = path.relative_to(folder).as_posix()
        if name.split("/")[0] in (BACKUPS, REFERENCE):
            continue
        try:
            notebook = parse_notebook(path.read_bytes())
        except (OSError, ValueError) as error:
            warnings.append(f"{name} is left out, for it cannot be read ({error}).")
            continue
        if name not in COURSE_NOTEBOOKS:
            name = _safe(name)
            while name in work.notebooks:
                name = name.removesuffix(".ipynb") + "_.ipynb"
            metadata = {k: v for k, v in notebook["metadata"].items() if k != "widgets"}
            work.notebooks[name] = {"cells": [*map(bare, notebook["cells"])], "metadata": metadata}
        elif own_entries(entries := outline(name, notebook["cells"])):
            work.lessons[name] = entries
    return work, warnings


def _checksum(lessons: Any, notebooks: Any) -> str:
    return hashlib.sha256(json.dumps([lessons, notebooks], sort_keys=True).encode()).hexdigest()


def encode(work: Work) -> bytes:
    """The file. It is ASCII, so that no change of encoding on its way can harm it."""
    head = {"format": FORMAT, "version": VERSION, "sha256": _checksum(*work)}
    return json.dumps(head | work._asdict(), separators=(",", ":")).encode() + b"\n"


def _entry(entry: Any) -> list[str] | dict[str, Any]:
    texts = entry if isinstance(entry, list) else [*entry["needs"], entry["was"] or ""]
    if not all(isinstance(text, str) for text in texts):
        raise ValueError("a cell's description is not text")
    if isinstance(entry, list):
        return entry
    return {**entry, "cell": parse_cell(entry["cell"]), "answer": bool(entry["answer"])}


def decode(data: bytes, label: str) -> Work:
    """The work in a file, all of it checked. `label` names the file in an error."""

    def refusal(cause: str) -> InputError:
        return InputError(f"{label} {cause}. Nothing was changed.")

    foreign = "is not a file of saved work, as Save my work and `gcmc-teach work save` write"
    try:
        whole = json.loads(data)
    except (ValueError, RecursionError):
        ours = FORMAT.encode() in data[:200].replace(b"\0", b"")
        cause = "is damaged: it was cut short or altered" if ours else foreign
        raise refusal(cause if data.strip() else "is empty") from None
    if isinstance(whole, dict) and "nbformat" in whole:
        raise refusal("is a notebook, and not a file of saved work; put it beside the lessons")
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise refusal(foreign)
    version = whole.get("version")
    if type(version) is int and version > VERSION:
        raise refusal(f"has version {version} of the format, so it needs a newer gcmc-teach")
    try:
        if version != VERSION or whole["sha256"] != _checksum(whole["lessons"], whole["notebooks"]):
            raise refusal("is damaged: it was altered after it was saved")
        work = Work(
            {name: [*map(_entry, entries)] for name, entries in whole["lessons"].items()},
            {k: parse_notebook(json.dumps(v).encode()) for k, v in whole["notebooks"].items()},
        )
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise refusal("is damaged: a part of it is missing or of the wrong kind") from None
    for name in [*work.lessons, *work.notebooks]:
        if name != _safe(name) or not name.endswith(".ipynb") or len(name) > 400:
            raise refusal(f"names {name!r}, which is not a notebook within the folder")
    return work
